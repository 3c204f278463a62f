import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { packagePath } from '@faintline/artifacts';
import { faintline, scratchFolder } from '@faintline/testing';
import { Canvas } from '../../../../tools/testing/filterbanks.ts';

it('writes one part of a file, in another format', async () => {
  const out = scratchFolder();
  const { stdout } = await faintline([
    'slice',
    await new Canvas().write(),
    '--out',
    out,
    '--channels=1000',
    '--part=1',
    '--format=h5',
  ]);
  expect(readdirSync(out)).toEqual(['b_f1419.9989770-1419.9990000.h5']);
  expect(stdout).toMatch(/1419.998977 +1419.999000 +24 /);
});

it.each(['fil', 'h5'])(
  'explains a .%s file that outgrows what the system allows, and leaves none of it',
  async (format) => {
    const out = scratchFolder();
    const command = [
      process.execPath,
      packagePath('bin/faintline.js'),
      'slice',
      await new Canvas().write(),
      '--out',
      out,
    ];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 16; exec "$@"', 'sh', ...command, '--format', format]);
    expect([status, readdirSync(out)]).toEqual([1, []]);
    expect(String(stderr)).toMatch(`b.${format}: the file is larger than this file system or your limits allow`);
  },
);
