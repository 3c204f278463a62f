// Loads the bundled program, on the main thread or a worker thread. tools/build/program.ts makes the bundle, and
// tools/build/warm.ts the caches. Under another Node, or other V8 flags, it is simply compiled again.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { getEnvironmentData } from 'node:worker_threads';

type Handler = (call: unknown) => Promise<unknown>;

interface Program {
  command(): Promise<void>;
  thread(): Promise<Handler>;
}

const filename = join(__dirname, 'program.js');

function load(role: string): { program: Program; keepCode?: () => void } {
  const cache = join(__dirname, `${role}-${process.version}-${process.platform}-${process.arch}.cache`);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  const require = createRequire(filename);
  const importMeta = {
    url: pathToFileURL(filename).href,
    resolve: (name: string) => (require('./resolve.js') as ImportMeta).resolve(name),
  };
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, require, (name: string) => import(name), importMeta);
  const keepCode = (): void => writeFileSync(cache, script.createCachedData());
  return { program: module.exports as Program, keepCode: getEnvironmentData('keepCode') ? keepCode : undefined };
}

export async function command(): Promise<void> {
  const { program, keepCode } = load('command');
  await program.command();
  keepCode?.();
}

export async function thread(): Promise<Handler> {
  const { program, keepCode } = load('thread');
  const handler = await program.thread();
  return keepCode ? (call) => handler(call).finally(keepCode) : handler;
}
