import { scratchFolder } from '@faintline/testing';
import { synthesize, trainingSamples } from './synthesize.public.ts';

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
