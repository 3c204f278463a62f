import type { z } from 'zod';
import { readText } from '../text.ts';
import { parseSettings } from './parse.ts';

/** Reads YAML or JSON, however it was saved. A key with no value counts as absent. */
export async function readYaml(path: string): Promise<unknown> {
  const { parseYaml } = await import('./yaml-parse.ts');
  return parseYaml((await readText(path)).replace(/\r\n?/g, '\n'), path) ?? {};
}

export async function readSettingsFile<Schema extends z.ZodType>(
  schema: Schema,
  path: string,
): Promise<z.output<Schema>> {
  return parseSettings(schema, await readYaml(path), path);
}
