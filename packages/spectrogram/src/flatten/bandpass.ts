import { clamp, medianInPlace, medianOfThree } from '@faintline/kernels/statistics';

const SMOOTH_CELLS = 16;
const OUTLIER_ERRORS = 3.5;
/** The scatter of a median of five, in units of the scatter of one. */
const MEDIAN_ERROR = 0.54;

/** Fills each half of a gap with the median of the cells beside it: one cell's noise must not be copied across. */
function fillGaps(values: Float64Array): void {
  const medianOf = (from: number, to: number): number =>
    medianInPlace(values.subarray(Math.max(0, from), to).filter((value) => !Number.isNaN(value)));
  for (let first = 0; first < values.length; first++) {
    if (!Number.isNaN(values[first])) continue;
    let end = first;
    while (end < values.length && Number.isNaN(values[end])) end++;
    const [before, after] = [medianOf(first - 5, first), medianOf(end, end + 5)];
    const middle = first === 0 ? first : end === values.length ? end : (first + end) >> 1;
    values.fill(before, first, middle).fill(after, middle, end);
    first = end;
  }
}

/** Follows slopes and steps exactly, and ignores anything up to two cells wide. */
function runningMedian(values: Float64Array, result: Float64Array): void {
  const count = values.length;
  for (let index = 2; index < count - 2; index++) {
    const a = values[index - 2];
    const b = values[index - 1];
    const c = values[index + 1];
    const d = values[index + 2];
    const low = Math.max(Math.min(a, b), Math.min(c, d));
    result[index] = medianOfThree(values[index], low, Math.min(Math.max(a, b), Math.max(c, d)));
  }
  // Tukey's rule: an end may carry on the slope within, at up to twice its steepness.
  const extend = (index: number, inward: number): void => {
    const next = result[index + inward];
    result[index] = medianOfThree(values[index], next, 3 * next - 2 * result[index + 2 * inward]);
  };
  extend(1, 1);
  extend(0, 1);
  extend(count - 2, -1);
  extend(count - 1, -1);
}

/** Hands `use` the least-squares line through each cell's neighbours, at that cell. */
function localLines(values: Float64Array, use: (index: number, value: number) => void): void {
  let [first, end, sum, moment] = [0, 0, 0, 0];
  for (let index = 0; index < values.length; index++) {
    for (; end < Math.min(values.length, index + SMOOTH_CELLS + 1); end++) {
      sum += values[end];
      moment += end * values[end];
    }
    for (; first < index - SMOOTH_CELLS; first++) {
      sum -= values[first];
      moment -= first * values[first];
    }
    const count = end - first;
    const middle = (first + end - 1) / 2;
    const slope = (moment - middle * sum) / ((count * (count * count - 1)) / 12);
    use(index, sum / count + slope * (index - middle));
  }
}

let sharp = new Float64Array(0);

/**
 * Turns the cells' measured levels (NaN where missing; overwritten) into the bandpass, as knots with one more at each end.
 * A long smooth fit adds almost no noise and takes nothing from a faint signal, so it is used wherever it agrees
 * with the running median. Roll-offs, steps and raised floors get the median.
 *
 * @param error the scatter of one cell's level, as a fraction of it if `relative`
 */
export function fitBandpass(levels: Float64Array, error: number, relative: boolean, knots: Float32Array): void {
  const cells = levels.length;
  fillGaps(levels);
  if (cells < 6) {
    knots.fill(medianInPlace(levels));
    return;
  }
  if (sharp.length < cells) sharp = new Float64Array(2 * cells);
  runningMedian(levels, sharp);
  const errorAt = (index: number): number => (relative ? error * sharp[index] : error);
  for (let index = 0; index < cells; index++) {
    if (Math.abs(levels[index] - sharp[index]) > OUTLIER_ERRORS * errorAt(index)) levels[index] = sharp[index];
  }
  localLines(levels, (index, smooth) => {
    const disagreement = Math.abs(sharp[index] - smooth) / (MEDIAN_ERROR * errorAt(index));
    knots[index + 1] = smooth + clamp((disagreement - 4) / 2, 0, 1) * (sharp[index] - smooth);
  });
  const beyond = (last: number, previous: number): number =>
    Math.max(2 * last - previous, relative ? last / 4 : -Infinity);
  knots[0] = beyond(knots[1], knots[2]);
  knots[cells + 1] = beyond(knots[cells], knots[cells - 1]);
}
