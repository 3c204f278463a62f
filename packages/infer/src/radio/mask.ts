import { MEDIAN_PENALTY, medianInPlace } from '@faintline/kernels/statistics';
import { channelAt, profileAt, type Band, type RowSpan, type Track } from '@faintline/spectrogram';

/** Columns of one row, both included. They may lie outside the band. */
interface Run {
  row: number;
  first: number;
  last: number;
}

const WING_SNR = 1.7;
const MOST_WING_CHANNELS = 1024;
/** A sample this bright, next to a track, belongs to it. */
const LIT = 2.5;
/** A track this bright in one row can be followed by eye, however it wanders. */
const BRIGHT = 7;

function sampleAt({ samples, stride, channels }: Band, row: number, column: number): number {
  return column >= 0 && column < channels ? samples[row * stride + column] : 0;
}

function brightest(band: Band, { row, first, last }: Run): { column: number; height: number } {
  const best = { column: first, height: 0 };
  for (let column = first; column <= last; column++) {
    const height = sampleAt(band, row, column);
    if (height > best.height) Object.assign(best, { column, height });
  }
  return best;
}

/** The runs of samples that carry a bright track where it strays from its fit, as a wandering carrier does. */
function follow(band: Band, cores: Run[]): Run[] {
  const peaks = cores.map((core) => brightest(band, core));
  const start = peaks.reduce((best, { height }, index) => (height > peaks[best].height ? index : best), 0);
  const strays: Run[] = [];
  for (const direction of [-1, 1]) {
    let { height } = peaks[start];
    let offset = peaks[start].column - cores[start].first;
    let turn = 0;
    for (let index = start + direction; index >= 0 && index < cores.length && height > BRIGHT; index += direction) {
      const { row, first, last } = cores[index];
      let next = peaks[index];
      if (next.height < 0.5 * height) {
        const [expected, leeway] = [first + offset + turn, 3 + Math.abs(turn) + Math.ceil((last - first) / 2)];
        next = brightest(band, { row, first: expected - leeway, last: expected + leeway });
        if (next.height < Math.max(5, 0.25 * height) || next.height > 4 * height) continue;
        strays.push({ row, first: next.column, last: next.column });
      }
      turn = next.column - first - offset;
      offset += turn;
      height = next.height;
    }
  }
  return strays;
}

/**
 * Widens one side of the runs while their flank is lit and still falling. A rise is a neighbour, and a flank that is
 * lit in only a few rows is a track that crosses, so the flank's level is a median over the rows.
 */
function takeWing(band: Band, runs: Run[], side: 'first' | 'last', step: number): void {
  const outward = side === 'first' ? -1 : 1;
  const heights = runs.map((run) => brightest(band, run).height);
  const highest = heights.reduce((most, height) => Math.max(most, height));
  // Between pulses there are no wings to see.
  const lit = runs.filter((_, index) => highest < BRIGHT || heights[index] > highest / 4);
  const means = new Float64Array(lit.length);
  const flank = (from: number, width: number): { mean: number; snr: number } => {
    let rows = 0;
    for (const run of lit) {
      let sum = 0;
      for (let offset = from; offset < from + width; offset++)
        sum += sampleAt(band, run.row, run[side] + outward * offset);
      if (sum !== 0) means[rows++] = sum / width;
    }
    const mean = medianInPlace(means, rows);
    return { mean, snr: (mean * Math.sqrt(rows * width)) / MEDIAN_PENALTY };
  };

  let taken = 0;
  for (let inner = flank(1 - step, step).mean; taken < MOST_WING_CHANNELS;) {
    const width = Math.max(step, taken >> 1);
    const { mean, snr } = flank(taken + 1, width);
    if (!(snr > WING_SNR) || mean * (1 - 3 / snr) > inner) break;
    inner = mean;
    taken += width;
  }
  for (const run of runs) run[side] += outward * taken;
}

/** Widens a run down the slopes of its own row, as far as the valley before any neighbour. */
function takeSlopes(band: Band, run: Run): void {
  for (const [side, outward] of [
    ['first', -1],
    ['last', 1],
  ] as const) {
    let valley = sampleAt(band, run.row, run[side]);
    for (;;) {
      const next = sampleAt(band, run.row, run[side] + outward);
      if (next < LIT || next > 2 * valley + 4) break;
      valley = Math.min(valley, next);
      run[side] += outward;
    }
  }
}

/** Zeroes a track's samples and its wings, and returns the channels that changed. */
export function maskTrack(band: Band, track: Track, { firstRow, lastRow }: RowSpan): { first: number; end: number } {
  const cores: Run[] = [];
  for (let row = firstRow; row <= lastRow; row++) {
    const centre = channelAt(track, row, band.rows) - band.firstChannel;
    const { full, edge } = profileAt(track, row, band.rows);
    const reach = (full + edge) / 2;
    cores.push({ row, first: Math.ceil(centre - reach), last: Math.floor(centre + reach) });
  }
  const strays = follow(band, cores);
  for (const side of ['first', 'last'] as const) takeWing(band, cores, side, Math.max(1, Math.round(track.width / 3)));
  const runs = [...cores, ...strays];
  for (const run of runs) takeSlopes(band, run);

  const changed = { first: Infinity, end: -Infinity };
  for (const { row, first, last } of runs) {
    for (let column = Math.max(0, first); column <= Math.min(band.channels - 1, last); column++) {
      if (band.samples[row * band.stride + column] === 0) continue;
      band.samples[row * band.stride + column] = 0;
      changed.first = Math.min(changed.first, band.firstChannel + column);
      changed.end = Math.max(changed.end, band.firstChannel + column + 1);
    }
  }
  return changed;
}
