// Times the table formats on hits, and checks that pyarrow reads the catalogue. Options: --hits N --tables N
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { packagePath } from '@faintline/artifacts';
import { Hits, type Hit } from '@faintline/artifacts/radio';
import {
  columnsOf,
  mergeSorted,
  readBatches,
  readCatalogue,
  writeArrow,
  writeCatalogue,
} from '@faintline/artifacts/tables';
import { checkTarget, describeMachine, emptyFolder, timeProcess } from './measure.ts';
import { pythonWith, RADIO_PEERS } from './python.ts';

const { values } = parseArgs({
  options: { hits: { type: 'string', default: '1000000' }, tables: { type: 'string', default: '2000' } },
});
const [hits, tables] = [Number(values.hits), Number(values.tables)];
const folder = emptyFolder('tables');

function hitAt(rank: number): Hit {
  const scan = rank % 6;
  return {
    hit_id: `scan_${scan}:${rank}`,
    file: `/data/observations/blc00_guppi_57650_67573_scan_${scan}.h5`,
    target: scan % 2 ? 'α Centauri' : 'HIP 17147',
    group: 'cadence',
    beam: rank % 5 ? rank % 19 : null,
    start_mjd: 57650.782095 + scan / 300,
    frequency_mhz: 1500 + 400 * Math.sin(rank),
    drift_hz_s: Math.cos(rank) ** 9,
    snr: 10 + 1e6 / (rank + 1),
    width_hz: 3 + Math.sin(3 * rank),
    curvature_hz_s2: 0,
    time_start_s: 0,
    time_end_s: 292.057776,
    detector: 'dedoppler',
    class: 'straight',
    confidence: rank % 3 ? Math.sin(rank) ** 2 : null,
    gsnr: null,
    stokes: 'I',
  };
}

async function* everyNth(first: number, step: number): AsyncGenerator<Hit[]> {
  for (let start = first; start < hits; start += 1024 * step) {
    const length = Math.min(1024, Math.ceil((hits - start) / step));
    yield Array.from({ length }, (_, index) => hitAt(start + index * step));
  }
}

async function countRows(batches: AsyncIterable<unknown[]>): Promise<number> {
  let count = 0;
  for await (const batch of batches) count += batch.length;
  return count;
}

async function time(step: string, work: () => Promise<number>): Promise<void> {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  const rows = await work();
  const { user, system } = process.cpuUsage(startCpu);
  const seconds = `${((performance.now() - startMs) / 1000).toFixed(2)} s (CPU ${((user + system) / 1e6).toFixed(2)} s)`;
  const peakMib = Math.round(process.resourceUsage().maxRSS / 1024);
  checkTarget(`${step}, every row`, rows === hits, `${seconds}, peak so far ${peakMib} MiB`);
}

function checkWithPyarrow(base: string, rows: number): void {
  const script = packagePath('tools/bench/peers/read_catalogue.py');
  const found: unknown = JSON.parse(timeProcess(pythonWith(RADIO_PEERS), [script, base]).stdout);
  const expected = {
    columns: columnsOf(Hits).map(({ name }) => name),
    version: String(Hits.formatVersion),
    rows,
    first: Array.from({ length: Math.min(rows, 100) }, (_, rank) => hitAt(rank)),
    csvAgrees: true,
  };
  checkTarget('pyarrow reads the same values', isDeepStrictEqual(found, expected), `${rows} rows`);
}

console.log(`${hits} hits on ${describeMachine()}`);
const stored = { path: join(folder, 'hits.arrow') };
const base = join(folder, 'hits');
await time('make and write Arrow', () => writeArrow(stored.path, Hits, everyNth(0, 1)));
await time('read Arrow', () => countRows(readBatches(stored, Hits)));

const parts = Array.from({ length: tables }, (_, index) => ({ path: join(folder, `${index}.arrow`) }));
for (const [index, { path }] of parts.entries()) await writeArrow(path, Hits, everyNth(index, tables));
const context = { store: folder, signal: new AbortController().signal };
await time(`merge ${tables} tables`, () => countRows(mergeSorted(parts, Hits, (a, b) => b.snr - a.snr, context)));

await time('write Parquet and CSV', async () => (await writeCatalogue(base, Hits, readBatches(stored, Hits))).rows);
await time('read Parquet', () => countRows(readCatalogue(base, Hits)));
await time('read CSV', () => countRows(readCatalogue(`${base}.csv`, Hits)));

checkWithPyarrow(base, hits);
await writeCatalogue(join(folder, 'none'), Hits, []);
checkWithPyarrow(join(folder, 'none'), 0);
emptyFolder('tables');
