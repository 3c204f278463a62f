import { firstAtLeast } from '@faintline/kernels/sorted';
import { distanceSquared, type Cone } from './forecast.ts';
import type { Frame, VetoHit } from './frame.ts';
import { middleHz, sightingOf } from './sighting.ts';

/** Hits in order of a frequency, for finding those in a range. */
export class HitIndex<H extends VetoHit = VetoHit> {
  readonly hits: H[];
  readonly hz: Float64Array;

  constructor(hits: readonly H[], hzOf: (hit: H) => number) {
    const unsorted = new Float64Array(hits.map(hzOf));
    const order = hits.map((_, index) => index).sort((a, b) => unsorted[a] - unsorted[b]);
    this.hits = order.map((index) => hits[index]);
    this.hz = unsorted.sort();
  }

  /** Both ends included. */
  between(lowHz: number, highHz: number): H[] {
    const first = firstAtLeast(this.hz, lowHz);
    let end = first;
    while (end < this.hz.length && this.hz[end] <= highHz) end++;
    return this.hits.slice(first, end);
  }

  /** The hit nearest to a frequency, if it is nearer than `reachHz`. */
  nearest(hz: number, reachHz: number): H | undefined {
    const above = firstAtLeast(this.hz, hz);
    const place = above === this.hz.length || hz - this.hz[above - 1] < this.hz[above] - hz ? above - 1 : above;
    return Math.abs(this.hz[place] - hz) < reachHz ? this.hits[place] : undefined;
  }
}

/** A scan's hits by their frequency in its middle. */
export class ScanIndex<H extends VetoHit = VetoHit> extends HitIndex<H> {
  constructor(
    hits: readonly H[],
    readonly frame: Frame,
  ) {
    super(hits, (hit) => middleHz(hit, frame));
  }

  /**
   * The place of the hit that costs least among those within `rims` of the cone's centre, or -1.
   * `costOf` gets a hit's place and its squared distance.
   */
  bestIn(cone: Cone, rims: number, costOf: (place: number, distance: number) => number): number {
    // The hit's own error is about that of the sightings behind the cone.
    const reachHz = 2 * rims * Math.sqrt(cone.hzHz);
    let [best, least] = [-1, Infinity];
    for (let place = firstAtLeast(this.hz, cone.hz - reachHz); this.hz[place] <= cone.hz + reachHz; place++) {
      const distance = distanceSquared(cone, sightingOf(this.hits[place], this.frame));
      const cost = distance <= rims * rims ? costOf(place, distance) : Infinity;
      if (cost < least) [best, least] = [place, cost];
    }
    return best;
  }

  strongestIn(cone: Cone, rims: number, counts: (hit: H) => boolean = () => true): H | undefined {
    const place = this.bestIn(cone, rims, (at) => (counts(this.hits[at]) ? -this.hits[at].snr : Infinity));
    return place < 0 ? undefined : this.hits[place];
  }
}
