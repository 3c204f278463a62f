import { findRun, listRuns, readStatus } from '@faintline/runs';
import type { Command } from 'commander';
import { describeRuns, describeStatus } from '../runs/status-text.ts';
import { printResult, type CommonOptions } from '../terminal/output.ts';

export default function (program: Command): void {
  program
    .command('status')
    .description('show where a run stands, or list the runs')
    .argument('[run]', "the run's folder or id")
    .option('--all', 'list every group of a large run')
    .action(async (run: string | undefined, options: CommonOptions & { all?: boolean }) => {
      if (run === undefined) return printResult(options, await listRuns(), describeRuns);
      printResult(options, await readStatus(await findRun(run)), (status) => describeStatus(status, options.all));
    });
}
