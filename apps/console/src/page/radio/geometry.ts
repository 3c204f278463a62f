// Places in a waterfall, in Hz from a frequency of reference, or from the predicted track when it is de-drifted.
import type { Pixels } from '@faintline/report/radio';

export interface Window {
  lowHz: number;
  highHz: number;
}

export interface Placing {
  referenceMhz: number;
  dedrift: boolean;
}

/** The predicted track, at a share of the way down. */
function trackMhz(pixels: Pixels, share: number): number {
  return pixels.track_start_mhz + share * (pixels.track_end_mhz - pixels.track_start_mhz);
}

function originMhz(pixels: Pixels, share: number, { referenceMhz, dedrift }: Placing): number {
  return dedrift ? trackMhz(pixels, share) : referenceMhz;
}

export function trackHz(pixels: Pixels, share: number, placing: Placing): number {
  return 1e6 * (trackMhz(pixels, share) - originMhz(pixels, share, placing));
}

/** The lower edge of a row's first pixel. */
function edgeHz(pixels: Pixels, row: number, placing: Placing): number {
  return 1e6 * (pixels.lowest_mhz - originMhz(pixels, (row + 0.5) / pixels.rows, placing)) - pixels.channel_hz / 2;
}

/** All that the scans hold; when de-drifted, as much around the track. */
export function wholeWindow(scans: Pixels[], placing: Placing): Window {
  if (scans.length === 0) return { lowHz: -1, highHz: 1 };
  const spanHz = (pixels: Pixels): number => pixels.channels * pixels.channel_hz;
  if (placing.dedrift) return { lowHz: -spanHz(scans[0]) / 2, highHz: spanHz(scans[0]) / 2 };
  return {
    lowHz: Math.min(...scans.map((pixels) => edgeHz(pixels, 0, placing))),
    highHz: Math.max(...scans.map((pixels) => edgeHz(pixels, 0, placing) + spanHz(pixels))),
  };
}

/** Samples on a grid of `columns` across the window. Each is the brightest that it covers, so no narrow line is lost. */
export function sampler(
  pixels: Pixels,
  { lowHz, highHz }: Window,
  columns: number,
  placing: Placing,
): (column: number, row: number) => number {
  const { channels, channel_hz, samples } = pixels;
  const step = (highHz - lowHz) / columns / channel_hz;
  const starts = Array.from({ length: pixels.rows }, (_, row) => (lowHz - edgeHz(pixels, row, placing)) / channel_hz);
  return (column, row) => {
    const first = Math.floor(starts[row] + column * step);
    const end = Math.min(channels, Math.max(first + 1, Math.floor(starts[row] + (column + 1) * step)));
    let brightest = NaN;
    for (let at = Math.max(0, first); at < end; at++)
      if (!(samples[row * channels + at] < brightest)) brightest = samples[row * channels + at];
    return brightest;
  };
}

/** Keeps the place at `share` of the way across where it is. */
export function zoomed({ lowHz, highHz }: Window, factor: number, share = 0.5): Window {
  const [fixedHz, spanHz] = [lowHz + share * (highHz - lowHz), (highHz - lowHz) / factor];
  return { lowHz: fixedHz - share * spanHz, highHz: fixedHz + (1 - share) * spanHz };
}

export function panned({ lowHz, highHz }: Window, share: number): Window {
  return { lowHz: lowHz + share * (highHz - lowHz), highHz: highHz + share * (highHz - lowHz) };
}

/** No wider than `whole`, no narrower than `leastHz`, and with its middle inside `whole`. */
export function confined(window: Window, whole: Window, leastHz: number): Window {
  const spanHz = Math.min(whole.highHz - whole.lowHz, Math.max(leastHz, window.highHz - window.lowHz));
  const middleHz = Math.min(whole.highHz, Math.max(whole.lowHz, (window.lowHz + window.highHz) / 2));
  return { lowHz: middleHz - spanHz / 2, highHz: middleHz + spanHz / 2 };
}
