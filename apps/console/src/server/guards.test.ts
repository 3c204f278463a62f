import { Hono } from 'hono';
import { checkHost, checkOrigin, checkToken } from './guards.ts';
import { accessOf } from './listen.ts';

const TOKEN = 'sixteen-letters-or-more';

/** Asks an app that is in this process and on no socket. */
async function ask(options: Parameters<typeof accessOf>[0], headers: object, path = '/api/runs', method = 'GET') {
  const access = accessOf(options);
  const app = new Hono().use(checkHost(access), checkOrigin);
  if (access.token) app.use(checkToken(access.token));
  return app.all('*', (c) => c.text('in')).request(path, { method, headers: { host: 'localhost:1420', ...headers } });
}

const statusOf = async (...args: Parameters<typeof ask>) => (await ask(...args)).status;

it.each([
  ['localhost:1420', 200],
  ['LOCALHOST:9000', 200],
  ['127.0.0.1', 200],
  ['[::1]:1420', 200],
  ['elsewhere.test:1420', 403],
  ['localhost.elsewhere.test', 403],
  ['127.0.0.1.elsewhere.test', 403],
  ['', 403],
])('answers the host "%s" with %i', async (host, status) => {
  expect(await statusOf({}, { host })).toBe(status);
});

it('takes requests only from its own pages', async () => {
  const post = (headers: object) => statusOf({}, headers, '/api/runs', 'POST');
  expect(await post({ origin: 'http://localhost:1420', 'sec-fetch-site': 'same-origin' })).toBe(200);
  for (const origin of ['http://elsewhere.test', 'http://localhost:8888', 'null'])
    expect(await post({ origin })).toBe(403);
  expect(await statusOf({}, { 'sec-fetch-site': 'same-site', 'sec-fetch-mode': 'no-cors' })).toBe(403);
});

it('lets another site link to a view, but not to a file', async () => {
  const link = { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'navigate' };
  expect([await statusOf({}, link, '/runs/a'), await statusOf({}, link, '/api/runs/a/zip')]).toEqual([200, 403]);
});

it('needs a token wherever others could reach it', () => {
  expect(accessOf({}).token).toBeNull();
  for (const options of [{ host: '0.0.0.0' }, { host: '::' }, { allowedHosts: ['lab.test'] }])
    expect(accessOf(options).token).toMatch(/^[\w-]{32}$/);
  expect(() => accessOf({ token: 'short' })).toThrow('16 characters or more');
});

it('takes the token from a header, or from a link that it turns into a cookie', async () => {
  const [options, host] = [{ allowedHosts: ['Lab.test:8443'], token: TOKEN }, 'lab.test:8443'];
  expect(await statusOf(options, { host })).toBe(401);
  expect(await statusOf(options, { host, authorization: `Bearer ${TOKEN}!` })).toBe(401);
  expect(await statusOf(options, { host, authorization: `Bearer ${TOKEN}` })).toBe(200);
  expect(await statusOf(options, { host: 'elsewhere.test', authorization: `Bearer ${TOKEN}` })).toBe(403);

  const { headers } = await ask(options, { host }, `/runs/a?token=${TOKEN}&q=1`);
  expect(headers.get('location')).toBe('/runs/a?q=1');
  expect(headers.get('set-cookie')).toContain('HttpOnly');
  expect(await statusOf(options, { host, cookie: headers.get('set-cookie')!.split(';')[0] })).toBe(200);
});
