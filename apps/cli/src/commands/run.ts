import { SearchSettings } from '@faintline/artifacts/radio';
import type { Command } from 'commander';
import { executeDurably } from '../runs/execute.ts';
import { addClusterFlags, campaignFrom, type RunOptions } from '../runs/options.ts';
import { addResourceFlags, addSettingFlags } from '../terminal/flags.ts';

export default function (program: Command): void {
  const command = program
    .command('run')
    .description('run a campaign durably, on Temporal')
    .argument('<inputs...>', 'one campaign file, or filterbank files, folders or globs')
    .requiredOption('--out <dir>', "the run's folder");
  addClusterFlags(addResourceFlags(addSettingFlags(command, SearchSettings)));
  command.action(async (inputs: string[], options: RunOptions) => {
    await executeDurably(await campaignFrom(inputs, command), options);
  });
}
