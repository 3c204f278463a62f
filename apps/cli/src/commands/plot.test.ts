import { readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { faintline, scratchFolder } from '@faintline/testing';
import { writeScan } from '../../../../tools/testing/campaigns.ts';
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

it('draws a track that MSWNet cut at a seam as its left and right pieces and the joined whole', async () => {
  // Channels are 1 Hz and rows 1 s: from 1419.9999 MHz the tone falls by 16 Hz, and leaves its patch half-way.
  const [data, out] = [scratchFolder(), scratchFolder()];
  await writeScan(join(data, 'scan.fil'), 0);
  const rows = [
    'Uncorrected_Frequency,DriftRate,SNR,freq_start,freq_end,freq_min,freq_max,time_start,time_end',
    '1419.999900,-0.5,20,1419.999900,1419.999892,1419.999892,1419.999950,0,16',
    '1419.999892,-0.5,19,1419.999892,1419.999884,1419.999834,1419.999892,0,16',
    '1419.999500,0.2,30,1419.999500,1419.999503,1419.999450,1419.999550,0,16',
  ];
  writeFileSync(join(data, 'scan.csv'), `${rows.join('\n')}\n`);
  const args = ['plot', join(data, 'scan.csv'), '--stitches', '--format', 'svg', '--out', out, '--json'];
  const { files, warnings } = JSON.parse((await faintline(args)).stdout);
  expect({ files, warnings }).toEqual({ files: [join(out, 'stitch_scan_1419.999900.svg')], warnings: [] });
  const svg = readFileSync(files[0], 'utf8');
  expect(svg).toMatch(/-1\.0000 Hz\/s.*Left: -0\.5000 Hz\/s, SNR 19\.0.*Right: -0\.5000 Hz\/s, SNR 20\.0.*Joined/);
  // Three waterfalls and the colour bar.
  expect(svg.match(/<image/g)).toHaveLength(4);
});
