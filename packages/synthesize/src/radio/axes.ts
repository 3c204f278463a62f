import type { Axes } from '@faintline/artifacts/radio';
import { roundHalfEven } from './rounding.ts';

/** The high-resolution product of the Green Bank Telescope. */
export const GREEN_BANK = { channelHz: 2.7939677238464355, rowS: 18.253611008, coarseChannels: 2 ** 20 } as const;
export const FAST = { channelHz: 7.450580596923828, rowS: 10.200547328, rows: 116 } as const;

export const SECONDS_PER_DAY = 86_400;

export function frequencyOf({ lowestMhz, channelHz }: Axes, channel: number): number {
  return lowestMhz + (channel * channelHz) / 1e6;
}

/** The nearest channel, which may lie outside the band. */
export function channelOf({ lowestMhz, channelHz }: Axes, frequencyMhz: number): number {
  return roundHalfEven(((frequencyMhz - lowestMhz) * 1e6) / channelHz);
}

/** The centres of the lowest and highest channels. */
export function bandOf(axes: Axes): [number, number] {
  return [axes.lowestMhz, frequencyOf(axes, axes.channels - 1)];
}
