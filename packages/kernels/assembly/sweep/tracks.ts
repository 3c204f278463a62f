import { total } from '../common/lanes';

/**
 * The SNR of one track: `measureTrack` of packages/spectrogram, in SIMD. So that a few stray samples at the band's
 * edge or between masks make no hit, the noise is counted over at least `leastRows` rows.
 */
export function scoreTrack(
  samples: usize,
  stride: i32,
  count: i32,
  rows: i32,
  origin: f64,
  leastRows: f32,
  channel: f64,
  slope: f64,
  bow: f64,
  width: f32,
  smear: f32,
): f32 {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const perEdge = f32x4.splat(1 / width);
  const perRow: f64 = 1 / <f64>(rows - 1);
  const width4 = width * width * width * width;
  let signal = zero;
  let norm = zero;
  let full: f32 = 1;
  for (let r = 0; r < rows; r++, samples += stride << 2) {
    const along = <f64>r * perRow;
    if (r == 0 || bow != 0) {
      const swept = smear * <f32>(slope + 4 * bow * (1 - 2 * along) * perRow);
      full = max<f32>(1, sqrt(sqrt(swept * swept * swept * swept + width4)));
    }
    const reach = (full + width) / 2;
    const centre = channel + slope * <f64>r + 4 * bow * along * (1 - along) - origin;
    const lowest = ceil(centre - reach);
    const highest = centre + reach;
    if (highest < 0 || lowest >= <f64>count) continue;
    const first = max(0, <i32>lowest);
    const last = min(count - 1, <i32>highest);
    let offset = f32x4.add(f32x4(0, 1, 2, 3), f32x4.splat(<f32>(<f64>first - centre)));
    for (let c = first; c <= last; c += 4, offset = f32x4.add(offset, f32x4.splat(4))) {
      const sample = v128.load(samples + (c << 2));
      const slant = f32x4.mul(f32x4.sub(f32x4.splat(reach), f32x4.abs(offset)), perEdge);
      const weight = v128.and(f32x4.pmin(one, f32x4.pmax(zero, slant)), f32x4.ne(sample, zero));
      signal = f32x4.add(signal, f32x4.mul(weight, sample));
      norm = f32x4.add(norm, f32x4.mul(weight, weight));
    }
  }
  return total(signal) / sqrt(max(total(norm), (leastRows * full) / 2));
}

/**
 * Tries curves about a line on one level, each at 16 offsets from -8 on. `curves` holds each one's shift in each row,
 * in bytes, and `starts` is room for an address a row. Returns 16·curve + offset + 8 for the greatest sum.
 */
export function scanCurves(
  level: usize,
  stride: i32,
  count: i32,
  rows: i32,
  start: f64,
  slope: f64,
  curves: usize,
  curveCount: i32,
  starts: usize,
): i32 {
  for (let r = 0; r < rows; r++) {
    // A row's padding is wider than this and any curve together.
    const position = min(max(<i32>nearest(start + slope * <f64>r), -128), count + 128);
    store<usize>(starts + (r << 2), level + ((r * stride + position - 8) << 2));
  }
  let highest = f32x4.splat(-Infinity);
  let winners = i32x4.splat(0);
  for (let curve = 0; curve < curveCount; curve++, curves += rows << 2) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let r = 0; r < rows << 2; r += 4) {
      const at = load<usize>(starts + r) + load<i32>(curves + r);
      a = f32x4.add(a, v128.load(at));
      b = f32x4.add(b, v128.load(at, 16));
      c = f32x4.add(c, v128.load(at, 32));
      d = f32x4.add(d, v128.load(at, 48));
    }
    if (!v128.any_true(f32x4.gt(f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)), highest))) continue;
    for (let part = 0; part < 4; part++) {
      const sums = part == 0 ? a : part == 1 ? b : part == 2 ? c : d;
      const index = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(16 * curve + 4 * part));
      winners = v128.bitselect(index, winners, f32x4.gt(sums, highest));
      highest = f32x4.pmax(highest, sums);
    }
  }
  let top = f32x4.extract_lane(highest, 0);
  let winner = i32x4.extract_lane(winners, 0);
  for (let lane = 1; lane < 4; lane++) {
    highest = i32x4.shuffle(highest, highest, 1, 2, 3, 0);
    winners = i32x4.shuffle(winners, winners, 1, 2, 3, 0);
    if (f32x4.extract_lane(highest, 0) <= top) continue;
    top = f32x4.extract_lane(highest, 0);
    winner = i32x4.extract_lane(winners, 0);
  }
  return winner;
}
