import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readManifest } from '@faintline/artifacts/run';
import { describeShared, faintline, scratchFolder, sharedData } from '@faintline/testing';
import { hitsIn, isAlive, serverOf, writeScans } from '../../../../tools/testing/campaigns.ts';

const home = scratchFolder();
const env = { FAINTLINE_HOME: home };

it('runs two campaigns at once, each with the results of `search`, and leaves no server behind', async () => {
  const [good, mixed] = [await writeScans(scratchFolder(), 3), await writeScans(scratchFolder(), 1)];
  writeFileSync(join(mixed, 'empty.h5'), '');
  const [first, second, plain] = [scratchFolder(), scratchFolder(), scratchFolder()];
  const finished = await Promise.all([
    faintline(['run', good, '--out', first], { env }),
    faintline(['run', mixed, '--out', second], { env }),
    faintline(['search', good, '--out', plain, '--threads', '1'], { env }),
  ]);
  expect(finished).toMatchObject([{ status: 0 }, { status: 3 }, { status: 0 }]);
  expect(isAlive(serverOf(home).pid)).toBe(false);
  expect(await hitsIn(first)).toHaveLength(3);
  expect(readFileSync(join(first, 'hits.csv'), 'utf8')).toBe(readFileSync(join(plain, 'hits.csv'), 'utf8'));
  expect(await readManifest(second)).toMatchObject({
    counts: { hits: 1 },
    failures: [{ file: join(mixed, 'empty.h5') }],
  });
});

it("takes the veto's flags", async () => {
  const data = await writeScans(scratchFolder(), 2);
  const { stdout } = await faintline(['run', data, '--dry-run', '--layout', 'cadence', '--json'], { env });
  expect(JSON.parse(stdout).groups).toMatchObject([{ spec: { observations: [{ role: 'on' }, { role: 'off' }] } }]);
});

it("lays the filter's flags over the campaign's, apart from the search's of the same name", async () => {
  const [data, out] = [await writeScans(scratchFolder(), 2), scratchFolder()];
  const campaign = join(data, 'campaign.yaml');
  writeFileSync(campaign, 'inputs: ["*.fil"]\nfilter: {maxSnr: 1e6}');
  const flags = ['--groups', 'scan1', '--filter-max-drift', '0.5'];
  expect(await faintline(['run', campaign, '--out', out, ...flags], { env })).toMatchObject({ status: 0 });
  // Both tones drift by 1 Hz/s.
  const rules = [
    { rule: 'groups', removed: 1 },
    { rule: 'maxSnr', removed: 0 },
    { rule: 'maxDrift', removed: 1 },
  ];
  expect(await readManifest(out)).toMatchObject({ counts: { hits: 2, events: 0 }, results: { filter: { rules } } });
});

it('gives status 2 and the cause when no file can be read', async () => {
  const data = scratchFolder();
  writeFileSync(join(data, 'empty.fil'), '');
  expect(await faintline(['run', data, '--out', scratchFolder()], { env })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/empty\.fil: .*empty/),
  });
});

describeShared('on real Green Bank samples', () => {
  const VOYAGER = {
    'carrier.fil': [8419.297028, -0.3776],
    'upper_sideband_a.fil': [8419.319684, -0.3674],
    'upper_sideband_b.fil': [8419.319368, -0.398],
    'lower_sideband_a.fil': [8419.274693, -0.3878],
    'lower_sideband_b.fil': [8419.274374, -0.398],
  };
  const CHANNEL_MHZ = 2.7939677e-6;

  it('finds each Voyager 1 signal as the strongest of its file, in either format, and nothing in noise', async () => {
    const [out, copies] = [scratchFolder(), scratchFolder()];
    const finished = await Promise.all([
      faintline(['run', sharedData('radio/voyager'), sharedData('radio/gbt_noise.fil'), '--out', out], { env }),
      faintline(['run', sharedData('radio/h5'), '--out', copies], { env }),
    ]);
    expect(finished).toMatchObject([{ status: 0 }, { status: 0 }]);
    const hits = await hitsIn(out);
    const inFile = (name) => hits.filter(({ file }) => basename(file) === name);
    for (const [name, [frequencyMhz, driftHzPerS]] of Object.entries(VOYAGER)) {
      const [strongest] = inFile(name);
      expect(Math.abs(strongest.frequency_mhz - frequencyMhz)).toBeLessThan(2 * CHANNEL_MHZ);
      expect(Math.abs(strongest.drift_hz_s - driftHzPerS)).toBeLessThan(0.02);
    }
    expect((await readManifest(out)).inputs).toHaveLength(6);
    expect(inFile('gbt_noise.fil')).toEqual([]);
    const measured = ({ frequency_mhz, drift_hz_s, snr }) => [frequency_mhz, drift_hz_s, snr];
    expect((await hitsIn(copies)).map(measured)).toEqual(inFile('carrier.fil').map(measured));
  });
});
