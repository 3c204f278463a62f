import { MEDIAN_PENALTY, medianInPlace } from '@faintline/kernels/statistics';
import type { Band } from '../band.ts';

const SPIKE_SNR = 3.5;

/** Masks a channel if it stands out in most rows and from its neighbours. A track that only crosses it does neither. */
export function maskSpike({ samples, stride, rows, firstChannel, channels }: Band, channel: number): void {
  const column = channel - firstChannel;
  const medianOf = (at: number): number =>
    at < 0 || at >= channels
      ? 0
      : medianInPlace(Float64Array.from({ length: rows }, (_, row) => samples[row * stride + at]));
  const height = medianOf(column);
  const neighbours = Math.max(medianOf(column - 1), medianOf(column + 1));
  if (height * Math.sqrt(rows) < SPIKE_SNR * MEDIAN_PENALTY || neighbours > 0.75 * height) return;
  for (let row = 0; row < rows; row++) samples[row * stride + column] = 0;
}
