import { appendFileSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from '@faintline/testing';
import { writeScans } from '../../../../tools/testing/campaigns.ts';
import { makeCampaign } from '../campaign.ts';
import { previewRun } from '../preview.ts';

it('on a schedule leaves out a file of a stated group that is still being written', async () => {
  const data = await writeScans(scratchFolder(), 3);
  const [on, off, slow] = [0, 1, 2].map((index) => join(data, `scan${index}.fil`));
  for (const path of [on, off]) utimesSync(path, 1e9, 1e9);
  const campaign = await makeCampaign({ groups: [{ on, off: [off, slow] }], search: { detector: 'dedoppler' } });
  const record = { campaign, resources: {}, schedule: { name: 'nightly', settleSeconds: 2, cluster: null } };
  const write = () => appendFileSync(slow, '\0');
  const writer = setInterval(write, 20);
  write();
  const { groups, skipped } = await previewRun(scratchFolder(), record, new AbortController()).finally(() =>
    clearInterval(writer),
  );
  expect(groups.map(({ files }) => files.map(({ path }) => basename(path)))).toEqual([['scan0.fil', 'scan1.fil']]);
  expect(skipped).toEqual([{ file: slow, reason: 'it is still being written' }]);
});
