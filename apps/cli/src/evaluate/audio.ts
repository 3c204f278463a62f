import { join } from 'node:path';
import { AudioEvaluationSettings, evaluateDesigns, summaryTables, writeEvaluation } from '@faintline/evaluate/audio';
import type { Command } from 'commander';
import { addSettingFlags, settingsFromFlags } from '../terminal/flags.ts';
import { counted, formatTable, printResult, type CommonOptions } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';

interface Options extends CommonOptions {
  out: string;
  model?: string[];
  data?: string[];
}

export function addAudioEvaluation(evaluate: Command): void {
  const command = evaluate
    .command('audio')
    .description('score whale models by class, and compare every design that they can form')
    .requiredOption('--out <folder>', 'where to write the tables and plots')
    .option('--model <folders...>', 'detectors, species models and four-class models (default: the starter)')
    .option('--data <paths...>', 'a prepared dataset, its splits, or review tables (default: synthetic sound)');
  addSettingFlags(command, AudioEvaluationSettings).action(async (options: Options) => {
    const { out, model: models = [], data = [] } = options;
    const settings = settingsFromFlags(command, AudioEvaluationSettings);
    const context = { store: join(out, '.cache'), memoryBytes: Infinity, signal: new AbortController().signal };
    const evaluation = await withProgress('Evaluating', 'windows', (progress) =>
      evaluateDesigns({ models, data }, settings, { ...context, progress }),
    );
    printResult(options, await writeEvaluation(out, evaluation), (summary) =>
      [
        ...summaryTables(summary).map(({ header, rows }) => formatTable(header, rows)),
        `Scored on ${counted(summary.windows, 'window')} of ${summary.data}. Plots: ${join(out, 'report.html')}`,
      ].join('\n\n'),
    );
  });
}
