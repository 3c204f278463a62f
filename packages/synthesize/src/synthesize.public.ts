// `faintline/synthesize`. Whatever is exported here stays, in every later release.
export { autocorrelation, decibels, dedrift, integrate, type Integration } from './frame/analysis.ts';
export { Cadence, type CadenceOptions } from './frame/cadence.ts';
export type { LoadOptions } from './frame/files.ts';
export { Frame } from './frame/frame.ts';
export * as normalise from './frame/normalise.ts';
export type { Backend, FrameHeader, FrameOptions, Region } from './frame/options.ts';
export { splitFile, splitFrame, type Tiling } from './frame/split.ts';
export { coarseBandpass, type CoarseBandpass } from './radio/bandpasses.ts';
export * as frequencyProfiles from './radio/frequency-profiles.ts';
export * as interference from './radio/interference.ts';
export type { Noise, NoiseLevel } from './radio/noise.ts';
export { measureNoise, type NoiseRecord, type ObservedNoise } from './radio/observed-noise.ts';
export * as paths from './radio/paths.ts';
export type {
  Bandpass,
  FrequencyProfile,
  Signal,
  SignalContext,
  Strength,
  TimeFunction,
  Truth,
} from './radio/signal.ts';
export * as timeProfiles from './radio/time-profiles.ts';
export type { Interferer, Sample, TrackLabel } from './samples/sample.ts';
export { samples, type SampleOptions } from './samples/stream.ts';
export { synthesize, type SceneOptions, type SceneResult } from './scene/synthesize.ts';
