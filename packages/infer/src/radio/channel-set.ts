import type { Interval } from './found.ts';

/** Channels, kept in bins of a fixed size, so that an interval counts as a little wider than it is. */
export class ChannelSet {
  private readonly bins = new Set<number>();

  constructor(private readonly binChannels: number) {}

  get any(): boolean {
    return this.bins.size > 0;
  }

  add({ first, end }: Interval): void {
    for (let bin = Math.floor(first / this.binChannels); bin * this.binChannels < end; bin++) this.bins.add(bin);
  }

  meets({ first, end }: Interval): boolean {
    for (let bin = Math.floor(first / this.binChannels); bin * this.binChannels < end; bin++) {
      if (this.bins.has(bin)) return true;
    }
    return false;
  }
}
