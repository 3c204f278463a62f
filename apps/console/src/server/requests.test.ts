import { Hono } from 'hono';
import { bytesOf } from './requests.ts';

it.each([
  [10, 200],
  [11, 413],
])('answers %i bytes of no stated length with %i, where the limit is 10', async (bytes, status) => {
  const app = new Hono().post('/', async (c) => {
    let received = 0;
    for await (const chunk of bytesOf(c, 10, 'too large')) received += chunk.length;
    return c.json(received);
  });
  const body = ReadableStream.from(Array.from({ length: bytes }, () => new Uint8Array(1)));
  expect((await app.request('/', { method: 'POST', body, duplex: 'half' })).status).toBe(status);
});
