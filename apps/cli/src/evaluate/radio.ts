import { join } from 'node:path';
import { evaluateRadio, EvaluationSettings, summaryLines } from '@faintline/evaluate/radio';
import type { Command } from 'commander';
import { interruptible } from '../runs/interrupt.ts';
import { addResourceFlags, addSettingFlags, settingsFromFlags, type ResourceOptions } from '../terminal/flags.ts';
import { formatTable, printResult, warn, type CommonOptions } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';

interface Options extends CommonOptions, ResourceOptions {
  out: string;
  background?: string[];
  model?: string[];
}

export function addRadioEvaluation(evaluate: Command): void {
  const command = evaluate
    .command('radio')
    .description('inject drifting tones, and measure what the search finds')
    .requiredOption('--out <dir>', 'where to write the tables and plots')
    .option(
      '--background <inputs...>',
      'your own filterbanks to inject into, which are only read (default: simulated noise)',
    )
    .option(
      '--model <dirs...>',
      "a shipped model's name, a model's folder or an ONNX file; repeat it to compare models",
    );
  addResourceFlags(addSettingFlags(command, EvaluationSettings)).action(async (options: Options) => {
    const { out, background = [], model = [], threads, memory } = options;
    const settings = settingsFromFlags(command, EvaluationSettings);
    const request = {
      out,
      backgrounds: background,
      models: model,
      settings,
      resources: { threads, memoryBytes: memory },
    };
    const evaluation = await withProgress('Evaluating', 'files', (progress) =>
      interruptible((signal) => evaluateRadio(request, { signal, progress })),
    );
    evaluation.warnings.forEach(warn);
    printResult(options, evaluation, ({ summary }) => {
      const tables = Object.values(summaryLines(summary)).map(({ header, rows }) => formatTable(header, rows));
      return [
        ...tables,
        `Brackets hold 95% intervals, and errors are medians. Plots: ${join(out, 'report.html')}`,
      ].join('\n\n');
    });
  });
}
