import type { HitScan, Join } from '@faintline/artifacts/events';
import { Pieces } from '@faintline/artifacts/radio';
import { readRows } from '@faintline/artifacts/tables';
import { loadHits } from '@faintline/formats/hit-tables';
import { canonical, readShardMap } from '@faintline/runs';
import { joinsOf } from '@faintline/stitch/radio';

/** A run's hits are stitched already, and its working folder holds what they were made of. */
async function piecesInRuns(runs: string[], group: string, scans: HitScan[]): Promise<void> {
  for (const run of runs) {
    const shards = await readShardMap(canonical(run), group);
    for (const scan of scans.filter(({ stem }) => shards.some((shard) => shard.stem === stem))) {
      const { file, target, beam, startMjd } = scan;
      const place = { hit_id: '', file, target, group, beam, start_mjd: startMjd };
      scan.hits = [];
      for (const { stem, pieces } of shards) {
        if (stem !== scan.stem || !pieces?.rows) continue;
        for (const piece of await readRows(pieces, Pieces)) scan.hits.push({ ...place, ...piece });
      }
    }
  }
}

/** The tracks that are made of several pieces, in runs or in tables that have not been stitched. */
export async function findJoins(inputs: string[]): Promise<Join[]> {
  const { groups, runs } = await loadHits(inputs);
  for (const { name, scans } of groups) await piecesInRuns(runs, name, scans);
  return groups.flatMap(({ scans }) => scans).flatMap(joinsOf);
}
