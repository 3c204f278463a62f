import type { Observation } from '@faintline/artifacts/radio';
import type { RadioManifest } from '@faintline/artifacts/run';
import { counted, formatTable } from '../terminal/output.ts';

const MOST_CHOICES = 6;

const signed = (driftHzPerS: number): string => `${driftHzPerS > 0 ? '+' : ''}${driftHzPerS.toFixed(4)}`;

/** One line for each choice that was made on reading headers, with the observations that it holds for. */
function choices(title: string, observations: Observation[], describe: (observation: Observation) => string): string[] {
  const stems = new Map<string, string[]>();
  for (const observation of observations) {
    const choice = describe(observation).replace(/\.$/, '');
    if (!stems.get(choice)?.push(observation.stem)) stems.set(choice, [observation.stem]);
  }
  const lines = [...stems].slice(0, MOST_CHOICES).map(([choice, [first, ...rest]]) => {
    const whose = stems.size === 1 ? '' : ` of ${first}${rest.length > 0 ? ` and ${rest.length} more` : ''}`;
    return `${title}${whose}: ${choice}.`;
  });
  return stems.size > MOST_CHOICES ? [...lines, `${title} of the others: see manifest.json.`] : lines;
}

export function describeRadio({ groups, counts, results, settings }: RadioManifest): string {
  const observations = groups.flatMap((group) => group.observations);
  const read = [
    `Searched ${counted(observations.length, 'observation')} in ${counted(groups.length, 'group')}.`,
    ...choices(
      'Coarse layout',
      observations,
      ({ coarse: { fineChannels, reason } }) =>
        `${fineChannels ? `${counted(fineChannels, 'fine channel')} each` : 'none'}; ${reason}`,
    ),
    ...choices('IFs', observations, ({ ifs }) => `${ifs.indices.join(' and ')}; ${ifs.reason}`),
  ].join('\n');
  if (counts.hits === 0) return `${read}\n\nNo hits at SNR ${settings.search.snr} or more.`;
  const strongest = formatTable(
    ['hit', 'MHz', 'Hz/s', 'SNR'],
    results.strongest.map((hit) => [
      hit.hit_id,
      hit.frequency_mhz.toFixed(6),
      signed(hit.drift_hz_s),
      hit.snr.toFixed(1),
    ]),
  );
  return `${read}\n\n${counted(counts.hits, 'hit')}${counts.hits > results.strongest.length ? '. The strongest' : ''}:\n${strongest}`;
}
