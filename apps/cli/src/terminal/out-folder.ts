import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '@faintline/artifacts';

/** Every command's `--out` is a folder. One that cannot be is a bad command line, and is refused before any work. */
export function checkOutFolder(out: string | undefined): void {
  if (out === undefined) return;
  // An unset shell variable must not scatter results over the current folder.
  if (out === '') throw new InputError('--out', 'it is empty. Name a folder.');
  let nearest = resolve(out);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError('--out', `${nearest} is a file, not a folder. Choose another name.`);
}
