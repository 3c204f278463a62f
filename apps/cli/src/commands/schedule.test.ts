import { appendFileSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest } from '@faintline/artifacts/run';
import { faintline, scratchFolder } from '@faintline/testing';
import { hitsIn, until, writeScan } from '../../../../tools/testing/campaigns.ts';
import { searchedShards, startService, stepsOf, untilState } from '../../../../tools/testing/operating.ts';

const env = { FAINTLINE_HOME: scratchFolder() };
const root = scratchFolder();
const [inbox, campaign] = [join(root, 'inbox'), join(root, 'campaign.yaml')];
let serve;

const schedule = (...args) => faintline(['schedule', ...args], { env });
const stemsIn = async (out) => (await hitsIn(out)).map(({ hit_id }) => hit_id.split(':')[0]).sort();

beforeAll(async () => {
  mkdirSync(inbox);
  writeFileSync(campaign, 'inputs: [inbox]');
  serve = await startService(['serve', '--port', '0'], env);
});
afterAll(async () => {
  serve.child.kill('SIGINT');
  expect(await serve.finished).toMatchObject({ status: 0 });
});

it('adds each new file to one catalogue, searches nothing twice, and keeps the hits of files that are gone', async () => {
  const out = scratchFolder();
  const holds = (...stems) => until(`the catalogue holds ${stems}`, async () => `${await stemsIn(out)}` === `${stems}`);
  await writeScan(join(inbox, 'monday/a.fil'), 0);
  expect(await schedule('create', 'nightly', campaign, '--out', out, '--every', '2s', '--settle', '1s')).toMatchObject({
    status: 0,
  });
  await holds('a');
  const first = searchedShards(out);
  await writeScan(join(inbox, 'monday/b.fil'), 1);
  await holds('a', 'b');
  rmSync(join(inbox, 'monday/a.fil'));
  await writeScan(join(inbox, 'tuesday/a.fil'), 2);
  await holds('a', 'a_2', 'b');

  await schedule('pause', 'nightly');
  expect(JSON.parse((await schedule('list', '--json')).stdout)).toMatchObject([
    { name: 'nightly', folder: out, paused: true },
  ]);
  await untilState(out, 'done');
  expect(searchedShards(out)).toMatchObject(first);
  const steps = await stepsOf(out, env);
  expect(steps.filter(({ type }) => type === 'infer')).toHaveLength(3);
  expect(await faintline(['run', inbox, '--out', out], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the schedule nightly writes here'),
  });
  expect(await schedule('delete', 'nightly')).toMatchObject({ status: 0 });
  expect((await schedule('list')).stdout).toBe('No schedules.\n');
});

it('leaves a file that is still being written for the next firing', async () => {
  const [out, slow] = [scratchFolder(), join(inbox, 'slow.fil')];
  const bytes = readFileSync(await writeScan(slow, 3));
  let written = bytes.length >> 1;
  writeFileSync(slow, bytes.subarray(0, written));
  await schedule('create', 'yearly', campaign, '--out', out, '--cron', '0 0 29 2 *', '--settle', '4s');
  const writer = setInterval(() => appendFileSync(slow, bytes.subarray(written, ++written)), 50);
  await schedule('trigger', 'yearly');
  await untilState(out, 'done').finally(() => clearInterval(writer));
  expect(await readManifest(out)).toMatchObject({ skipped: [{ file: slow, reason: 'it is still being written' }] });

  writeFileSync(slow, bytes);
  utimesSync(slow, 1e9, 1e9);
  await schedule('trigger', 'yearly');
  await until('it is searched', async () => (await stemsIn(out)).includes('slow'));
});

it('refuses a bad time or name', async () => {
  const create = (...args) => schedule('create', 'odd', campaign, '--out', scratchFolder(), ...args);
  expect(await Promise.all([create('--cron', 'at dawn'), create(), schedule('trigger', 'odd')])).toMatchObject([
    { status: 2, stderr: expect.stringMatching(/^--cron: /) },
    { status: 2, stderr: expect.stringContaining('say when it fires') },
    { status: 2, stderr: expect.stringContaining('there is no schedule of this name') },
  ]);
});

it("tells where Temporal's web UI is", async () => {
  const namespaces = await fetch(new URL('/api/v1/namespaces', `${serve.said.temporalUrl}`));
  expect(await namespaces.text()).toContain('temporal-system');
});
