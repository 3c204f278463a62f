import type { Hit } from '@faintline/artifacts/radio';
import { ascendingOrder } from '@faintline/kernels/sorted';
import { allowanceOf, Forecast } from '../forecast.ts';
import { ScanIndex } from '../hit-index.ts';
import { tableLook, type Judged } from '../look.ts';
import { isBurst, sightingOf } from '../sighting.ts';
import { conclude, tablesCaveat } from '../verdict.ts';
import { eventFrom, type TableRule } from './subject.ts';

/** With no samples to ask, a doubtful OFF hit counts against a signal. */
const OFF_RIMS = 2;
/** A hit this many times weaker or stronger is as poor a match as one on the cone's rim. */
const SNR_RATIO = 4;

/** For each place in an index, whether its hit is among `kept`, which is in the order of `hits`. */
function keptFlags(hits: Hit[], kept: Hit[], { order }: ScanIndex): Uint8Array {
  const flags = new Uint8Array(hits.length);
  let next = 0;
  hits.forEach((hit, index) => (next += flags[index] = Number(hit === kept[next])));
  return flags.map((_, place) => flags[order[place]]);
}

/** The ON hits that may begin an event, strongest first. A burst's cone is wide, so it waits for those it could rob. */
function* seedsOf(indexes: ScanIndex[], passed: Uint8Array[]): Generator<[scan: number, place: number]> {
  const [scans, places, weakness]: number[][] = [[], [], []];
  indexes.forEach((index, scan) => {
    for (let place = 0; index.frame.isOn && place < index.hits.length; place++) {
      if (!passed[scan][place]) continue;
      scans.push(scan);
      places.push(place);
      weakness.push(-index.snrAt(place));
    }
  });
  const bursts: [number, number][] = [];
  for (const at of ascendingOrder(new Float64Array(weakness))) {
    const { hits, frame } = indexes[scans[at]];
    if (isBurst(hits[places[at]], frame)) bursts.push([scans[at], places[at]]);
    else yield [scans[at], places[at]];
  }
  yield* bursts;
}

/**
 * The evidence rule as far as tables go. Each seed takes the free hit in its cone from each other ON, nearest in time
 * first. Hits that the filter removed begin no event, but may continue or veto one.
 */
export const judgeByLinking: TableRule = ({ group, frames, kept, settings }) => {
  const allowance = allowanceOf(frames, settings.driftChange);
  const indexes = group.scans.map(({ hits }, scan) => new ScanIndex<Hit>(hits, frames[scan]));
  const passed = group.scans.map(({ hits }, scan) => keptFlags(hits, kept[scan], indexes[scan]));
  const taken = indexes.map(({ hits }) => new Uint8Array(hits.length));
  const ons = frames.flatMap(({ isOn }, scan) => (isOn ? [scan] : []));
  const apartS = (a: number, b: number): number => Math.abs(frames[a].middleS - frames[b].middleS);
  const others = frames.map((_, seed) =>
    ons.filter((scan) => scan !== seed).sort((a, b) => apartS(a, seed) - apartS(b, seed)),
  );
  const caveat = ons.length < frames.length ? tablesCaveat(frames) : '';

  function judgeSeed(seed: number, place: number): Judged<Hit> {
    const hit = indexes[seed].hits[place];
    const forecast = new Forecast(sightingOf(hit, frames[seed]), frames[seed], allowance);
    const members = frames.map((_, scan): Hit | null => (scan === seed ? hit : null));
    let first = seed;
    taken[seed][place] = 1;
    for (const scan of others[seed]) {
      const index = indexes[scan];
      const found = index.bestIn(forecast.coneIn(frames[scan]), 1, (at, distance) =>
        taken[scan][at] ? Infinity : distance + (Math.log(index.snrAt(at) / hit.snr) / Math.log(SNR_RATIO) || 0) ** 2,
      );
      if (found < 0) continue;
      taken[scan][found] = 1;
      members[scan] = index.hits[found];
      forecast.add(index.fixAt(found), frames[scan]);
      if (scan < first && passed[scan][found]) first = scan;
    }
    const looks = frames.map((frame, scan) => {
      if (members[scan]) return tableLook(members[scan], frame, 0);
      const cone = forecast.coneIn(frame);
      if (!frame.isOn) members[scan] = indexes[scan].strongestIn(cone, OFF_RIMS) ?? null;
      return tableLook(members[scan], frame, cone.hz);
    });
    const { verdict, reason } = conclude(frames, looks, settings);
    return {
      event: eventFrom(members[first] ?? hit, { verdict, reason: reason + caveat }, frames, looks),
      seed,
      members,
    };
  }

  const judged: Judged<Hit>[] = [];
  for (const [scan, place] of seedsOf(indexes, passed)) if (!taken[scan][place]) judged.push(judgeSeed(scan, place));
  return judged;
};
