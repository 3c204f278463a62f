import type { ModelCard } from '@faintline/artifacts/models';
import { counted, formatDuration, formatTable } from '../terminal/output.ts';

function describeOrigin({ training, seed }: ModelCard): string {
  if (!training) return 'Its weights were not trained by Faintline.';
  const { epochs, bestEpoch, samples, cpuSeconds, startedFrom } = training;
  return (
    `Trained${startedFrom ? ` from ${startedFrom}` : ''} for ${counted(epochs, 'epoch')} (${counted(samples, 'sample')}, ` +
    `${formatDuration(cpuSeconds)} of CPU time) with seed ${seed}. These are the weights of epoch ${bestEpoch}.`
  );
}

export function describeModel(card: ModelCard): string {
  const { name, field, parameters, description } = card;
  const scores = Object.entries(card.scores).map(([score, value]) => [
    score,
    value === null ? '' : Number(value.toPrecision(4)),
  ]);
  const heading = `${name}: a model for ${field} data${parameters ? `, with ${counted(parameters, 'parameter')}` : ''}.`;
  const text = [heading, description, describeOrigin(card)].filter(Boolean).join('\n');
  return scores.length > 0 ? `${text}\n\n${formatTable(['score', 'value'], scores)}` : text;
}
