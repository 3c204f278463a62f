// How a network's score maps compare with the truth of the mocks that they came from.
import { decompose, sharedPixels, type Blob, type Thresholds } from './blobs.ts';
import { quantileOf, sumOf, type TrueCavity } from './frame.ts';
import { volumeOf } from './volume.ts';

export interface ScoredMock {
  scores: Float32Array;
  cavities: TrueCavity[];
}

export interface Grade {
  cavities: number;
  found: number;
  /** Detections that lie on no true cavity. */
  falseAlarms: number;
  /** Measured over true volume, less one, of the cavities that were found. */
  volumeError: number | null;
}

const LEAST_OVERLAP = 0.2;
const LOWEST_OUTLINE = 0.1;
const HIGHEST_OUTLINE = 0.9;
const HIGHEST_PEAK = 1 - 1e-6;
const BISECTIONS = 7;

/** A cavity is found by a detection that covers a fifth of it, and a fifth of which lies on true cavities. */
export function gradeMock({ scores, cavities }: ScoredMock, thresholds: Thresholds, discTrim?: number): Grade {
  const found = new Set<TrueCavity>();
  const matched: Blob[] = [];
  let falseAlarms = 0;
  for (const blob of decompose(scores, thresholds)) {
    const overlaps = cavities.map(({ pixels }) => sharedPixels(pixels, blob.pixels));
    if (overlaps.reduce((sum, overlap) => sum + overlap, 0) < LEAST_OVERLAP * blob.pixels.length) {
      falseAlarms++;
      continue;
    }
    const covered = cavities.filter(({ pixels }, at) => overlaps[at] > LEAST_OVERLAP * pixels.length);
    covered.forEach((cavity) => found.add(cavity));
    if (covered.length > 0) matched.push(blob);
  }
  const measured = matched.reduce((sum, { pixels }) => sum + volumeOf(scores, pixels, discTrim), 0);
  const truth = [...found].reduce((sum, { volume }) => sum + volume, 0);
  const volumeError = found.size > 0 ? measured / truth - 1 : null;
  return { cavities: cavities.length, found: found.size, falseAlarms, volumeError };
}

/** A rate that rests on no mock is NaN. */
export interface Rates {
  /** The fraction of true cavities that were found. */
  truePositiveRate: number;
  /** The fraction of mocks without cavities that show any. */
  falsePositiveRate: number;
  /** The median size of the relative error. */
  volumeError: number;
  /** The median relative error, with its sign. */
  volumeBias: number;
}

export function summariseGrades(grades: Grade[]): Rates {
  const empty = grades.filter(({ cavities }) => cavities === 0);
  const errors = grades.flatMap(({ volumeError }) => volumeError ?? []);
  return {
    truePositiveRate: sumOf(grades.map(({ found }) => found)) / sumOf(grades.map(({ cavities }) => cavities)),
    falsePositiveRate: empty.filter(({ falseAlarms }) => falseAlarms > 0).length / empty.length,
    volumeError: quantileOf(errors.map(Math.abs), 0.5),
    volumeBias: quantileOf(errors, 0.5),
  };
}

/** The lowest second threshold at which no more than `rate` of these empty mocks show a cavity. */
function peakThreshold(empty: ScoredMock[], outline: number, rate: number): number {
  const peaks = empty.map(({ scores }) =>
    Math.max(outline, ...decompose(scores, [outline, 0]).map(({ peak }) => peak)),
  );
  return Math.min(HIGHEST_PEAK, peaks.sort((a, b) => b - a)[Math.floor(rate * peaks.length)] ?? outline);
}

/** The thresholds that give no median volume error, and false alarms in `rate` of the mocks without cavities. */
export function calibrate(mocks: ScoredMock[], rate: number): Thresholds {
  const empty = mocks.filter(({ cavities }) => cavities.length === 0);
  const holed = mocks.filter(({ cavities }) => cavities.length > 0);
  let [low, high] = [LOWEST_OUTLINE, HIGHEST_OUTLINE];
  for (let round = 1; ; round++) {
    const outline = (low + high) / 2;
    const thresholds: Thresholds = [outline, peakThreshold(empty, outline, rate)];
    if (round === BISECTIONS) return thresholds;
    if (summariseGrades(holed.map((mock) => gradeMock(mock, thresholds))).volumeBias > 0) low = outline;
    else high = outline;
  }
}
