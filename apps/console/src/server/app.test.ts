import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { faintline, scratchFolder } from '@faintline/testing';
import { unzipSync } from 'fflate';
import { writeScans } from '../../../../tools/testing/campaigns.ts';
import { serve, type Served } from '../../../../tools/testing/console.ts';

const [home, out] = [scratchFolder(), scratchFolder()];
let served: Served;
let run: string;

async function call(path: string, method = 'GET', body?: string, type = 'application/json') {
  const response = await fetch(`${served.url}/api/${path}`, { method, body, headers: { 'content-type': type } });
  return [response.status, await response.text()];
}

/** For headers that `fetch` sets itself. It sends no body. */
function statusWith(path: string, method: string, headers: Record<string, string>) {
  return new Promise((resolve, reject) => {
    const asking = request(served.url + path, { method, headers }, ({ statusCode }) => {
      resolve(statusCode);
      asking.destroy();
    });
    asking.on('error', reject).flushHeaders();
  });
}

beforeAll(async () => {
  served = await serve(scratchFolder(), home);
  await served.command('search', await writeScans(scratchFolder(), 2), '--detector', 'dedoppler', '--out', out);
  run = `runs/${JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8')).id}`;
});

afterAll(() => served.stop());

it('listens on loopback, and checks Host and Origin', async () => {
  expect(served.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await statusWith('/', 'GET', {})).toBe(200);
  expect(await statusWith('/', 'GET', { host: 'elsewhere.test' })).toBe(403);
  expect(await statusWith('/api/demo', 'POST', { origin: 'http://elsewhere.test' })).toBe(403);
});

it("serves a run's results, singly and together", async () => {
  const hits = readFileSync(join(out, 'hits.csv'), 'utf8');
  expect(await call(`${run}/file?name=hits.csv`)).toEqual([200, hits]);
  const zip = unzipSync(new Uint8Array(await (await fetch(`${served.url}/api/${run}/zip`)).arrayBuffer()));
  expect(Object.keys(zip).sort()).toEqual([
    'dat/scan0.dat',
    'dat/scan1.dat',
    'hits.csv',
    'hits.parquet',
    'manifest.json',
  ]);
  expect(Buffer.from(zip['hits.csv']).toString()).toBe(hits);
});

it('serves no other file, and no folder that is not a known run', async () => {
  const outside = join(scratchFolder(), 'private.txt');
  for (const path of [outside, join(out, 'private.txt')]) writeFileSync(path, 'not for the console');
  rmSync(join(out, 'dat/scan0.dat'));
  symlinkSync(outside, join(out, 'dat/scan0.dat'));
  for (const name of ['private.txt', outside, 'dat/../private.txt', '.faintline/run.json', 'dat/scan0.dat'])
    expect((await call(`${run}/file?name=${encodeURIComponent(name)}`))[0]).toBe(404);
  expect((await call(`runs/${encodeURIComponent(out)}/file?name=hits.csv`))[0]).toBe(404);
});

it('says what is wrong with a request', async () => {
  expect(await call(`${run}/tables/hits?min.snr=`)).toEqual([400, expect.stringContaining('min.snr')]);
  expect(await call(`${run}/tables/hits?sotr=snr`)).toEqual([400, expect.stringContaining('Did you mean \\"sort\\"')]);
  expect(await call(`${run}/tables/events`)).toEqual([400, expect.stringContaining('no table of events')]);
  expect(await call(`${run}/control`, 'POST', '{"action":"pause"}')).toEqual([
    400,
    expect.stringContaining('not under way'),
  ]);
  expect(await call('runs', 'POST', '{')).toEqual([400, expect.stringContaining('not valid JSON')]);
  expect((await call('runs', 'POST', '{}', 'text/plain'))[0]).toBe(415);
  expect(await call('runs', 'POST', `"${'a'.repeat(70_000)}"`)).toEqual([413, expect.stringContaining('64 KiB')]);
});

it('refuses an upload that is too large before it is sent, or is not FITS, and keeps nothing of either', async () => {
  expect(await statusWith('/api/uploads?name=a.fits', 'POST', { 'content-length': String(2 ** 29 + 1) })).toBe(413);
  expect(await call('uploads?name=../notes.txt', 'POST', 'plain text')).toEqual([
    400,
    expect.stringMatching(/"_+notes\.txt: .*FITS/),
  ]);
  expect(readdirSync(join(home, 'uploads'))).toEqual([]);
});

it('says so when its port is taken', async () => {
  const second = await faintline(['serve', '--port', new URL(served.url).port, '--threads', '1']);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringMatching(/--port: .*Choose another port/) });
});
