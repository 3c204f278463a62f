// npm's `prepare` script, which builds. Plain JavaScript: a global install runs it without installing the build's tools.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const { npm_execpath, npm_config_global, npm_config_install_links, _PACOTE_NO_PREPARE_: fromGit } = process.env;
const bare = npm_config_global === 'true' && !existsSync('node_modules');

// Otherwise npm reports success, and leaves a link to its temporary clone.
if (bare && fromGit && npm_config_install_links !== 'true') {
  console.error('A global install from git needs one more flag: npm install --global --install-links git+…');
  process.exit(1);
}

// `npm ci` comes back here to build.
const args = bare ? ['ci', '--include=dev', '--no-install-links'] : ['run', 'build'];
const { status } = spawnSync(process.execPath, [npm_execpath, ...args, '--no-global', '--prefix', process.cwd()], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
