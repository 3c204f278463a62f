import { ascendingOrder, firstAtLeast } from '@faintline/kernels/sorted';
import { distanceSquared, type Cone } from './forecast.ts';
import type { Frame, VetoHit } from './frame.ts';
import { middleHz, sightingOf, type Fix } from './sighting.ts';

const FIELDS = 5;

/** Hits in order of a frequency, for finding those in a range. */
export class HitIndex<H extends VetoHit = VetoHit> {
  readonly hits: H[] = [];
  readonly hz: Float64Array;
  /** For each place here, the hit's place in the list that was given. */
  readonly order: Uint32Array;

  constructor(hits: readonly H[], hzOf: (hit: H) => number) {
    const unsorted = new Float64Array(hits.length);
    hits.forEach((hit, index) => (unsorted[index] = hzOf(hit)));
    this.order = ascendingOrder(unsorted);
    this.hz = new Float64Array(hits.length);
    this.order.forEach((index, place) => {
      this.hits.push(hits[index]);
      this.hz[place] = unsorted[index];
    });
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
  /** Each hit's fix and SNR. A million objects lie all over memory, and these lie side by side. */
  private readonly packed: Float64Array;

  constructor(
    hits: readonly H[],
    readonly frame: Frame,
  ) {
    super(hits, (hit) => middleHz(hit, frame));
    const placeOf = new Uint32Array(hits.length);
    this.order.forEach((index, place) => (placeOf[index] = place));
    const packed = (this.packed = new Float64Array(FIELDS * hits.length));
    hits.forEach((hit, index) => {
      const { drift, hzError, driftError, strayHz } = sightingOf(hit, frame);
      const at = FIELDS * placeOf[index];
      packed[at] = drift;
      packed[at + 1] = hzError;
      packed[at + 2] = driftError;
      packed[at + 3] = hit.snr;
      packed[at + 4] = strayHz;
    });
  }

  fixAt(place: number): Fix {
    const { packed } = this;
    const at = FIELDS * place;
    return {
      hz: this.hz[place],
      drift: packed[at],
      hzError: packed[at + 1],
      driftError: packed[at + 2],
      strayHz: packed[at + 4],
    };
  }

  snrAt(place: number): number {
    return this.packed[FIELDS * place + 3];
  }

  /**
   * The place of the hit that costs least among those within `rims` of the cone's centre, or -1.
   * `costOf` gets a hit's place and its squared distance.
   */
  bestIn(cone: Cone, rims: number, costOf: (place: number, distance: number) => number): number {
    const { hz } = this;
    // The hit's own error is about that of the sightings behind the cone.
    const reachHz = 2 * rims * Math.sqrt(cone.hzHz);
    let best = -1;
    let least = Infinity;
    for (
      let place = firstAtLeast(hz, cone.hz - reachHz);
      place < hz.length && hz[place] <= cone.hz + reachHz;
      place++
    ) {
      const distance = distanceSquared(cone, this.fixAt(place));
      const cost = distance <= rims * rims ? costOf(place, distance) : Infinity;
      if (!(cost < least)) continue;
      best = place;
      least = cost;
    }
    return best;
  }

  strongestIn(cone: Cone, rims: number, counts?: (hit: H) => boolean): H | undefined {
    const place = this.bestIn(cone, rims, (at) => (counts?.(this.hits[at]) === false ? Infinity : -this.snrAt(at)));
    return place < 0 ? undefined : this.hits[place];
  }
}
