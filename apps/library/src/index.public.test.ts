import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '@faintline/artifacts';
import { scratchFolder } from '@faintline/testing';
import { runProgram } from '../../../tools/testing/library.ts';
import { synthesize } from './synthesize.public.ts';

it('has an export in package.json for each entry', () => {
  const names = readdirSync(packagePath('apps/library/src')).flatMap(
    (file) => /^(\w+)\.public\.ts$/.exec(file)?.[1] ?? [],
  );
  const entries = names.map((name) => [
    name === 'index' ? '.' : `./${name}`,
    { types: `./dist/types/${name}.d.ts`, default: `./dist/js/library/${name}.js` },
  ]);
  expect(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).exports).toEqual({
    ...Object.fromEntries(entries),
    './package.json': './package.json',
  });
});

it('runs a campaign with and without Temporal, and then lets the process end', async () => {
  const folder = scratchFolder();
  const signals = [{ frequencyMhz: 1420.002, driftHzPerS: 0.1, snr: 30 }];
  await synthesize(
    { grid: { channels: 4096, fch1Mhz: 1420.01 }, cadence: { order: 'AB' }, signals },
    join(folder, 'scans'),
  );
  writeFileSync(join(folder, 'campaign.yaml'), 'inputs: [scans]\nsearch: { detector: dedoppler }\n');
  const counts = await runProgram(
    `import { runCampaign } from 'faintline';
    const durable = await runCampaign('campaign.yaml', 'durable', { threads: 1 });
    const keys = { inputs: ['scans'], search: { detector: 'dedoppler' } };
    const local = await runCampaign(keys, 'local', { threads: 1, server: false });
    print([durable.counts, local.counts]);`,
    folder,
  );
  expect(counts).toMatchObject(Array(2).fill({ hits: 1, candidates: 1 }));
  const hasHistory = (run) => readdirSync(join(folder, run), { recursive: true }).some((path) => /histor/.test(path));
  expect(['durable', 'local'].map(hasHistory)).toEqual([true, false]);
});
