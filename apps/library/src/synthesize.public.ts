import { samples, type Sample } from '@faintline/synthesize/samples';
import type { TrainingSampleSettings } from './schema-types.ts';

export * from '@faintline/synthesize';
export type { Interferer, Sample as TrainingSample, TrackLabel } from '@faintline/synthesize/samples';
export type { TrainingSampleSettings } from './schema-types.ts';

/** Lengths are in channels and rows. What is left out comes from the preset. */
export interface TrainingSampleOptions extends TrainingSampleSettings {
  seed: number | string;
  /** Filterbanks whose samples take the place of the noise. */
  backgrounds?: string[];
}

/** Labelled patches for a radio network, without end. */
export function trainingSamples(options: TrainingSampleOptions): AsyncGenerator<Sample, never> {
  return samples(options);
}
