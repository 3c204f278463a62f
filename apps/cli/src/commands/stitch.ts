import { LayoutSettings } from '@faintline/artifacts/groups';
import { stitchScan } from '@faintline/stitch/radio';
import type { Command } from 'commander';
import { deliverHits } from '../hit-tables/deliver.ts';
import { loadInputs, tableCommand, type TableOptions } from '../hit-tables/inputs.ts';
import { addSettingFlags } from '../terminal/flags.ts';
import { counted } from '../terminal/output.ts';

export default function (program: Command): void {
  const command = tableCommand(program, 'stitch', 'join the pieces of each track into one hit');
  addSettingFlags(command, LayoutSettings).action(async (inputs: string[], options: TableOptions) => {
    const { groups } = await loadInputs(inputs, command);
    const summary = { pieces: 0, tracks: 0 };
    for (const scan of groups.flatMap(({ scans }) => scans)) {
      summary.pieces += scan.hits.length;
      scan.hits = stitchScan(scan);
      summary.tracks += scan.hits.length;
    }
    const headline = `Stitched ${counted(summary.pieces, 'piece')} into ${counted(summary.tracks, 'hit')}.`;
    await deliverHits(groups, summary, headline, options);
  });
}
