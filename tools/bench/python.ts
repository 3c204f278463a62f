import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '@faintline/artifacts';
import { benchFolder, timeProcess } from './measure.ts';

/** turboSETI crashes on NumPy 2.4, and needs the `pkg_resources` that newer setuptools dropped. */
export const RADIO_PEERS = ['turbo-seti==2.3.2', 'setigen==2.7.0', 'numpy<2', 'setuptools<80', 'pyarrow<18'];

/** The interpreter of a private environment that holds `requirements`, installed on first use. */
export function pythonWith(requirements: string[]): string {
  const folder = benchFolder('python', hashOf(requirements));
  const python = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const ready = join(folder, 'ready');
  if (!existsSync(ready)) {
    console.error(`Installing ${requirements.join(', ')}`);
    timeProcess('python3', ['-m', 'venv', folder]);
    timeProcess(python, ['-m', 'pip', 'install', '--quiet', ...requirements]);
    writeFileSync(ready, '');
  }
  return python;
}
