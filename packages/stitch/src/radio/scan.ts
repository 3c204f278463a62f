import { gridOf, type HitScan, type TableHit } from '@faintline/artifacts/events';
import { joinAcrossPatches } from './patches.ts';
import { stitchPieces } from './stitch.ts';

/** Stitches the hits of one scan from a table, of whatever origin. A joined hit keeps its strongest piece's id. */
export function stitchScan(scan: HitScan): TableHit[] {
  const grid = gridOf(scan);
  // A gap of a row or two at a seam must be bridged also where the table does not say how long a row is.
  const rowS = grid.rowS || grid.durationS / 100;
  const given = new Set(scan.hits);
  return stitchPieces(joinAcrossPatches(scan.hits, grid.channelHz), { ...grid, rowS }).map((hit) => {
    const seconds = Number(hit.time_end_s) - Number(hit.time_start_s);
    if (given.has(hit) || !hit.patch || hit.detector === 'trackline' || !(seconds > 0)) return hit;
    return { ...hit, patch: { ...hit.patch, spanMhz: (Math.abs(hit.drift_hz_s) * seconds) / 1e6 } };
  });
}
