import { planTree, STEP_INTEGERS, type Tree } from './tree.ts';

export interface SweepShape {
  rows: number;
  /** Channels held at once: a multiple of four times the greatest width. */
  channels: number;
  /** The steepest line to sum at widths 1, 2, 4 …, in channels a row. */
  maxSlopes: number[];
  /** Channels in the whole file, beyond which lines have fewer rows. */
  fileChannels: number;
  /** The fewest rows over which a line's noise is counted. */
  leastRows: number;
}

/** The samples summed over `width` channels, every `step` channels. Offsets are in floats. */
export interface Level {
  width: number;
  step: number;
  /** Positions in a row. */
  count: number;
  /** Zeros before and after each row. */
  pad: number;
  stride: number;
  firstRow: number;
  firstStep: number;
  tree: Tree;
}

export const TILE = 256;

export interface Layout {
  levels: Level[];
  sampleFloats: number;
  stepIntegers: number;
  scratchFloats: number;
  longest: number;
}

function driftsOf({ rows }: SweepShape, maxSlope: number, index: number): number {
  return Math.ceil((maxSlope * (rows - 1)) / Math.max(1, 2 ** (index - 1)) - 1e-9);
}

/** Roughly what a sweep holds, known before the trees are planned, which could itself exhaust the memory. */
export function sweepBytes(shape: SweepShape): number {
  const { rows, channels, maxSlopes } = shape;
  const drifts = maxSlopes.map((slope, index) => 2 * driftsOf(shape, slope, index) + 1);
  const depth = Math.ceil(Math.log2(rows) / 2);
  const samples = (rows + 1) * (3 * channels + maxSlopes.length * (2 * TILE + rows / 4));
  const steps = 3 * STEP_INTEGERS * depth * drifts.reduce((sum, count) => sum + count);
  return 4 * (samples + steps + 1.6 * TILE * Math.max(...drifts));
}

export function layOutSweep(shape: SweepShape): Layout {
  const layout: Layout = { levels: [], sampleFloats: 0, stepIntegers: 0, scratchFloats: 0, longest: 0 };
  shape.maxSlopes.forEach((maxSlope, index) => {
    const width = 2 ** index;
    const step = Math.max(1, width / 2);
    const tree = planTree(shape.rows, driftsOf(shape, maxSlope, index), TILE);
    const count = shape.channels / step;
    const pad = 16 * Math.ceil(tree.longest / 16);
    const stride = count + pad;
    layout.levels.push({
      width,
      step,
      count,
      pad,
      stride,
      tree,
      firstRow: layout.sampleFloats + pad,
      firstStep: layout.stepIntegers,
    });
    // One more row, of zeros, stands in for the missing sources of a step.
    layout.sampleFloats += pad + (shape.rows + 1) * stride;
    layout.stepIntegers += tree.steps.length;
    layout.scratchFloats = Math.max(layout.scratchFloats, tree.scratchFloats);
    layout.longest = Math.max(layout.longest, tree.longest);
  });
  return layout;
}

/** Turns the rows and offsets in a level's steps into addresses. */
export function linkSteps(
  level: Level,
  rows: number,
  at: Record<'samples' | 'scratch' | 'zeros', number>,
  into: Int32Array,
): void {
  const { steps, roots } = level.tree;
  into.set(steps);
  for (let step = 0; step < steps.length; step += STEP_INTEGERS) {
    if (step < steps.length - roots * STEP_INTEGERS) into[step] = at.scratch + 4 * steps[step];
    for (let source = step + 4; source < step + STEP_INTEGERS; source += 2) {
      const place = steps[source];
      if (steps[step + 2]) into[source] = at.samples + 4 * (level.firstRow + (place < 0 ? rows : place) * level.stride);
      else into[source] = place < 0 ? at.zeros : at.scratch + 4 * place;
    }
  }
}
