import { readFile } from 'node:fs/promises';
import { errorMessage, InputError, OutputError, packagePath } from '@faintline/artifacts';
import { Hono, type Context, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { audioRoutes } from '../routes/audio.ts';
import { fileRoutes } from '../routes/files.ts';
import { radioRoutes } from '../routes/radio.ts';
import { runRoutes } from '../routes/runs.ts';
import { scheduleRoutes } from '../routes/schedules.ts';
import { startRoutes } from '../routes/start.ts';
import { tableRoutes } from '../routes/tables.ts';
import { trainingRoutes } from '../routes/training.ts';
import { uploadRoutes } from '../routes/uploads.ts';
import { xrayRoutes } from '../routes/xray.ts';
import { checkHost, checkOrigin, checkToken, type Access } from './guards.ts';
import { notFound } from './requests.ts';
import type { Services } from './services.ts';

const ROUTES = [
  runRoutes,
  startRoutes,
  scheduleRoutes,
  fileRoutes,
  tableRoutes,
  radioRoutes,
  trainingRoutes,
  uploadRoutes,
  xrayRoutes,
  audioRoutes,
];

const ASSETS = { 'console.js': 'text/javascript', 'console.css': 'text/css', 'icon.svg': 'image/svg+xml' };

const HEADERS = {
  'content-security-policy': "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const addHeaders: MiddlewareHandler = async (c, next) => {
  await next();
  for (const [name, value] of Object.entries(HEADERS)) if (!c.res.headers.has(name)) c.header(name, value);
};

async function sendAsset(c: Context, name: string, type: string): Promise<Response> {
  const text = await readFile(packagePath('dist/console', name), 'utf8');
  return c.body(text, 200, { 'content-type': `${type}; charset=utf-8` });
}

export function consoleApp(services: Services, access: Access): Hono {
  const app = new Hono().use(addHeaders, checkHost(access), checkOrigin);
  if (access.token) app.use(checkToken(access.token));
  for (const routes of ROUTES) app.route('/api', routes(services));
  app.all('/api/*', () => Promise.reject(notFound('The console has no such call.')));
  for (const [name, type] of Object.entries(ASSETS)) app.get(`/${name}`, (c) => sendAsset(c, name, type));
  // The page finds its view from the address.
  app.get('*', (c) => sendAsset(c, 'index.html', 'text/html'));

  return app.onError((error, c) => {
    const isExplained = [HTTPException, InputError, OutputError].some((kind) => error instanceof kind);
    if (!isExplained && !services.context.signal.aborted)
      services.surroundings.control.note(`warning: the console failed on ${c.req.path}: ${errorMessage(error)}`);
    const status = error instanceof HTTPException ? error.status : error instanceof InputError ? 400 : 500;
    return c.req.path.startsWith('/api/') ? c.json({ error: error.message }, status) : c.text(error.message, status);
  });
}
