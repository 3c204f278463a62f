import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { packagePath } from '@faintline/artifacts';
import { Worker } from '@temporalio/worker';
import { installRuntime } from './runtime.ts';
import { workflowBundlePath } from './worker.ts';

const FOLDER = 'apps/worker/histories';
const options = { workflowBundle: { codePath: workflowBundlePath() } };
const textOf = (name) => String(gunzipSync(readFileSync(packagePath(FOLDER, name))));

async function refusalsOf(texts) {
  const histories = texts.map((text) => JSON.parse(text));
  const named = histories.map((history) => ({
    history,
    workflowId: history.events[0].workflowExecutionStartedEventAttributes.workflowId,
  }));
  const refusals = [];
  for await (const { workflowId, error } of Worker.runReplayHistories(options, named)) {
    refusals.push(error && `${workflowId}: ${error.message}`);
  }
  return refusals;
}

beforeAll(() => installRuntime({}));

// A failure here means that runs in flight would break. Put the change behind Temporal's `patched`; keep the recordings.
it('replays the histories that every earlier version recorded', async () => {
  const names = readdirSync(packagePath(FOLDER), { recursive: true }).filter((name) => name.endsWith('.json.gz'));
  const texts = names.map(textOf);
  const types = texts.map((text) => /"workflowType":\{"name":"(\w+)"/.exec(text)[1]);
  expect(types).toEqual(expect.arrayContaining(['campaign', 'group', 'delivery', 'batch']));
  expect(await refusalsOf(texts)).toEqual(names.map(() => undefined));
});

it('notices a history whose stages came in another order', async () => {
  const swapped = textOf('0.1.0/radio.1-plain.json.gz').replace('{"name":"stitch"}', '{"name":"filter"}');
  expect(await refusalsOf([swapped])).toEqual([expect.stringMatching(/nondeterminism/i)]);
});
