import { faintline, scratchFolder } from '@faintline/testing';
import { hitsIn } from '../../../../tools/testing/campaigns.ts';

it('synthesizes a cadence, and runs it as one group', async () => {
  const out = scratchFolder();
  const { status, stdout } = await faintline(['demo', '--out', out]);
  expect(status).toBe(0);
  expect(stdout).toContain('Searched 6 observations in 1 group.');
  expect(new Set((await hitsIn(out)).map(({ file }) => file)).size).toBe(6);
});
