import type { Command } from 'commander';
import { z } from 'zod';
import { interruptible } from '../runs/interrupt.ts';
import { addResourceFlags, addSettingFlags, settingsFromFlags, type ResourceOptions } from '../terminal/flags.ts';
import { counted, printResult, warn, type CommonOptions } from '../terminal/output.ts';
import { shortPath } from '../terminal/paths.ts';
import { withProgress } from '../terminal/progress.ts';

const Flags = z.object({ seed: z.int().optional().describe("in place of the scene's own seed") });

interface Options extends CommonOptions, ResourceOptions {
  out: string;
}

export default function (program: Command): void {
  const command = program
    .command('synthesize')
    .description('write observations of known truth, or inject signals into copies of your own')
    .argument('<scene>', 'a YAML file that describes them')
    .requiredOption('--out <dir>', 'where to write the files and truth.csv');
  addResourceFlags(addSettingFlags(command, Flags)).action(async (path: string, options: Options) => {
    const { seed } = settingsFromFlags(command, Flags);
    const { progressUnitOf, synthesize } = await import('@faintline/synthesize/scene');
    const result = await withProgress('Synthesizing', await progressUnitOf(path), (progress) =>
      interruptible((signal) => synthesize(path, options.out, { seed, memoryBytes: options.memory, signal, progress })),
    );
    result.warnings.forEach(warn);
    printResult(options, result, ({ files, truth }) =>
      [
        ...[...files, truth].map((path) => shortPath(path)),
        `Wrote ${counted(files.length, 'file')} and the truth.`,
      ].join('\n'),
    );
  });
}
