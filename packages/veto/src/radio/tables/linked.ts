import type { Hit } from '@faintline/artifacts/radio';
import { allowanceOf, Forecast } from '../forecast.ts';
import { ScanIndex } from '../hit-index.ts';
import { tableLook } from '../look.ts';
import { isBurst, sightingOf } from '../sighting.ts';
import { conclude, tablesCaveat } from '../verdict.ts';
import { eventFrom, type TableRule } from './subject.ts';

/** With no samples to ask, a doubtful OFF hit counts against a signal. */
const OFF_RIMS = 2;
/** A hit this many times weaker or stronger is as poor a match as one on the cone's rim. */
const SNR_RATIO = 4;

/**
 * The evidence rule as far as tables go. Strongest first, each ON hit takes the free hit in its cone from each other
 * ON, nearest in time first. Hits that the filter removed begin no event, but may continue or veto one.
 */
export const judgeByLinking: TableRule = ({ group, frames, kept, settings }) => {
  const allowance = allowanceOf(frames, settings.driftChange);
  const indexes = group.scans.map(({ hits }, scan) => new ScanIndex<Hit>(hits, frames[scan]));
  const taken = indexes.map(({ hits }) => new Uint8Array(hits.length));
  const ons = frames.flatMap(({ isOn }, scan) => (isOn ? [scan] : []));
  const apartS = (a: number, b: number): number => Math.abs(frames[a].middleS - frames[b].middleS);
  const others = frames.map((_, seed) =>
    ons.filter((scan) => scan !== seed).sort((a, b) => apartS(a, seed) - apartS(b, seed)),
  );
  const caveat = ons.length < frames.length ? tablesCaveat(frames) : '';

  const passed = indexes.map(({ hits }, scan) => {
    const all = !frames[scan].isOn || kept[scan].length === hits.length;
    const set = new Set(all ? [] : kept[scan]);
    return (hit: Hit): boolean => all || set.has(hit);
  });
  const seeds = ons
    .flatMap((scan) =>
      indexes[scan].hits.map((hit, place) => ({
        hit,
        snr: hit.snr,
        brief: Number(isBurst(hit, frames[scan])),
        scan,
        place,
      })),
    )
    .filter(({ hit, scan }) => passed[scan](hit))
    // A burst's cone is wide, so it must not choose before the signals that it could rob.
    .sort((a, b) => a.brief - b.brief || b.snr - a.snr);

  return seeds.flatMap(({ hit, snr, scan: seed, place }) => {
    if (taken[seed][place]) return [];
    taken[seed][place] = 1;
    const forecast = new Forecast(sightingOf(hit, frames[seed]), frames[seed], allowance);
    const members = frames.map((_, scan): Hit | null => (scan === seed ? hit : null));
    for (const scan of others[seed]) {
      const { hits } = indexes[scan];
      const found = indexes[scan].bestIn(forecast.coneIn(frames[scan]), 1, (at, distance) =>
        taken[scan][at] ? Infinity : distance + (Math.log(hits[at].snr / snr) / Math.log(SNR_RATIO) || 0) ** 2,
      );
      if (found < 0) continue;
      taken[scan][found] = 1;
      members[scan] = hits[found];
      forecast.add(sightingOf(hits[found], frames[scan]), frames[scan]);
    }
    const looks = frames.map((frame, scan) => {
      if (members[scan]) return tableLook(members[scan], frame, 0);
      const cone = forecast.coneIn(frame);
      if (!frame.isOn) members[scan] = indexes[scan].strongestIn(cone, OFF_RIMS) ?? null;
      return tableLook(members[scan], frame, cone.hz);
    });
    const { verdict, reason } = conclude(frames, looks, settings);
    const first = members.find((member, scan) => member && frames[scan].isOn && passed[scan](member)) ?? hit;
    return { event: eventFrom(first, { verdict, reason: reason + caveat }, frames, looks), seed, members };
  });
};
