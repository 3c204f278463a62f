// Bundles the console's page into dist/console, with all that it needs to work offline.
import { build } from 'esbuild';
import { notices } from './notices.ts';

const page = 'apps/console/src/page';

await build({
  entryPoints: [
    { in: `${page}/main.tsx`, out: 'console' },
    { in: `${page}/style/index.css`, out: 'console' },
    `${page}/index.html`,
    `${page}/icon.svg`,
  ],
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: 'dist/console',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  plugins: [notices],
  logLevel: 'warning',
});
