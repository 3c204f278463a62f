// `npm run docs`: writes docs/reference from the commands, the settings' schemas and the tables' declarations.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { packagePath } from '@faintline/artifacts';
import { referencePages } from './reference/pages.ts';

for (const [path, text] of await referencePages()) {
  await mkdir(dirname(packagePath(path)), { recursive: true });
  await writeFile(packagePath(path), text);
}
