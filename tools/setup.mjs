// Installs when the lock file is newer than the installation, and builds. Plain JavaScript: it runs before any install.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = modified('node_modules/.package-lock.json') >= modified('package-lock.json');

// `npm ci` builds too, through the `prepare` script.
const { status } = spawnSync(
  process.execPath,
  [process.env.npm_execpath, ...(installed ? ['run', 'build'] : ['ci', '--include=dev'])],
  {
    stdio: ['ignore', process.stderr, process.stderr],
    // For an npm too old to know `allowScripts`.
    env: { ...process.env, ONNXRUNTIME_NODE_INSTALL: 'skip' },
  },
);
process.exit(status ?? 1);
