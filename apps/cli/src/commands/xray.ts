import { FindSettings } from '@faintline/artifacts/xray';
import { makeCampaign } from '@faintline/runs';
import type { Command } from 'commander';
import { addDs9Commands } from '../ds9/commands.ts';
import { executeLocally } from '../runs/execute.ts';
import type { RunOptions } from '../runs/options.ts';
import { addResourceFlags, addSettingFlags, settingsFromFlags } from '../terminal/flags.ts';

export default function (program: Command): void {
  const xray = program.command('xray').description('find cavities in X-ray images of galaxies and clusters');
  const find = xray
    .command('find')
    .description('find and measure cavities, with no server')
    .argument('<images...>', 'FITS images of counts or flux: files, folders or globs')
    .requiredOption('--out <dir>', 'the folder for the results');
  addResourceFlags(addSettingFlags(find, FindSettings));
  find.action(async (inputs: string[], options: RunOptions) => {
    const campaign = await makeCampaign({ kind: 'xray', inputs, xray: settingsFromFlags(find, FindSettings) });
    await executeLocally(campaign, options);
  });
  addDs9Commands(xray);
}
