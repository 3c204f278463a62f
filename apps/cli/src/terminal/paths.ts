import { relative } from 'node:path';

/** A path as the user would type it from here. */
export function shortPath(path: string): string {
  const near = relative(process.cwd(), path) || '.';
  return near.startsWith('..') ? path : near;
}
