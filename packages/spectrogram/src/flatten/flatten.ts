import { CELL_SUMS_STRIDE, FlattenBlock } from '@faintline/kernels/flatten';
import { MAD_TO_SIGMA, medianInPlace } from '@faintline/kernels/statistics';
import type { Band } from '../band.ts';
import { fitBandpass } from './bandpass.ts';
import type { Block } from './blocks.ts';
import { guessBlock, type Guess } from './guess.ts';
import { maskSpike } from './spike.ts';

// So far out that even exponential noise loses almost nothing, and its mean stays unbiased.
// What a signal adds within the clip is left to the medians across cells.
const CLIP_SIGMAS = 8;
const MOST_PASSES = 4;

/** Corrects each row's gain or offset by its mean residual, and returns the variance of those means. */
function refineRows({ rows, rowSums, rowModel }: FlattenBlock, relative: boolean): number {
  let [sum, count] = [0, 0];
  for (let row = 0; row < rows; row++) {
    sum += rowSums[2 * row];
    count += rowSums[2 * row + 1];
  }
  const overall = sum / count;
  let variance = 0;
  for (let row = 0; row < rows; row++) {
    if (rowSums[2 * row + 1] === 0) continue;
    const mean = rowSums[2 * row] / rowSums[2 * row + 1];
    variance += ((mean - overall) ** 2 * rowSums[2 * row + 1]) / count;
    if (relative) rowModel[2 * row] *= (1 + overall) / (1 + mean);
    else rowModel[2 * row + 1] += mean - overall;
  }
  return variance;
}

/** The mean of the values that are not far above the rest. The median alone would be biased low. */
function meanOfBulk(values: Float64Array): number {
  const median = medianInPlace(values);
  const limit = median + 4 * MAD_TO_SIGMA * medianInPlace(values.map((value) => Math.abs(value - median)));
  let [sum, count] = [0, 0];
  for (const value of values) {
    if (value > limit) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** One pass over the samples. Returns the noise, and whether the model moved so little that it can be trusted. */
function refine(block: FlattenBlock, guess: Guess, lastSigma: number): { sigma: number; settled: boolean } {
  const { cells, cellSums, knots } = block;
  const { relative } = guess;
  block.accumulate(CLIP_SIGMAS * lastSigma);
  const rowVariance = refineRows(block, relative);

  let fullest = 0;
  for (let index = 0; index < cells; index++) fullest = Math.max(fullest, cellSums[index * CELL_SUMS_STRIDE + 2]);
  const levels = guess.levels.slice();
  const variances = new Float64Array(cells);
  let measured = 0;
  let lost = 0;
  for (let index = 0; index < cells; index++) {
    const at = index * CELL_SUMS_STRIDE;
    const count = cellSums[at + 2];
    if (count < Math.max(2, fullest / 2)) {
      if (count > 0) lost++;
      continue;
    }
    const mean = cellSums[at] / count;
    const modelled = (knots[index] + 6 * knots[index + 1] + knots[index + 2]) / 8;
    levels[index] = relative ? modelled * (1 + mean) : modelled + mean;
    const variance = (cellSums[at + 1] - count * mean * mean - count * rowVariance) / (count - 1);
    variances[measured++] = relative ? variance / (1 + mean) ** 2 : variance;
  }
  const sigma = Math.sqrt(meanOfBulk(variances.subarray(0, measured)));
  if (!(sigma > 0)) return { sigma: lastSigma, settled: measured === 0 };

  fitBandpass(levels, sigma / Math.sqrt(fullest), relative, knots);
  block.interpolate(relative);
  const steady = rowVariance < Math.min(0.25 * sigma ** 2, relative ? 0.05 ** 2 : Infinity);
  return { sigma, settled: steady && lost <= 2 && sigma < 1.5 * lastSigma };
}

/**
 * Takes out a block's bandpass and row gains, and scales it to unit noise. A block with no noise comes out masked.
 * The result is valid until the next call.
 */
export function flattenBlock(place: Block, rows: number, fill: (block: FlattenBlock) => void): Band {
  const block = new FlattenBlock(rows, place.readEnd - place.readFirst, place.cell);
  const band = {
    firstChannel: place.readFirst,
    channels: block.channels,
    rows,
    stride: block.stride,
    samples: block.samples,
  };
  fill(block);

  const guess = guessBlock(block);
  if (guess.sigma === 0) {
    block.samples.fill(0);
    return band;
  }
  fitBandpass(guess.levels.slice(), guess.levelError, guess.relative, block.knots);
  block.interpolate(guess.relative);

  let noise = { sigma: guess.sigma, settled: false };
  for (let pass = 0; pass < MOST_PASSES && !noise.settled; pass++) noise = refine(block, guess, noise.sigma);
  block.normalise(noise.sigma);
  if (place.dcChannel !== null && place.dcChannel >= place.first && place.dcChannel < place.end)
    maskSpike(band, place.dcChannel);
  return band;
}
