import type { Command } from 'commander';
import { addAudioEvaluation } from '../evaluate/audio.ts';
import { addRadioEvaluation } from '../evaluate/radio.ts';
import { addXrayEvaluation } from '../evaluate/xray.ts';

export default function (program: Command): void {
  const evaluate = program
    .command('evaluate')
    .description('measure completeness and false alarms on signals of known truth');
  addRadioEvaluation(evaluate);
  addAudioEvaluation(evaluate);
  addXrayEvaluation(evaluate);
}
