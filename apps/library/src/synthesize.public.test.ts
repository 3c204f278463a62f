import { scratchFolder } from '@faintline/testing';
import { measureNoise, synthesize, trainingSamples } from './synthesize.public.ts';

it('draws the same training sample from the same seed', async () => {
  const first = async (seed) => (await trainingSamples({ seed, rows: 8, channels: 64 }).next()).value.noisy;
  expect(await first(1)).toHaveLength(8 * 64);
  expect(await first(1)).toEqual(await first(1));
  expect(await first(1)).not.toEqual(await first(2));
});

it('refuses an unknown kind of scene, and an unknown option', async () => {
  await expect(synthesize({ kind: 'optical' }, scratchFolder())).rejects.toThrow('one of radio, audio, xray');
  await expect(synthesize({}, scratchFolder(), { sead: 1 })).rejects.toThrow('Did you mean "seed"?');
});

it.each([undefined, '', { out: 'scans' }])('refuses %j as a folder', async (folder) => {
  await expect(synthesize({ grid: { channels: 64 } }, folder)).rejects.toThrow('folder: it must be a path');
});

it('measures the noise of one file, and refuses an unknown option', async () => {
  const scene = { grid: { channels: 1024 }, format: 'fil', noise: { kind: 'gaussian', mean: 10, deviation: 1 } };
  const [file] = (await synthesize(scene, scratchFolder())).files;
  expect(await measureNoise(file)).toMatchObject([{ mean: expect.closeTo(10, 1), deviation: expect.closeTo(1, 1) }]);
  await expect(measureNoise(file, { window: 4 })).rejects.toThrow('Did you mean "windows"?');
});
