import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './scratch.ts';

/** A new file that holds `content`. */
export function fileWith(content: string | Uint8Array, name = 'input'): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
