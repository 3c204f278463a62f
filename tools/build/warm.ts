// Runs a small search, and keeps the code that V8 compiled for it, so that later commands start sooner.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'faintline-build-'));

function faintline(args: string[], env: NodeJS.ProcessEnv = {}): void {
  execFileSync(process.execPath, ['bin/faintline.js', ...args], {
    env: { ...process.env, FAINTLINE_HOME: join(folder, 'home'), ...env },
    stdio: 'pipe',
  });
}

try {
  faintline(['synthesize', 'examples/scenes/scan.yaml', '--out', join(folder, 'scene')]);
  faintline(['search', join(folder, 'scene'), '--out', join(folder, 'hits'), '--threads', '1'], {
    FAINTLINE_KEEP_CODE: '1',
  });
} catch (error) {
  console.warn(`Commands will start a little slower, since a trial search failed: ${String(error)}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
