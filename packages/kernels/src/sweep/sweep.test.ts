import { measureTrack } from '@faintline/spectrogram';
import fc from 'fast-check';
import { Random } from '../random/index.ts';
import { Sweep } from './index.ts';
import { treePath } from './tree.ts';

function noisySweep(rows, fileChannels, maxSlopes, seed) {
  const sweep = new Sweep({
    rows,
    channels: 32 * Math.ceil((fileChannels + 16) / 32),
    maxSlopes,
    fileChannels,
    leastRows: 2,
  });
  sweep.band.firstChannel = -8;
  const random = new Random(seed);
  for (let row = 0; row < rows; row++)
    random.fillNormal(sweep.band.samples.subarray(row * sweep.band.stride + 8).subarray(0, fileChannels), 0, 1);
  sweep.update();
  return sweep;
}

/** The best line through a position, by plain sums over the samples. */
function plainBest({ band }, { width, step, tree }, position, fileChannels) {
  const { rows, samples, stride } = band;
  let best = 0;
  for (let drift = -(tree.roots >> 1); drift <= tree.roots >> 1; drift++) {
    const start = position - (drift >> 1);
    let sum = 0;
    let inside = 0;
    treePath(drift, rows).forEach((shift, row) => {
      for (let column = (start + shift) * step; column < (start + shift) * step + width; column++) {
        if (column >= 0 && column < band.channels) sum += samples[row * stride + column];
      }
      const centre = (start + (drift * row) / (rows - 1)) * step + (width - 1) / 2 + band.firstChannel;
      if (centre >= -0.5 && centre <= fileChannels - 0.5) inside++;
    });
    best = Math.max(best, inside === 0 ? 0 : sum / Math.sqrt(width * Math.max(2, inside)));
  }
  return best;
}

it('finds the same best line as plain sums, for any rows, drifts and widths, across tiles and band edges', () => {
  const shapes = [
    fc.integer({ min: 2, max: 70 }),
    fc.integer({ min: 20, max: 600 }),
    fc.double({ min: 0, max: 3, noNaN: true }),
    fc.nat(),
  ];
  fc.assert(
    fc.property(...shapes, (rows, fileChannels, slope, seed) => {
      const sweep = noisySweep(rows, fileChannels, [slope, slope, 2 * slope, 4 * slope], seed);
      const random = new Random(seed);
      for (const level of sweep.levels) {
        const found = new Map();
        sweep.scan(level, -40, level.count + 40, 0.001, (position, snr) => found.set(position, snr));
        const margin = (tree) => (tree.roots >> 2) + 8 / level.step + 2;
        for (let trial = 0; trial < 6; trial++) {
          const position = random.integer(0, Math.ceil(fileChannels / level.step));
          const expected = plainBest(sweep, level, position, fileChannels);
          // A line that grazes the band's edge may be counted a row longer or shorter.
          const inner = position > margin(level.tree) && position < fileChannels / level.step - margin(level.tree);
          expect(Math.abs((found.get(position) ?? 0) - expected)).toBeLessThan(inner ? 2e-3 : 0.25 * expected + 0.5);
        }
      }
    }),
    { numRuns: 40 },
  );
});

it('keeps every path within half a position a tree level of the straight line', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 1000 }), fc.integer({ min: -3000, max: 3000 }), (rows, drift) => {
      const errors = treePath(drift, rows).map((shift, row) => Math.abs(shift - (drift * row) / (rows - 1)));
      expect(errors).toHaveLength(rows);
      expect(Math.max(...errors)).toBeLessThanOrEqual(0.5 * Math.ceil(Math.log2(rows) / 2) + 1e-9);
    }),
  );
});

it('scores a track as the plain matched filter does', () => {
  const sweep = noisySweep(16, 600, [1], 5);
  sweep.band.samples.fill(0, 290, 310);
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const tracks = fc.record({
    channel: between(200, 400),
    slope: between(-30, 30),
    bow: between(-12, 12),
    width: between(1, 40),
    smear: between(0, 1),
  });
  fc.assert(
    fc.property(tracks, (track) => expect(sweep.score(track)).toBeCloseTo(measureTrack(sweep.band, track).snr, 3)),
  );
});

it('gives the same sums after a partial update as after a whole one', () => {
  const sweep = noisySweep(5, 500, [1, 2, 4, 8], 9);
  sweep.band.samples.fill(9, 108, 131);
  const peaks = () => sweep.levels.flatMap((level) => sweep.peaks(level, 0, level.count, 2).map(({ snr }) => snr));
  sweep.update(100, 123);
  const partial = peaks();
  sweep.update();
  expect(partial).toEqual(peaks());
});
