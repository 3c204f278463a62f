/** Flattened samples, in standard deviations and in ascending frequency. Exactly zero means masked or outside the file. */
export interface Band {
  firstChannel: number;
  channels: number;
  rows: number;
  /** Channel c of row r is at `samples[r * stride + c - firstChannel]`. */
  stride: number;
  samples: Float32Array;
}

export function emptyBand(firstChannel: number, channels: number, rows: number): Band {
  return { firstChannel, channels, rows, stride: channels, samples: new Float32Array(rows * channels) };
}

/** Copies the channels that the two bands share. */
export function copyOverlap(from: Band, to: Band): void {
  const first = Math.max(from.firstChannel, to.firstChannel);
  const count = Math.min(from.firstChannel + from.channels, to.firstChannel + to.channels) - first;
  for (let row = 0; count > 0 && row < to.rows; row++) {
    const start = row * from.stride + first - from.firstChannel;
    to.samples.set(from.samples.subarray(start, start + count), row * to.stride + first - to.firstChannel);
  }
}

/**
 * Sums blocks of `across` channels by `down` rows into pixels that are still in standard deviations.
 * What is too little for a last whole block is left out.
 */
export function sumIntoPixels(
  band: Band,
  { firstChannel, channels }: Pick<Band, 'firstChannel' | 'channels'>,
  across: number,
  down: number,
): { rows: number; channels: number; samples: Float32Array<ArrayBuffer> } {
  const [height, width] = [Math.floor(band.rows / down), Math.floor(channels / across)];
  const samples = new Float32Array(height * width);
  const weight = 1 / Math.sqrt(across * down);
  for (let row = 0; row < height * down; row++) {
    const [from, to] = [row * band.stride + firstChannel - band.firstChannel, Math.floor(row / down) * width];
    for (let column = 0; column < width * across; column++)
      samples[to + Math.floor(column / across)] += weight * band.samples[from + column];
  }
  return { rows: height, channels: width, samples };
}
