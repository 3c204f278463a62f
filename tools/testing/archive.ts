// A loopback server with the Open Data archive's endpoints and quirks, and with faults to order.
import { createHash } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

/** `cut` and `stall` send half of what is left; `corrupt` changes a byte; `no-range` starts from byte 0. */
export type Fault = 'cut' | 'stall' | 'corrupt' | 'no-range' | { status: number; retryAfter?: string };

export interface ArchiveFile {
  /** The end of its URL. */
  name: string;
  /** Without it, the file is listed but answers 404. */
  content?: Uint8Array;
  /** The id of its cadence. */
  cadence?: string;
  /** One for each request, until they are used up. */
  faults?: Fault[];
  /** Fields of its row, such as `target`, `mjd` and `md5sum`. */
  row?: Record<string, unknown>;
}

export interface TestArchive {
  apiUrl: string;
  /** May be changed while the server runs. */
  files: ArchiveFile[];
  requests: { path: string; query: URLSearchParams; range?: string; atMs: number }[];
  urlOf(name: string): string;
  close(): Promise<void>;
}

type Row = Record<string, unknown> & { target: string; url: string; mjd: number; center_freq: number };

const MOST_ROWS = 10_000;
const GRADE_ENDINGS: Record<string, RegExp> = {
  fine: /(0000|fine)\.\w+$/,
  time: /(0001|time)\.\w+$/,
  mid: /(0002|mid)\.\w+$/,
};

export const md5Of = (content: Uint8Array | string): string => createHash('md5').update(content).digest('hex');

function rowOf(archive: TestArchive, { name, content, cadence, row }: ArchiveFile, index: number): Row {
  return {
    ...{ id: index, target: 'HIP2', telescope: 'GBT', quality: 'A', ra: 10, decl: 20, center_freq: 1500 },
    ...{ url: archive.urlOf(name), file_type: name.endsWith('.fil') ? 'filterbank' : 'HDF5', mjd: 58000 + index / 250 },
    ...{ size: content?.length ?? 1, md5sum: md5Of(content ?? name) },
    ...(cadence && { cadence_url: `${archive.apiUrl}get-cadence/--${cadence}` }),
    ...row,
  };
}

function queryFiles(rows: Row[], query: URLSearchParams): object {
  const target = query.get('target');
  if (target === null) return { result: 'error', message: 'Target is required' };
  if (query.has('cadence') && !query.has('limit')) return { result: 'failure', message: 'limit is required' };
  const among = (name: string, value: unknown): boolean => query.get(name)?.split(',').includes(String(value)) ?? true;
  const between = (name: string, value: number): boolean =>
    value >= Number(query.get(`${name}-start`) ?? -Infinity) && value <= Number(query.get(`${name}-end`) ?? Infinity);
  let found = rows.filter(
    (row) =>
      row.target.toUpperCase().includes(target.toUpperCase()) &&
      among('telescopes', row.telescope) &&
      among('file-types', row.file_type) &&
      among('quality', row.quality) &&
      (query
        .get('grades')
        ?.split(' ')
        .some((grade) => GRADE_ENDINGS[grade].test(row.url)) ??
        true) &&
      between('time', row.mjd) &&
      between('freq', row.center_freq),
  );
  if (query.get('cadence') === 'True') {
    found = found.filter(
      (row) => row.cadence_url && found.find((other) => other.cadence_url === row.cadence_url) === row,
    );
  }
  found = found.slice(0, Math.min(MOST_ROWS, Number(query.get('limit') ?? Infinity)));
  if (query.has('pos-rad')) {
    const [ra, dec, radius] = ['ra', 'dec', 'rad'].map((name) => Number(query.get(`pos-${name}`)));
    found = found.filter((row) => Math.hypot(Number(row.ra) - ra, Number(row.decl) - dec) <= radius);
  }
  return { result: 'success', data: found };
}

function answerApi(archive: TestArchive, endpoint: string, query: URLSearchParams): object {
  const rows = archive.files.map((file, index) => rowOf(archive, file, index));
  if (endpoint === 'query-files') return queryFiles(rows, query);
  if (endpoint === 'list-targets') return [...new Set(rows.map((row) => row.target))];
  if (endpoint === 'get-cadence-url') {
    const url = rows.find((row) => row.url === query.get('url'))?.cadence_url;
    return url ? { result: 'success', url } : { result: 'failure', message: 'No cadence' };
  }
  if (!endpoint.startsWith('get-cadence/')) return { result: 'error', message: 'Unknown endpoint' };
  const members = rows.filter((row) => query.size === 0 && row.cadence_url === archive.apiUrl + endpoint);
  return { result: 'success', data: members.sort((a, b) => a.mjd - b.mjd) };
}

function sendFile(file: ArchiveFile | undefined, { headers }: IncomingMessage, response: ServerResponse): unknown {
  if (!file?.content) return response.writeHead(404).end();
  const fault = file.faults?.shift();
  if (typeof fault === 'object')
    return response.writeHead(fault.status, fault.retryAfter ? { 'retry-after': fault.retryAfter } : {}).end();
  const { length } = file.content;
  const etag = `"${md5Of(file.content)}"`;
  const isRanged = headers.range && fault !== 'no-range' && (headers['if-range'] ?? etag) === etag;
  const start = isRanged ? Number(/\d+/.exec(headers.range ?? '')) : 0;
  if (isRanged && start >= length) return response.writeHead(416, { 'content-range': `bytes */${length}` }).end();
  const body = Buffer.from(file.content.subarray(start));
  if (fault === 'corrupt') body[0] ^= 1;
  const range = isRanged ? { 'content-range': `bytes ${start}-${length - 1}/${length}` } : {};
  response.writeHead(isRanged ? 206 : 200, { etag, 'content-length': body.length, ...range });
  if (fault !== 'cut' && fault !== 'stall') return response.end(body);
  return response.write(body.subarray(0, body.length >> 1), () => fault === 'cut' && response.socket?.end());
}

export async function startArchive(files: ArchiveFile[]): Promise<TestArchive> {
  const server = createServer((request, response) => {
    const { pathname, searchParams: query, href } = new URL(request.url ?? '', origin);
    archive.requests.push({ path: pathname, query, range: request.headers.range, atMs: performance.now() });
    if (href.startsWith(archive.apiUrl)) {
      response.end(JSON.stringify(answerApi(archive, pathname.replace('/opendata/api/', ''), query)));
    } else {
      sendFile(
        archive.files.find(({ name }) => archive.urlOf(name) === href),
        request,
        response,
      );
    }
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const archive: TestArchive = {
    apiUrl: `${origin}/opendata/api/`,
    files,
    requests: [],
    urlOf: (name) => `${origin}/files/${name}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
  return archive;
}
