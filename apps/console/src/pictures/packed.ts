import type { Pixels } from '@faintline/report/radio';

/** Little-endian float32 in base64. */
export function packed(values: Float32Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
}

export type PackedPixels = Omit<Pixels, 'samples'> & { samples: string };

export function packPixels(pixels: Pixels): PackedPixels {
  return { ...pixels, samples: packed(pixels.samples) };
}
