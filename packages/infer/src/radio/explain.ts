import type { Level, Peak, Sweep } from '@faintline/kernels/sweep';
import { channelAt, measureRows, profileAt, type Track } from '@faintline/spectrogram';
import { ChannelSet } from './channel-set.ts';
import { isSteady, measureExtent } from './extent.ts';
import { fitPeak, seedOf, type FitLimits } from './fit-peak.ts';
import type { Found, Interval } from './found.ts';
import { maskTrack } from './mask.ts';

/** The sweep's boxes catch at least this much of a track's SNR, nearly always. */
const SWEEP_EFFICIENCY = 0.72;
/** Noise seldom passes this, so peaks above it are cheap to keep, and they lead to curved and unsmeared tracks. */
const RARE_SNR = 5.2;

function channelsUnder(track: Track, rows: number): Interval {
  const [start, stop] = [track.channel, channelAt(track, rows - 1, rows)];
  const margin = profileAt(track, 0, rows).full + Math.abs(track.bow);
  return { first: Math.min(start, stop) - margin, end: Math.max(start, stop) + margin };
}

/** A sharp step in the bandpass, where no coarse edge was known, is left as a level ridge beside a trough. */
function isBandpassStep(sweep: Sweep, { track, snr }: Found): boolean {
  if (track.width < 2 || Math.abs(track.slope) * sweep.band.rows > track.width) return false;
  const beside = (widths: number): number => sweep.score({ ...track, channel: track.channel + widths * track.width });
  return Math.min(...[-2, -1.25, 1.25, 2].map(beside)) < -0.3 * snr;
}

/**
 * Explains the peaks of a strip, strongest first: fits each, and masks its samples so that it gives one hit.
 * A bright track outshines every line that crosses it, so the sweep is repeated wherever one did.
 */
export function explainStrip(
  sweep: Sweep,
  middles: Interval,
  limits: FitLimits & { snr: number; reach: number },
): Found[] {
  const { band } = sweep;
  const kept = Math.min(SWEEP_EFFICIENCY * limits.snr, Math.max(RARE_SNR, 0.3 * limits.snr));
  // Tracks under the threshold are masked too, so that they cannot add up to a hit.
  const real = kept / SWEEP_EFFICIENCY;
  const found: Found[] = [];

  const position = (level: Level, channel: number): number => Math.round(sweep.positionOf(level, channel));
  let peaks = sweep.levels.flatMap((level) =>
    sweep.peaks(level, position(level, middles.first), position(level, middles.end), kept),
  );
  while (peaks.length > 0) {
    // Where something was masked or put off since the last sweep, and where that sweep may have been outshone.
    const disturbed = new ChannelSet(8);
    const shaded = new ChannelSet(64);
    const again = new Map<Peak['run'], Level>();
    for (const peak of peaks.sort((a, b) => b.snr - a.snr)) {
      const seed = seedOf(peak);
      const stale = disturbed.any && disturbed.meets(channelsUnder(seed, band.rows));
      if (stale) again.set(peak.run, peak.level);
      // A burst that was put off raises hundreds of peaks, and fitting each only to put it off too is slow.
      if (stale && (sweep.score(seed) < 0.7 * peak.snr || !isSteady(measureRows(band, seed)))) continue;

      const fitted = fitPeak(sweep, seed, limits);
      if (fitted.snr < real) continue;
      again.set(peak.run, peak.level);
      const sums = measureRows(band, fitted.track);
      // It may only be crossing a track that the last sweep could not see.
      const under = channelsUnder(fitted.track, band.rows);
      const steady = isSteady(sums);
      if (!steady && (stale || shaded.meets(under) || disturbed.meets(under))) {
        disturbed.add(under);
        continue;
      }

      const hit = measureExtent(fitted, sums, limits.fileChannels);
      if (hit.snr >= limits.snr && !isBandpassStep(sweep, hit)) found.push(hit);
      const masked = maskTrack(band, hit.track, hit.span);
      sweep.update(masked.first, masked.end);
      if (masked.end <= masked.first) continue;
      disturbed.add(masked);
      if (steady) shaded.add({ first: masked.first - limits.reach, end: masked.end + limits.reach });
    }
    peaks = disturbed.any ? [...again].flatMap(([{ first, end }, level]) => sweep.peaks(level, first, end, kept)) : [];
  }
  return found;
}
