import type { StageContext } from '@faintline/artifacts';
import { detailsOf, type ModelRef } from '@faintline/artifacts/models';
import { CavityModel, ensureList, readList, type ListRef } from '@faintline/artifacts/xray';
import { openScorer } from '@faintline/infer/xray';
import { Random } from '@faintline/kernels/random';
import {
  ALL_TURNS,
  calibrate,
  FRAME,
  gradeMock,
  sumOf,
  type ScoredMock,
  type TrueCavity,
} from '@faintline/kernels/xray';
import { drawMock } from '@faintline/synthesize/xray';
import { rateColumns } from './rates.ts';
import type { XrayEvaluationSettings } from './settings.ts';
import type { CountsRow, SummaryRow, TrialRow } from './tables.ts';

const VERSION = 1;
// Lower scores lie under any outline worth trying, and leaving them out keeps thousands of maps in memory.
const LEAST_KEPT = 0.1;
const COUNT_EDGES = [0, 1e4, 3e4, 1e5, 3e5, 1e6, Infinity];

export interface Trial {
  counts: number;
  cavities: TrueCavity[];
  pixels: number[];
  scores: number[];
}

export interface ModelGrades {
  summary: SummaryRow[];
  byCounts: CountsRow[];
  trials: TrialRow[];
}

/** Scores are kept in the store, since a large network takes minutes over them. No training stream has this label. */
export function scoreMocks(
  model: ModelRef,
  { first, count }: { first: number; count: number },
  { population, rotate, seed }: XrayEvaluationSettings,
  { store, progress }: StageContext,
): Promise<ListRef<Trial>> {
  const key = [VERSION, model.key, population, rotate, seed, first, count];
  return ensureList(store, { kind: 'trials', key }, async () => {
    const score = await openScorer(model);
    const trials: Trial[] = [];
    for (let index = first; index < first + count; index++) {
      const { counts, cavities } = drawMock(population, index % 2 === 0, new Random(seed, 'evaluation', index));
      const map = await score(counts, rotate ? ALL_TURNS : [0]);
      const pixels = [...map.keys()].filter((pixel) => map[pixel] > LEAST_KEPT);
      trials.push({
        counts: sumOf(counts),
        cavities,
        pixels,
        scores: pixels.map((pixel) => Number(map[pixel].toFixed(7))),
      });
      progress(trials.length, count);
    }
    return trials;
  });
}

function scoredMock({ counts, cavities, pixels, scores }: Trial): ScoredMock & { counts: number } {
  const [places, values] = [Uint16Array.from(pixels), Float32Array.from(scores)];
  return {
    counts,
    cavities,
    get scores() {
      const map = new Float32Array(FRAME * FRAME);
      for (let at = 0; at < places.length; at++) map[places[at]] = values[at];
      return map;
    },
  };
}

export async function gradeModel(
  model: ModelRef,
  name: string,
  batches: ListRef<Trial>[],
  { falseAlarmRate }: XrayEvaluationSettings,
  { signal }: StageContext,
): Promise<ModelGrades> {
  const mocks: ReturnType<typeof scoredMock>[] = [];
  for (const batch of batches) mocks.push(...(await readList(batch)).map(scoredMock));
  signal.throwIfAborted();

  const own = detailsOf(model, CavityModel);
  // Calibrated, every model's volumes are measured in the same way.
  const choices = [
    { kind: 'calibrated' as const, pair: calibrate(mocks, falseAlarmRate), discTrim: undefined },
    { kind: 'card' as const, pair: own.thresholds, discTrim: own.discTrim },
  ].map((choice) => ({ ...choice, grades: mocks.map((mock) => gradeMock(mock, choice.pair, choice.discTrim)) }));
  const summary = choices.map(({ kind, pair, grades }) => {
    return {
      model: name,
      thresholds: kind,
      outline_threshold: pair[0],
      peak_threshold: pair[1],
      ...rateColumns(grades),
    };
  });

  const { grades } = choices[0];
  const byCounts = COUNT_EDGES.slice(1).flatMap((high, bin) => {
    const inBin = [...mocks.keys()].filter((at) => mocks[at].counts >= COUNT_EDGES[bin] && mocks[at].counts < high);
    if (inBin.length === 0) return [];
    const counts = inBin.map((at) => mocks[at].counts);
    const range = { counts_low: Math.min(...counts), counts_high: Math.max(...counts) };
    return [{ model: name, ...range, ...rateColumns(inBin.map((at) => grades[at])) }];
  });
  const trials = grades.map(({ cavities, found, falseAlarms, volumeError }, mock) => {
    return {
      model: name,
      mock,
      counts: mocks[mock].counts,
      cavities,
      found,
      false_alarms: falseAlarms,
      volume_error: volumeError,
    };
  });
  return { summary, byCounts, trials };
}
