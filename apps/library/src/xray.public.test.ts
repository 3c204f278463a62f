import { runProgram } from '../../../tools/testing/library.ts';

it("finds a mock galaxy's two cavities, with that image's own distance", async () => {
  const { counts, cavities } = await runProgram(`
    import { readTable } from 'faintline';
    import { synthesize } from 'faintline/synthesize';
    import { findCavities } from 'faintline/xray';
    const gas = [{ amplitude: 30, coreRadius: 10, beta: 0.5 }];
    const cavities = [30, 210].map((angleDeg) => ({ distance: 18, angleDeg, radius: 11 }));
    const { files } = await synthesize({ kind: 'xray', galaxies: { mock: { size: 128, gas, cavities } } }, 'sky');
    const options = { scales: [1], draws: 0, threads: 1, galaxies: { mock: { distance: 20 } } };
    const { folder, counts } = await findCavities(files, 'found', options);
    print({ counts, cavities: await readTable(folder, 'cavities') });`);
  expect(counts).toEqual({ cavities: 2, cavities_by_scale: 2 });
  for (const { offset_arcsec, offset_kpc } of cavities) {
    expect(Math.abs(offset_arcsec / 0.492 - 18)).toBeLessThan(4);
    expect(offset_kpc / offset_arcsec).toBeCloseTo(20_000 / 206_265, 3);
  }
});
