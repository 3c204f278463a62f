import { InputError } from '@faintline/artifacts';
import { readYaml } from '@faintline/artifacts/settings';
import type { Command } from 'commander';
import { z } from 'zod';
import { interruptible } from '../runs/interrupt.ts';
import { addResourceFlags, addSettingFlags, settingsFromFlags, type ResourceOptions } from '../terminal/flags.ts';
import { counted, printResult, warn, type CommonOptions } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';

/** By a scene's `kind`: the module that has its `synthesize`, and what its progress counts. */
const KINDS = new Map([
  ['radio', { load: () => import('@faintline/synthesize/scene'), unit: 'samples' }],
  ['audio', { load: () => import('@faintline/synthesize/audio'), unit: 'seconds' }],
  ['xray', { load: () => import('@faintline/synthesize/xray-scene'), unit: 'images' }],
]);

const Flags = z.object({ seed: z.int().optional().describe("in place of the scene's own seed") });

interface Options extends CommonOptions, ResourceOptions {
  out: string;
}

export default function (program: Command): void {
  const command = program
    .command('synthesize')
    .description('write observations of known truth, or inject signals into copies of your own')
    .argument('<scene>', 'a YAML file that describes them')
    .requiredOption('--out <folder>', 'where to write the files and truth.csv');
  addResourceFlags(addSettingFlags(command, Flags)).action(async (path: string, options: Options) => {
    const { seed } = settingsFromFlags(command, Flags);
    const { kind = 'radio' } = (await readYaml(path)) as { kind?: string };
    const maker = KINDS.get(kind);
    if (!maker) throw new InputError(path, `kind: expected one of ${[...KINDS.keys()].join(', ')}.`);

    const { synthesize } = await maker.load();
    const result = await withProgress('Synthesizing', maker.unit, (progress) =>
      interruptible((signal) => synthesize(path, options.out, { seed, memoryBytes: options.memory, signal, progress })),
    );
    result.warnings.forEach(warn);
    printResult(options, result, ({ files, truth }) =>
      [...files, truth, `Wrote ${counted(files.length, 'file')} and the truth.`].join('\n'),
    );
  });
}
