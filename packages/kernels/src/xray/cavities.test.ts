import { discs } from '../../../../tools/testing/galaxies.ts';
import { calibrate, cubeOf, decompose, gradeMock, summariseGrades, sumOf, volumeOf } from './index.ts';

const sphere = (radius) => (4 / 3) * Math.PI * radius ** 3;
const pixelsOf = (map) => [...map.keys()].filter((pixel) => map[pixel] > 0);
const truthOf = (circle) => ({ pixels: pixelsOf(discs(circle)), volume: sphere(circle.radius) });

it('keeps a blob only if it passes the second threshold and is no speck', () => {
  const scores = discs(
    { x: 20, y: 20, radius: 6, score: 0.9 },
    { x: 60, y: 20, radius: 9, score: 0.5 },
    { x: 90, y: 90, radius: 1.5 },
  );
  // 113 points of the lattice lie within 6 of one of them.
  expect(decompose(scores, [0.4, 0.6])).toMatchObject([{ area: expect.closeTo(0.9 * 113, 3) }]);
  expect(decompose(scores, [0.4, 0.45])).toHaveLength(2);
});

it('does not join the two sides of a map', () => {
  expect(decompose(discs({ x: 0, y: 50, radius: 6 }, { x: 127, y: 50, radius: 6 }), [0.4, 0.6])).toHaveLength(2);
});

it.each([0, 37, 90, 225])('measures a disc at %i° as a sphere, and builds it where it lies', (degrees) => {
  const [x, y] = [Math.cos, Math.sin].map((part) => 63.5 + 35 * part((degrees * Math.PI) / 180));
  const scores = discs({ x, y, radius: 25 });
  const cube = cubeOf(scores, pixelsOf(scores));
  for (const volume of [volumeOf(scores, pixelsOf(scores)), sumOf(cube)]) {
    expect(Math.abs(Math.cbrt(volume / sphere(1)) - 25)).toBeLessThan(0.25);
  }
  const voxel = (depth) => cube[(depth * 128 + Math.round(y)) * 128 + Math.round(x)];
  expect([30, 42, 85, 97].map(voxel)).toEqual([0, 1, 1, 0]);
});

it('counts neither a stray blob nor one that covers everything as a find', () => {
  const [left, right] = [30, 97].map((x) => ({ x, y: 64, radius: 12 }));
  const cavities = [left, right].map(truthOf);
  const grade = (...circles) => gradeMock({ cavities, scores: discs(...circles) }, [0.4, 0.6]);
  expect(grade(left, { x: 64, y: 110, radius: 8 })).toMatchObject({ found: 1, falseAlarms: 1 });
  expect(grade({ x: 64, y: 64, radius: 60 })).toMatchObject({ found: 0, falseAlarms: 1, volumeError: null });
});

it('calibrates to the false-alarm rate asked for, and to the outline that gives the true volume', () => {
  const circle = { x: 95, y: 64, radius: 20 };
  const rings = Array.from({ length: 20 }, (_, ring) => ({ ...circle, radius: 15.5 + ring / 2, score: 1 - ring / 20 }));
  const empty = Array.from({ length: 40 }, (_, at) => ({
    cavities: [],
    scores: discs({ ...circle, score: 0.99 - at / 100 }),
  }));
  const mocks = [{ cavities: [truthOf(circle)], scores: discs(...rings) }, ...empty];
  const thresholds = calibrate(mocks, 0.05);
  expect(thresholds[1]).toBeCloseTo(0.97, 5);
  const rates = summariseGrades(mocks.map((mock) => gradeMock(mock, thresholds)));
  expect(rates).toMatchObject({ truePositiveRate: 1, falsePositiveRate: 0.05 });
  expect(rates.volumeError).toBeLessThan(0.08);
});
