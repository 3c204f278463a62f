import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeShared, faintline, scratchFolder, sharedData } from '@faintline/testing';
import { writeJudgedRun } from '../../../../tools/testing/judged-run.ts';

it("counts MSWNet's tables by its thresholds, and goes on past one that is missing", async () => {
  const folder = scratchFolder();
  const header = 'DriftRate,SNR,Uncorrected_Frequency,confidence,gSNR\n';
  writeFileSync(join(folder, 'star_M01.csv'), `${header}0,10,1400,0.9,2000\n0.5,9,1410,0.95,2500\n`);
  writeFileSync(join(folder, 'star_M02.csv'), `${header}-0.2,30,1420,0.5,3000\n0.001,50,1430,0.99,100\n`);
  const { status, stdout, stderr } = await faintline(['stats', folder, join(folder, 'lost.csv'), '--json']);
  expect([status, stderr]).toEqual([3, expect.stringContaining('lost.csv')]);
  expect(JSON.parse(stdout).groups).toEqual([
    {
      group: 'star',
      scans: 2,
      hits: 4,
      lowestMhz: 1400,
      highestMhz: 1430,
      medianSnr: 20,
      highestSnr: 50,
      stationary: 2,
      reaching: { snr: 3, gsnr: 3, confidence: 3, all: 1 },
      verdicts: null,
    },
  ]);
});

it("prints a run's verdicts, and no column for what no network measured", async () => {
  const { stdout } = await faintline(['stats', (await writeJudgedRun()).folder]);
  expect(stdout).toMatch(/^A +4 +2 /m);
  expect(stdout).toContain('1 candidate, 0 transient');
  expect(stdout).not.toContain('gSNR');
});

describeShared("turboSETI's tables", () => {
  it('are one cadence of six scans', async () => {
    const { stdout } = await faintline(['stats', sharedData('radio/dat/hip99427'), '--json']);
    expect(JSON.parse(stdout).groups.map(({ scans }) => scans)).toEqual([6]);
  });
});
