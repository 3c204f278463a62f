// Copies the API reports that the build made into api/. With --check, fails instead where they differ.
import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';

if (process.argv.includes('--check')) {
  const { status } = spawnSync('git', ['--no-pager', 'diff', '--no-index', 'api', 'dist/api'], { stdio: 'inherit' });
  if (status !== 0) {
    console.error('The public API differs from its reports. If no program breaks by that, run "npm run api".');
    process.exitCode = 1;
  }
} else {
  rmSync('api', { recursive: true, force: true });
  cpSync('dist/api', 'api', { recursive: true });
}
