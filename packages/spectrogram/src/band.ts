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
