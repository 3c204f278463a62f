import { loadWasm } from '../wasm/index.ts';

interface Exports {
  prepare(block: number, rows: number, stride: number, count: number, descending: boolean): void;
  interpolate(knots: number, cells: number, cell: number, relative: boolean, level: number, scale: number): void;
  accumulate(
    block: number,
    rows: number,
    cells: number,
    cell: number,
    rowModel: number,
    level: number,
    scale: number,
    clip: number,
    rowSums: number,
    cellSums: number,
  ): void;
  normalise(
    block: number,
    rows: number,
    stride: number,
    rowModel: number,
    level: number,
    scale: number,
    sigma: number,
  ): void;
}

/** Floats between one cell's sum, sum of squares and count, and the next cell's. */
export const CELL_SUMS_STRIDE = 12;

/** A block of samples in the kernel's memory, cut into cells of adjacent channels. Only the latest one is valid. */
export class FlattenBlock {
  readonly cells: number;
  readonly stride: number;
  readonly samples: Float32Array;
  /** A gain and an offset for each row. */
  readonly rowModel: Float32Array;
  /** The level at the middle of each cell, with one more beyond each end. */
  readonly knots: Float32Array;
  /** A sum and a count for each row. */
  readonly rowSums: Float32Array;
  readonly cellSums: Float32Array;
  private readonly wasm = loadWasm<Exports>('flatten');
  private readonly at;

  /** @param cell channels in a cell, a multiple of 4 */
  constructor(
    readonly rows: number,
    readonly channels: number,
    readonly cell: number,
  ) {
    const cells = (this.cells = Math.ceil(channels / cell));
    const stride = (this.stride = cells * cell);
    this.at = this.wasm.layOut({
      block: 4 * rows * stride,
      rowModel: 8 * rows,
      knots: 4 * (cells + 2),
      level: 4 * stride,
      scale: 4 * stride,
      rowSums: 8 * rows,
      cellSums: 4 * CELL_SUMS_STRIDE * cells,
    });
    this.samples = this.wasm.floats(this.at.block, rows * stride);
    this.rowModel = this.wasm.floats(this.at.rowModel, 2 * rows);
    this.knots = this.wasm.floats(this.at.knots, cells + 2);
    this.rowSums = this.wasm.floats(this.at.rowSums, 2 * rows);
    this.cellSums = this.wasm.floats(this.at.cellSums, CELL_SUMS_STRIDE * cells);
  }

  prepare(descending: boolean): void {
    this.wasm.exports.prepare(this.at.block, this.rows, this.stride, this.channels, descending);
  }

  interpolate(relative: boolean): void {
    this.wasm.exports.interpolate(this.at.knots, this.cells, this.cell, relative, this.at.level, this.at.scale);
  }

  accumulate(clip: number): void {
    const { block, rowModel, level, scale, rowSums, cellSums } = this.at;
    this.wasm.exports.accumulate(
      block,
      this.rows,
      this.cells,
      this.cell,
      rowModel,
      level,
      scale,
      clip,
      rowSums,
      cellSums,
    );
  }

  normalise(sigma: number): void {
    const { block, rowModel, level, scale } = this.at;
    this.wasm.exports.normalise(block, this.rows, this.stride, rowModel, level, scale, sigma);
  }
}
