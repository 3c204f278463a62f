// Bundles the command, the library's entries and the worker threads into dist/js.
import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { glob } from 'tinyglobby';
import { inlineZod } from './inline-zod.ts';
import { notices } from './notices.ts';
import './console.ts';

async function entries(pattern: string, suffix: string, folder: string): Promise<{ in: string; out: string }[]> {
  const sources = await glob(pattern, { ignore: ['**/*.test.ts', '**/node_modules'] });
  return sources.sort().map((source) => ({ in: source, out: `${folder}/${basename(source, suffix)}` }));
}

const commands = await entries('apps/cli/src/commands/*.ts', '.ts', 'commands');

await rm('dist/js', { recursive: true, force: true });
await build({
  entryPoints: [
    { in: 'apps/cli/src/main.ts', out: 'cli' },
    { in: 'packages/kernels/src/threads/host.ts', out: 'thread-host' },
    ...commands,
    ...(await entries('{apps,packages}/*/src/**/*.process.ts', '.process.ts', 'processes')),
    ...(await entries('{apps,packages}/*/src/**/*.thread.ts', '.thread.ts', 'threads')),
    ...(await entries('{apps,packages}/*/src/**/*.public.ts', '.public.ts', 'library')),
  ],
  define: { COMMAND_NAMES: JSON.stringify(commands.map(({ out }) => basename(out))) },
  outdir: 'dist/js',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [inlineZod, notices],
  sourcemap: true,
  sourcesContent: false,
  logLevel: 'warning',
});
