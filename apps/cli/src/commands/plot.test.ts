import { readdirSync, readFileSync, renameSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { faintline, scratchFolder } from '@faintline/testing';
import { SIGNAL, writeJudgedRun } from '../../../../tools/testing/judged-run.ts';

it("writes a run's plots into its folder, with an index", async () => {
  const { folder } = await writeJudgedRun();
  expect((await faintline(['plot', folder])).status).toBe(0);
  const plots = join(folder, 'plots');
  const images = ['candidate_scan1_1', 'drift_and_snr', 'frequency', 'funnel', 'scatter'].map((name) => `${name}.png`);
  expect(readdirSync(plots).sort()).toEqual([...images, 'plots.csv'].sort());
  for (const image of images) expect(readFileSync(join(plots, image)).toString('latin1', 1, 4)).toBe('PNG');
  expect(readFileSync(join(plots, 'plots.csv'), 'utf8')).toContain('candidate_scan1_1.png,scan1:1,A,A,');
});

it('says when the observations have moved or are damaged, and finds them where it is told', async () => {
  const { folder, data } = await writeJudgedRun({ scans: 2 });
  const moved = join(scratchFolder(), 'moved');
  renameSync(data, moved);
  const plot = (...flags) =>
    faintline(['plot', join(folder, 'hits.csv'), '--out', scratchFolder(), '--format', 'svg', ...flags]);
  expect((await plot()).stderr).toContain('--observations');
  const { files } = JSON.parse((await plot('--observations', moved, '--no-track', '--json')).stdout);
  const waterfall = readFileSync(
    files.find((file) => file.endsWith('hit_scan1_1.svg')),
    'utf8',
  );
  expect([waterfall.includes('<image'), waterfall.includes('dash')]).toEqual([true, false]);
  truncateSync(join(moved, 'scan1.fil'), 60);
  expect(await plot('--observations', moved)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('scan1.fil'),
  });
});

it('draws one frequency in every scan, and refuses one that no scan covers, or an unknown event', async () => {
  const { folder } = await writeJudgedRun();
  const plot = (...flags) => faintline(['plot', folder, '--format', 'svg', '--json', ...flags]);
  const { files } = JSON.parse((await plot('--frequency', SIGNAL.frequencyMhz.toFixed(4))).stdout);
  const [hits, scans] = files.map((file) => readFileSync(file, 'utf8'));
  expect(hits).toContain('1 of 2 targets');
  expect(scans.match(/>scan\d</g)).toEqual(['>scan1<', '>scan2<', '>scan3<', '>scan4<']);
  expect(await plot('--frequency', '1500')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no scan covers'),
  });
  expect(await plot('--events', 'scan9:1')).toMatchObject({ status: 2, stderr: expect.stringContaining('"scan9:1"') });
});
