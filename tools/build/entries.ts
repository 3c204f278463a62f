import { basename } from 'node:path';
import { glob } from 'tinyglobby';

/** The source files that match a pattern, by their names without `suffix`. */
export async function entries(pattern: string, suffix: string): Promise<[name: string, path: string][]> {
  const sources = await glob(pattern, { ignore: ['**/*.test.ts', '**/node_modules'] });
  return sources.sort().map((source) => [basename(source, suffix), source]);
}
