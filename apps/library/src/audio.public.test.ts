import { runProgram } from '../../../tools/testing/library.ts';

it('hears loud synthetic calls, and reads each of its tables', async () => {
  const { counts, tables, truth } = await runProgram(`
    import { readFileSync } from 'node:fs';
    import { readTable } from 'faintline';
    import { detectCalls } from 'faintline/audio';
    import { synthesize } from 'faintline/synthesize';
    const scene = { kind: 'audio', recordings: 1, durationS: 20, callsPerMinute: 9, snrDb: [25, 30], species: ['orca'] };
    const { files, truth } = await synthesize(scene, 'sea');
    const { folder, counts } = await detectCalls(files, 'calls', { overlap: 0, threads: 1 });
    const tables = {};
    for (const name of ['calls', 'windows', 'presence', 'recordings', 'repeating']) tables[name] = await readTable(folder, name);
    print({ counts, tables, truth: readFileSync(truth, 'utf8') });`);
  const [startS, endS] = truth.split('\n')[1].split(',').slice(1).map(Number);
  expect(tables.calls.some((call) => call.start_s < endS && call.end_s > startS)).toBe(true);
  expect(tables.recordings).toMatchObject([{ duration_s: 20 }]);
  expect(tables.windows[0]).toHaveProperty('p_orca');
  for (const [name, rows] of Object.entries(tables)) expect(rows).toHaveLength(counts[name]);
});
