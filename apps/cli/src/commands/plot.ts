import { join } from 'node:path';
import { hasManifest } from '@faintline/artifacts/run';
import { openSource, PlotSettings, writePlots } from '@faintline/report/radio';
import type { Command } from 'commander';
import { addSettingFlags, settingsFromFlags } from '../terminal/flags.ts';
import { counted, EXIT, note, printResult, warn, type CommonOptions } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';

interface Options extends CommonOptions {
  out?: string;
}

export default function (program: Command): void {
  const command = program
    .command('plot')
    .description('draw the distributions of hits, and the waterfalls of events')
    .argument('<input...>', "a run's folder, or tables of hits")
    .option('--out <dir>', 'folder for the plots (default: "plots", inside the run if one is given)');
  addSettingFlags(command, PlotSettings).action(async (inputs: string[], options: Options) => {
    const settings = settingsFromFlags(command, PlotSettings);
    const folder = options.out ?? (inputs.length === 1 && hasManifest(inputs[0]) ? join(inputs[0], 'plots') : 'plots');
    const { source, failures, warnings } = await openSource(inputs);
    failures.forEach(({ message }) => note(message));
    const plotted = await withProgress('Plotting', 'signals', (progress) =>
      writePlots(source, folder, settings, { progress }),
    );
    [...warnings, ...plotted.warnings].forEach(warn);
    printResult(options, { folder, files: plotted.files }, ({ files }) =>
      files.length === 0
        ? 'There is nothing to plot.'
        : [...files, `Wrote ${counted(files.length, 'plot')}.`].join('\n'),
    );
    if (failures.length > 0) process.exitCode = EXIT.someInputsFailed;
  });
}
