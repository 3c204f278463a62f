import { loadWasm } from '../wasm/index.ts';
import { CURVES, curveAt, curveShifts } from './curves.ts';
import type { SweepExports } from './exports.ts';
import { layOutSweep, linkSteps, TILE, type Level, type SweepShape } from './layout.ts';
import { STEP_INTEGERS } from './tree.ts';

/** A path through the rows, in the file's channels. */
export interface Line {
  /** In row 0. */
  channel: number;
  slope: number;
  bow: number;
}

/** The best line through one position of a level, where it beats the best through the positions beside it. */
export interface Peak extends Line {
  snr: number;
  level: Level;
  /** The positions around it that also passed, and where it may hide other lines. Shared with its neighbours. */
  run: { first: number; end: number };
}

let latest: unknown;

/** A strip of flattened samples in the kernel's memory, and the sums along lines through it. */
export class Sweep {
  readonly levels: Level[];
  /** The samples, to be filled, masked and read in place. `firstChannel` is a multiple of the greatest width. */
  readonly band: { firstChannel: number; channels: number; rows: number; stride: number; samples: Float32Array };
  private readonly kernel: SweepExports;
  private readonly at;
  private readonly best: Float32Array;
  private readonly drifts: Int32Array;

  constructor(private readonly shape: SweepShape) {
    const { rows, channels } = shape;
    const wasm = loadWasm<SweepExports>('sweep');
    const layout = layOutSweep(shape);
    const at = (this.at = wasm.layOut({
      samples: 4 * layout.sampleFloats,
      steps: 4 * layout.stepIntegers,
      scratch: 4 * layout.scratchFloats,
      zeros: 4 * layout.longest,
      best: 4 * (TILE + 4),
      drifts: 4 * (TILE + 4),
      curves: 4 * rows * CURVES.length,
      starts: 4 * rows,
    }));
    wasm.bytes(at.samples, at.curves - at.samples).fill(0);
    wasm.integers(at.curves, rows * CURVES.length).set(curveShifts(rows));
    for (const level of layout.levels)
      linkSteps(level, rows, at, wasm.integers(at.steps + 4 * level.firstStep, level.tree.steps.length));

    latest = at;
    this.kernel = wasm.exports;
    this.levels = layout.levels;
    this.best = wasm.floats(at.best, TILE);
    this.drifts = wasm.integers(at.drifts, TILE);
    const { stride } = this.levels[0];
    this.band = {
      firstChannel: 0,
      channels,
      rows,
      stride,
      samples: wasm.floats(this.rowsOf(this.levels[0]), rows * stride),
    };
  }

  /** False once another sweep on this thread has taken over the kernel's memory. */
  get valid(): boolean {
    return latest === this.at;
  }

  /** Brings the wider levels up to date with the band, after it changed between two channels. */
  update(firstChannel = -Infinity, endChannel = Infinity): void {
    const { levels, band } = this;
    for (let index = 1; index < levels.length; index++) {
      const [from, to] = [levels[index - 1], levels[index]];
      const first = Math.max(0, 4 * Math.floor((firstChannel - band.firstChannel - to.width) / to.step / 4));
      const end = Math.min(to.count, Math.ceil((endChannel - band.firstChannel) / to.step));
      if (first < end)
        this.kernel.widen(this.rowsOf(from), from.stride, this.rowsOf(to), to.stride, band.rows, first, end, index > 1);
    }
  }

  /** A channel's position on a level. */
  positionOf({ width, step }: Level, channel: number): number {
    return (channel - this.band.firstChannel - (width - 1) / 2) / step;
  }

  /** The peaks among the lines whose middles lie from position `first` up to `end`. */
  peaks(level: Level, first: number, end: number, threshold: number): Peak[] {
    const peaks: Peak[] = [];
    let run = { first: -Infinity, end: -Infinity };
    let previous = 0;
    let rising = false;
    this.scan(level, first, end, threshold, (position, snr, drift) => {
      if (position > run.end) {
        run = { first: position, end: position };
        previous = 0;
        rising = false;
      }
      run.end = position + 1;
      if (snr > previous) {
        if (rising) peaks.pop();
        const slope = (drift * level.step) / (this.shape.rows - 1);
        peaks.push({ channel: this.channelOf(level, position - (drift >> 1)), slope, bow: 0, snr, level, run });
      }
      rising = snr > previous;
      previous = snr;
    });
    return peaks;
  }

  /** Visits, in order, each position at which some line passes the threshold, with the best of them. */
  scan(
    level: Level,
    first: number,
    end: number,
    threshold: number,
    visit: (position: number, snr: number, drift: number) => void,
  ): void {
    const { kernel, at, best, drifts } = this;
    const { rows, leastRows, fileChannels } = this.shape;
    const { count, pad, width, tree } = level;
    const steps = at.steps + 4 * level.firstStep;
    const branches = tree.steps.length / STEP_INTEGERS - tree.roots;
    const roots = steps + 4 * STEP_INTEGERS * branches;
    const [low, high] = [this.positionOf(level, -0.5), this.positionOf(level, fileChannels - 0.5)];
    for (let position = first; position < end; position += TILE) {
      const length = Math.min(TILE, end - position);
      kernel.sumBranches(steps, branches, position, length, count, pad);
      if (
        !kernel.sumRoots(
          roots,
          tree.roots,
          position,
          length,
          count,
          pad,
          rows,
          width,
          threshold,
          low,
          high,
          leastRows,
          at.best,
          at.drifts,
        )
      )
        continue;
      for (let index = 0; index < length; index++)
        if (best[index] > 0) visit(position + index, best[index], drifts[index]);
    }
  }

  /** The SNR of a track, weighted by its own profile. */
  readonly score = ({ channel, slope, bow, width, smear = 1 }: Line & { width: number; smear?: number }): number => {
    const { stride, channels, rows, firstChannel } = this.band;
    return this.kernel.scoreTrack(
      this.rowsOf(this.levels[0]),
      stride,
      channels,
      rows,
      firstChannel,
      this.shape.leastRows,
      channel,
      slope,
      bow,
      width,
      smear,
    );
  };

  /** The parabola with the greatest sum on a level, among those near a straight line. */
  bestCurve(level: Level, { channel, slope }: Line): Line {
    const { rows } = this.shape;
    const { step, stride, count } = level;
    const { curves, starts } = this.at;
    const start = this.positionOf(level, channel);
    const winner = this.kernel.scanCurves(
      this.rowsOf(level),
      stride,
      count,
      rows,
      start,
      slope / step,
      curves,
      CURVES.length,
      starts,
    );
    const curve = CURVES[winner >> 4];
    return {
      channel: channel + step * ((winner & 15) - 8 + curveAt(curve, 0)),
      slope: slope + (step * curve.tilt) / (rows - 1),
      bow: step * curve.bow,
    };
  }

  private channelOf({ width, step }: Level, position: number): number {
    return this.band.firstChannel + position * step + (width - 1) / 2;
  }

  private rowsOf(level: Level): number {
    return this.at.samples + 4 * level.firstRow;
  }
}
