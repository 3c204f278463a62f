import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@faintline/testing';
import { runProgram } from '../../../tools/testing/library.ts';
import { InputError, readTable, streamTable } from './index.public.ts';
import { filter, readHits, search, stitch, veto } from './radio.public.ts';
import { synthesize } from './synthesize.public.ts';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const near = (mhz) => expect.closeTo(mhz, 4);
let searched;

beforeAll(async () => {
  await synthesize(
    {
      grid: { channels: 4096, fch1Mhz: 1420.01 },
      cadence: { order: 'ABAC' },
      signals: [{ frequencyMhz: 1420.002, driftHzPerS: 0.01, snr: 30 }],
      interference: [{ kind: 'line', frequencyMhz: 1420.006, snr: 100 }],
    },
    at('scans'),
  );
  writeFileSync(at('empty.h5'), '');
  searched = await runProgram(
    `import { search, veto } from 'faintline/radio';
    let last;
    const progress = (done, total) => (last = done / total);
    const results = await search(['scans', 'empty.h5'], 'hits', { maxDrift: 1, threads: 1, progress });
    print({ ...results, last, vetoed: await veto('hits', 'verdicts', { threads: 1 }) });`,
    folder,
  );
});

it('finds the interference in four scans and the signal in two, and lists the file that failed', async () => {
  expect(searched).toMatchObject({ counts: { hits: 6 }, last: 1, failures: [{ file: at('empty.h5') }] });
  const hits = await readTable(searched.folder, 'hits');
  expect(hits.map((hit) => hit.frequency_mhz)).toEqual([
    ...Array(4).fill(near(1420.006)),
    near(1420.002),
    near(1420.002),
  ]);
});

it('keeps the signal and vetoes the interference, on the samples', async () => {
  expect(searched.vetoed.counts).toEqual({ hits: 6, events: 2, candidates: 1, evidence: 2 * 4 });
  expect(await readTable(at('verdicts'), 'candidates')).toMatchObject([{ frequency_mhz: near(1420.002), on_count: 2 }]);
  const trials = [];
  for await (const row of streamTable(at('verdicts'), 'evidence')) trials.push(row.trials);
  expect(trials).toHaveLength(2 * 4);
  expect(trials.some((count) => count !== null)).toBe(true);
});

it("reads turboSETI's tables, and hands each stage's folder to the next", async () => {
  expect((await readHits(at('hits/dat'))).hits).toHaveLength(6);
  expect((await stitch(at('hits/dat/*.dat'), at('whole'))).counts).toEqual({ hits: 6 });
  const kept = await filter(at('whole'), at('kept'), { maxSnr: 60, minDrift: undefined });
  expect(kept).toMatchObject({ counts: { hits: 2 }, failures: [] });
  expect((await veto(kept.folder, at('judged'))).counts).toEqual({ hits: 2, events: 1, candidates: 1, evidence: 4 });
});

it('judges only the hits that pass a filter, and warns of a group that is not there', async () => {
  const options = { tablesOnly: true, filter: { minSnr: 60 } };
  expect((await veto(at('hits'), at('strong'), options)).counts).toMatchObject({ events: 1, candidates: 0 });
  const { warnings } = await filter(at('hits'), at('none'), { groups: ['nowhere'] });
  expect(warnings).toContainEqual(expect.stringContaining('there is no group "nowhere"'));
});

it('will not write over a run', async () => {
  await expect(filter(at('hits'), at('hits'))).rejects.toThrow('this folder holds a run');
});

it.each([
  [[at('scans'), at('no'), { maxdrift: 2 }], 'Did you mean "maxDrift"?'],
  [[at('scans'), at('no'), { thread: 2 }], 'Did you mean "threads"?'],
  [[at('scans'), at('no'), { minDrift: 2, maxDrift: 1 }], 'minDrift: must not exceed'],
  [[at('scans'), { out: at('no') }], 'folder: it must be a path'],
  [[at('scans'), at('no'), { threads: 1e6 }], 'threads: expected number to be <=1024'],
  [[[], at('no')], 'inputs: the list is empty'],
])('refuses the arguments %j before any work', async (args, message) => {
  const error = await search(...args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(existsSync(at('no'))).toBe(false);
});

it('rejects where every input fails, where it is stopped, and where its progress callback throws', async () => {
  const errors = await runProgram(
    `import { InputError } from 'faintline';
    import { search } from 'faintline/radio';
    const options = { detector: 'dedoppler', threads: 1 };
    const stop = new AbortController();
    const stopped = search('scans', 'stopped', { ...options, signal: stop.signal }).catch((error) => error);
    setImmediate(() => stop.abort(new Error('enough')));
    const fail = () => { throw new Error('my own'); };
    const errors = [
      await stopped,
      await search('scans', 'stopped', { ...options, progress: fail }).catch((error) => error),
      await search('empty.h5', 'failed', options).catch((error) => error),
    ];
    print(errors.map((error) => [error instanceof InputError, error.message]));`,
    folder,
  );
  expect(errors).toEqual([
    [false, 'enough'],
    [false, 'my own'],
    [true, expect.stringMatching(/^[^:]*empty\.h5: the file is empty/)],
  ]);
});

it('names the tables that a folder has, when asked for another', async () => {
  await expect(readTable(at('hits'), 'candidates')).rejects.toThrow('no table "candidates" here. It has hits.');
  await expect(readTable(at('hits/hits.csv'))).rejects.toThrow("a folder of results and a table's name");
});
