import { clamp } from '@faintline/kernels/statistics';
import type { Peak, Sweep } from '@faintline/kernels/sweep';
import { fitTrack, rowsWithin, type FitOptions, type Fitted, type RowSpan, type Track } from '@faintline/spectrogram';

export interface FitLimits {
  fileChannels: number;
  /** False where the drift limit is under one step. */
  drifting: boolean;
}

// Given more shapes to try, noise reaches a higher SNR. So a curved, unsmeared or short track must be significant
// in itself and clearly better than the plain one, or it would raise the threshold for all.
export const FREER_SNR = 7.1;
const FREER_GAIN = 9;
/** A simpler track is preferred while it fits within two deviations. */
const SIMPLER_LOSS = 4;
const LEAST_CURVE_ROWS = 6;
/** So sharp an edge gives all the weight to the nearest channel. */
const SHARP_WIDTH = 0.2;

/** The track whose profile is about the box that found the peak. */
export function seedOf({ channel, slope, level: { width } }: Peak): Track {
  if (Math.abs(slope) > 2 * width) return { channel, slope, bow: 0, width, smear: 0 };
  return { channel, slope, bow: 0, width: Math.max(1, (0.85 * width) ** 4 - slope ** 4) ** 0.25, smear: 1 };
}

function better(a: Fitted, b: Fitted): Fitted {
  return b.snr > a.snr ? b : a;
}

function ifClearlyBetter(plain: Fitted, freer: Fitted): Fitted {
  return freer.snr >= FREER_SNR && freer.snr ** 2 > 1.004 * plain.snr ** 2 + FREER_GAIN ? freer : plain;
}

type Fit = (seed: Track, ...free: NonNullable<FitOptions['free']>) => Fitted;

function fitCurved(sweep: Sweep, straight: Fitted, fit: Fit): Fitted {
  const { track } = straight;
  // The straight track may be as wide as the curve's whole bend, so only its smearing says which level to look on.
  const index = clamp(Math.round(Math.log2(Math.max(2, Math.abs(track.slope)))), 0, sweep.levels.length - 1);
  let seed = straight;
  for (const level of sweep.levels.slice(index, Math.max(index + 1, 3))) {
    const curve = { ...sweep.bestCurve(level, track), width: Math.max(1, level.width / 2), smear: track.smear };
    seed = better(seed, { track: curve, snr: 1.08 * sweep.score(curve) });
  }
  return seed.snr < 0.9 * FREER_SNR ? straight : fit(seed.track, 'slope', 'bow', 'width');
}

/** Narrows the smearing by halves, for simulations that draw a steep tone one channel wide. */
function fitUnsmeared(smeared: Fitted, fit: Fit): Fitted {
  const free = smeared.track.bow === 0 ? (['slope', 'width'] as const) : (['slope', 'bow', 'width'] as const);
  let best = smeared;
  for (let smear = smeared.track.smear ?? 1; smear * Math.abs(smeared.track.slope) > 0.7;) {
    smear = smear * Math.abs(smeared.track.slope) > 1.5 ? smear / 2 : 0;
    const narrower = fit({ ...best.track, smear, width: Math.max(1, best.track.width / 2) }, ...free);
    if (narrower.snr <= best.snr) break;
    best = narrower;
  }
  return best;
}

/** Says zero drift and one channel of width unless the samples show otherwise. The SNR stays that of the best fit. */
function simplify(best: Fitted, { firstRow, lastRow }: RowSpan, sweep: Sweep): Fitted {
  let { track } = best;
  const fits = (simpler: Track): boolean => Math.max(0, sweep.score(simpler)) ** 2 > best.snr ** 2 - SIMPLER_LOSS;
  const level = { ...track, channel: track.channel + (track.slope * (firstRow + lastRow)) / 2, slope: 0 };
  if (track.slope !== 0 && track.bow === 0 && fits(level)) track = level;
  if (track.width > 1 && fits({ ...track, width: 1 })) track = { ...track, width: 1 };
  return { track, snr: best.snr };
}

/** Fits a peak's frequency, drift, width and curvature on the samples. */
export function fitPeak(sweep: Sweep, seed: Track, { fileChannels, drifting }: FitLimits): Fitted {
  const { band, score } = sweep;
  const inBand = rowsWithin(seed, fileChannels, band.rows);
  const span = inBand.lastRow > inBand.firstRow ? inBand : { firstRow: 0, lastRow: band.rows - 1 };
  const maxWidth = clamp(fileChannels / 4, 1, 64);
  const fit: Fit = (start, ...free) => fitTrack(band, start, { free, span, score, maxWidth });
  if (!drifting) return simplify(fit(seed, 'width'), span, sweep);

  let best = fit(seed, 'slope', 'width');
  if (span.lastRow - span.firstRow + 1 >= LEAST_CURVE_ROWS) best = ifClearlyBetter(best, fitCurved(sweep, best, fit));
  if (best.snr > 4.8) best = ifClearlyBetter(best, fitUnsmeared(best, fit));

  const sharp = ifClearlyBetter(best, {
    track: best.track,
    snr: score({ ...best.track, width: SHARP_WIDTH, smear: 0 }),
  });
  return { track: simplify(best, span, sweep).track, snr: sharp.snr };
}
