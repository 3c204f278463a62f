// The passes over every sample that flattening needs. The statistics between them are in packages/spectrogram.
// A block is `rows` rows of `stride` floats, and `stride` is a whole number of cells. NaN marks a missing sample.
import { total } from './common/lanes';

const DEAD_RUN = 24;

function reverse(row: usize, count: i32): void {
  let low = row;
  let high = row + ((<usize>count) << 2);
  for (; high - low >= 32; low += 16) {
    high -= 16;
    const a = v128.load(low);
    const b = v128.load(high);
    v128.store(low, i32x4.shuffle(b, b, 3, 2, 1, 0));
    v128.store(high, i32x4.shuffle(a, a, 3, 2, 1, 0));
  }
  for (; high - low >= 8; low += 4) {
    high -= 4;
    const held = load<u32>(low);
    store<u32>(low, load<u32>(high));
    store<u32>(high, held);
  }
}

// Noise never repeats one value for long: such a run was blanked or lost. A saturated run is a bright signal.
function markDeadRuns(row: usize, count: i32): void {
  const end = row + ((<usize>count) << 2);
  for (let probe = row; probe + 48 <= end; probe += 48) {
    const value = load<f32>(probe);
    if (value != load<f32>(probe, 44) || value == 255 || value == 65535) continue;
    let first = probe;
    let last = probe;
    while (first > row && load<f32>(first - 4) == value) first -= 4;
    while (last < end && load<f32>(last) == value) last += 4;
    if (last - first < <usize>DEAD_RUN * 4) continue;
    for (; first < last; first += 4) store<f32>(first, NaN);
  }
}

/** Puts `count` samples a row in ascending order, marks dead runs, and pads each row with NaN. */
export function prepare(block: usize, rows: i32, stride: i32, count: i32, descending: bool): void {
  for (let r = 0; r < rows; r++) {
    const row = block + ((<usize>(r * stride)) << 2);
    if (descending) reverse(row, count);
    markDeadRuns(row, count);
    for (let c = count; c < stride; c++) store<f32>(row + ((<usize>c) << 2), NaN);
  }
}

/**
 * Joins `cells + 2` knots, one at the middle of each cell and one beyond each end, into a level for each channel.
 * Its scale is the inverse of the level where noise grows with power, and otherwise 1.
 */
export function interpolate(knots: usize, cells: i32, cell: i32, relative: bool, level: usize, scale: usize): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const inverse = f32x4.splat(1 / <f32>cell);
  for (let j = 0; j < cells; j++, knots += 4) {
    const here = f32x4.splat(load<f32>(knots, 4));
    const before = f32x4.sub(here, f32x4.splat(load<f32>(knots)));
    const after = f32x4.sub(f32x4.splat(load<f32>(knots, 8)), here);
    for (let c = 0; c < cell; c += 4, level += 16, scale += 16) {
      const offset = f32x4.mul(f32x4.add(f32x4(0.5, 1.5, 2.5, 3.5), f32x4.splat(<f32>(c - cell / 2))), inverse);
      const value = f32x4.add(here, f32x4.mul(offset, v128.bitselect(before, after, f32x4.lt(offset, zero))));
      v128.store(level, value);
      v128.store(scale, relative ? f32x4.div(one, value) : one);
    }
  }
}

/**
 * Sums the residuals (sample·gain − offset − level)·scale that lie within ±clip.
 * `rowModel` holds a gain and an offset for each row. Each row gets its sum and count in `rowSums`,
 * and each cell its sum, sum of squares and count in `cellSums`, 12 floats apart.
 */
export function accumulate(
  block: usize,
  rows: i32,
  cells: i32,
  cell: i32,
  rowModel: usize,
  level: usize,
  scale: usize,
  clip: f32,
  rowSums: usize,
  cellSums: usize,
): void {
  const zero = f32x4.splat(0);
  const limit = f32x4.splat(clip);
  const cellBytes = (<usize>cell) << 2;
  const cellsEnd = cellSums + <usize>cells * 48;
  memory.fill(cellSums, 0, <usize>cells * 48);
  for (let r = 0; r < rows; r++, block += cellBytes * <usize>cells, rowModel += 8, rowSums += 8) {
    const gain = v128.load32_splat(rowModel);
    const offset = v128.load32_splat(rowModel, 4);
    let rowSum = zero;
    let rowCount = zero;
    for (let at: usize = 0, sums = cellSums; sums < cellsEnd; sums += 48) {
      let sum = zero;
      let squares = zero;
      let count = zero;
      for (const end = at + cellBytes; at < end; at += 16) {
        const sample = f32x4.sub(f32x4.mul(v128.load(block + at), gain), offset);
        const residual = f32x4.mul(f32x4.sub(sample, v128.load(level + at)), v128.load(scale + at));
        const within = f32x4.lt(f32x4.abs(residual), limit);
        const kept = v128.and(residual, within);
        sum = f32x4.add(sum, kept);
        squares = f32x4.add(squares, f32x4.mul(kept, kept));
        count = i32x4.sub(count, within);
      }
      count = f32x4.convert_i32x4_s(count);
      v128.store(sums, f32x4.add(v128.load(sums), sum));
      v128.store(sums, f32x4.add(v128.load(sums, 16), squares), 16);
      v128.store(sums, f32x4.add(v128.load(sums, 32), count), 32);
      rowSum = f32x4.add(rowSum, sum);
      rowCount = f32x4.add(rowCount, count);
    }
    store<f32>(rowSums, total(rowSum));
    store<f32>(rowSums, total(rowCount), 4);
  }
  for (let sums = cellSums; sums < cellsEnd; sums += 48) {
    store<f32>(sums, total(v128.load(sums)));
    store<f32>(sums, total(v128.load(sums, 16)), 4);
    store<f32>(sums, total(v128.load(sums, 32)), 8);
  }
}

/** Replaces each sample by its residual in units of `sigma`, or by zero where it is missing or far below the noise. */
export function normalise(
  block: usize,
  rows: i32,
  stride: i32,
  rowModel: usize,
  level: usize,
  scale: usize,
  sigma: f32,
): void {
  const inverse = f32x4.splat(1 / sigma);
  const least = f32x4.splat(-7);
  const infinity = f32x4.splat(Infinity);
  // Keeps sums along tracks, and their squares, far from overflow.
  const most = f32x4.splat(1e12);
  const rowBytes = (<usize>stride) << 2;
  for (let r = 0; r < rows; r++, block += rowBytes, rowModel += 8) {
    const gain = v128.load32_splat(rowModel);
    const offset = v128.load32_splat(rowModel, 4);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const sample = f32x4.sub(f32x4.mul(v128.load(block + at), gain), offset);
      const z = f32x4.mul(f32x4.mul(f32x4.sub(sample, v128.load(level + at)), v128.load(scale + at)), inverse);
      v128.store(block + at, v128.and(f32x4.pmin(z, most), v128.and(f32x4.gt(z, least), f32x4.lt(z, infinity))));
    }
  }
}
