import { join } from 'node:path';
import { faintline } from '@faintline/testing';
import { Canvas } from '../../../../tools/testing/filterbanks.ts';

it('refuses, with status 2, an --out that cannot be a folder', async () => {
  const file = await new Canvas().write();
  for (const [args, problem] of [
    [['search', file, '--out', file], `${file} is a file`],
    [['evaluate', 'radio', '--out', join(file, 'inside')], `${file} is a file`],
    [['slice', file, '--out', ''], 'it is empty'],
  ]) {
    expect(await faintline(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(`--out: ${problem}`) });
  }
});
