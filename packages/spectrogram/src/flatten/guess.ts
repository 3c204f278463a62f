import type { FlattenBlock } from '@faintline/kernels/flatten';
import { MEDIAN_PENALTY, medianInPlace, select } from '@faintline/kernels/statistics';

/** A first model of a block, from medians of a few samples, which no signal can drag far. */
export interface Guess {
  /** Whether these are powers, whose noise grows with their level. Otherwise the level is only subtracted. */
  relative: boolean;
  /** Of each cell; NaN where it has no samples. */
  levels: Float64Array;
  levelError: number;
  sigma: number;
}

const ROW_PROBES = 31;
const CELL_PROBES = 7;
const NOISE_PROBES = 96;
/** Three quarters of the differences between two Gaussian samples are under this many deviations. */
const UPPER_QUARTILE = 1.627;

const probes = new Float64Array(NOISE_PROBES);

/** Sets each row's gain and offset, or NaN for a row with no samples. Returns whether the samples are powers. */
function guessRows({ rows, channels, stride, samples, rowModel }: FlattenBlock): boolean {
  const wanted = Math.min(ROW_PROBES, channels);
  let least = Infinity;
  let size = 0;
  for (let row = 0; row < rows; row++) {
    let count = 0;
    for (let probe = 0; probe < wanted; probe++) {
      const sample = samples[row * stride + Math.floor(((probe + 0.5) * channels) / wanted)];
      if (!Number.isFinite(sample)) continue;
      probes[count++] = sample;
      // A stray zero among powers is a blanked channel.
      if (sample < least && sample !== 0) least = sample;
    }
    const median = medianInPlace(probes, count);
    rowModel[2 * row + 1] = median;
    if (count === 0) continue;
    // Samples of a few bits are offset from zero, and have medians of a few units.
    if (median < 16 && Number.isInteger(2 * median) && probes.subarray(0, count).includes(0))
      least = Math.min(least, 0);
    size = Math.max(size, Math.abs(median), Math.abs(probes[count >> 2]), Math.abs(probes[(3 * count) >> 2]));
  }
  const relative = least > 0;
  for (let row = 0; row < rows; row++) {
    const gain = 1 / (relative ? rowModel[2 * row + 1] : size || 1);
    rowModel[2 * row] = gain;
    rowModel[2 * row + 1] = relative ? 0 : rowModel[2 * row + 1] * gain;
  }
  return relative;
}

/** Steps through a cell's rows and channels without repeating either soon. */
function probeCell({ rows, cell, stride, samples, rowModel }: FlattenBlock, index: number, probe: number): number {
  const row = (index + Math.floor((probe * Math.max(rows, CELL_PROBES)) / CELL_PROBES)) % rows;
  const column = index * cell + Math.floor(((((probe * 3) % CELL_PROBES) + 0.5) * cell) / CELL_PROBES);
  return samples[row * stride + column] * rowModel[2 * row] - rowModel[2 * row + 1];
}

/** From the differences between neighbours, in which the bandpass cancels. */
function guessSigma(block: FlattenBlock, levels: Float64Array, relative: boolean): number {
  const { rows, cell, channels, stride, samples, rowModel } = block;
  const at = (row: number, column: number): number =>
    samples[row * stride + column] * rowModel[2 * row] - rowModel[2 * row + 1];
  // Among a handful of channels, one steady line would be in too many of the pairs.
  const [down, across] = channels < 16 ? [1, 0] : [0, 1];
  let count = 0;
  let largest = 0;
  for (let probe = 0; probe < NOISE_PROBES; probe++) {
    const row = probe % (rows - down);
    const column = Math.floor(((probe + 0.5) * (channels - across)) / NOISE_PROBES);
    const level = relative ? levels[Math.floor(column / cell)] : 1;
    const difference = Math.abs((at(row + down, column + across) - at(row, column)) / level);
    if (!Number.isFinite(difference)) continue;
    probes[count++] = difference;
    largest = Math.max(largest, difference);
  }
  // Coarsely quantised neighbours are mostly equal.
  return count === 0 ? 0 : (select(probes, (3 * count) >> 2, count) || largest) / UPPER_QUARTILE;
}

export function guessBlock(block: FlattenBlock): Guess {
  const relative = guessRows(block);
  const levels = new Float64Array(block.cells);
  for (let index = 0; index < block.cells; index++) {
    let count = 0;
    for (let probe = 0; probe < CELL_PROBES; probe++) {
      const sample = probeCell(block, index, probe);
      if (Number.isFinite(sample) && (sample > 0 || !relative)) probes[count++] = sample;
    }
    levels[index] = count > CELL_PROBES / 2 || block.cells < 3 ? medianInPlace(probes, count) : NaN;
  }
  const sigma = guessSigma(block, levels, relative);
  return { relative, levels, levelError: (MEDIAN_PENALTY * sigma) / Math.sqrt(CELL_PROBES), sigma };
}
