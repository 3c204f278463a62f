import { FRAME } from './frame.ts';

/** Touching pixels of a score map. */
export interface Blob {
  pixels: number[];
  peak: number;
  /** The sum of its scores, in square pixels. */
  area: number;
}

/** The outline lies at the first; some pixel within it must exceed the second. */
export type Thresholds = [number, number];

/** Smaller blobs are specks. This is CADET's limit. */
export const LEAST_AREA = 12;

/** The groups of pixels above `level` that touch at a side or a corner. */
export function blobsAbove(scores: Float32Array, level: number): Blob[] {
  const taken = new Uint8Array(scores.length);
  const blobs: Blob[] = [];
  for (let start = 0; start < scores.length; start++) {
    if (taken[start] || !(scores[start] > level)) continue;
    const blob: Blob = { pixels: [start], peak: 0, area: 0 };
    taken[start] = 1;
    // The list grows while it is walked.
    for (const pixel of blob.pixels) {
      blob.peak = Math.max(blob.peak, scores[pixel]);
      blob.area += scores[pixel];
      const x = pixel % FRAME;
      const y = (pixel - x) / FRAME;
      for (let row = Math.max(0, y - 1); row <= Math.min(FRAME - 1, y + 1); row++) {
        for (let column = Math.max(0, x - 1); column <= Math.min(FRAME - 1, x + 1); column++) {
          const next = row * FRAME + column;
          if (taken[next] || !(scores[next] > level)) continue;
          taken[next] = 1;
          blob.pixels.push(next);
        }
      }
    }
    blobs.push(blob);
  }
  return blobs;
}

/** Splits a score map into cavities. */
export function decompose(scores: Float32Array, [outline, peak]: Thresholds): Blob[] {
  return blobsAbove(scores, outline).filter((blob) => blob.peak > peak && blob.area > LEAST_AREA);
}

/** A map that holds the scores of these pixels alone. */
export function isolated(scores: Float32Array, pixels: number[]): Float32Array {
  const map = new Float32Array(scores.length);
  for (const pixel of pixels) map[pixel] = scores[pixel];
  return map;
}

/** The score-weighted mean position of some pixels. */
export function centroidOf(scores: Float32Array, pixels: number[]): { x: number; y: number } {
  let [x, y, weight] = [0, 0, 0];
  for (const pixel of pixels) {
    x += scores[pixel] * (pixel % FRAME);
    y += scores[pixel] * Math.floor(pixel / FRAME);
    weight += scores[pixel];
  }
  return { x: x / weight, y: y / weight };
}

export function sharedPixels(first: number[], second: number[]): number {
  const inFirst = new Uint8Array(FRAME * FRAME);
  for (const pixel of first) inFirst[pixel] = 1;
  return second.reduce((count, pixel) => count + inFirst[pixel], 0);
}
