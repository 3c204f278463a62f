import type { ChannelRange, Observation, SearchSettings } from '@faintline/artifacts/radio';
import { clamp } from '@faintline/kernels/statistics';
import { searchedRange, stripsOf } from '@faintline/spectrogram';

// From one to sixteen of Green Bank's coarse channels: enough shards to fill the threads, each worth its scheduling.
const LEAST_SAMPLES = 2 ** 24;
const MOST_SAMPLES = 2 ** 28;
const WANTED_SHARDS = 8;

/**
 * Cuts the searched band into units of work, each a whole number of the search's strips.
 * The cuts do not depend on the machine, so any machine can resume a run. There are none if the band misses the file.
 */
export function planShards({ axes }: Observation, settings: SearchSettings): ChannelRange[] {
  const strip = stripsOf(axes, settings.maxDrift).channels;
  const band = searchedRange(axes, settings);
  if (band.channels === 0) return [];

  const usual = clamp((band.channels * axes.rows) / WANTED_SHARDS, LEAST_SAMPLES, MOST_SAMPLES) / axes.rows;
  const size = strip * Math.ceil((settings.shardChannels ?? usual) / strip);
  const end = band.firstChannel + band.channels;
  const shards: ChannelRange[] = [];
  for (let cut = strip * Math.floor(band.firstChannel / strip); cut < end; cut += size) {
    const firstChannel = Math.max(cut, band.firstChannel);
    shards.push({ firstChannel, channels: Math.min(cut + size, end) - firstChannel });
  }
  return shards;
}
