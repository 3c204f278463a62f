import { checkCount, checkPositive } from '../radio/checks.ts';

export interface FrameOptions {
  channels: number;
  /** 16 by default. */
  rows?: number;
  /** 2.79 by default, as at Green Bank. */
  channelHz?: number;
  /** 18.25 by default, as at Green Bank. */
  rowS?: number;
  /** The centre of a saved file's first channel: the highest if `descending`, else the lowest. 6000 by default. */
  fch1Mhz?: number;
  /** The order of a saved file's channels, true by default. In memory they always ascend. */
  descending?: boolean;
  /** The start of the first row. 60000 by default. */
  startMjd?: number;
  sourceName?: string;
  /** Without one, a new seed is taken each time, and kept as the frame's `seed`. */
  seed?: number | string;
  /** Yours to use. Copies and slices carry it; files do not. */
  metadata?: Record<string, unknown>;
}

export const FRAME_KEYS = [
  'channels',
  'rows',
  'channelHz',
  'rowS',
  'fch1Mhz',
  'descending',
  'startMjd',
  'sourceName',
  'seed',
  'metadata',
  'data',
] as const;

/** A spectrometer's settings. The defaults are Green Bank's for its finest resolution. */
export interface Backend {
  durationS?: number;
  sampleRateHz?: number;
  /** Of the polyphase filterbank. */
  branches?: number;
  fftLength?: number;
  spectraPerRow?: number;
}

export type BackendOptions = Backend & Omit<FrameOptions, 'rows' | 'channelHz' | 'rowS'>;

export function optionsOfBackend(options: BackendOptions): FrameOptions {
  const {
    durationS = 300,
    sampleRateHz = 3e9,
    branches = 1024,
    fftLength = 2 ** 20,
    spectraPerRow = 51,
    ...rest
  } = options;
  checkPositive({ durationS, sampleRateHz });
  checkCount({ branches, fftLength, spectraPerRow });
  const channelHz = sampleRateHz / (branches * fftLength);
  const rowS = spectraPerRow / channelHz;
  return { ...rest, channelHz, rowS, rows: Math.floor(durationS / rowS + 1e-9) };
}

/** A rectangle of a frame. What is left out runs to the end. */
export interface Region {
  firstChannel?: number;
  channels?: number;
  firstRow?: number;
  rows?: number;
}

/** The most samples that a frame holds, which is 8 GiB. Scenes stream, and have no such limit. */
export const MOST_SAMPLES = 2 ** 31;
