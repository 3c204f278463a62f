import type { z } from 'zod';
import { errorMessage, InputError } from '../errors.ts';
import { readText } from '../text.ts';
import { parseSettings } from './parse.ts';

/** Reads YAML or JSON, however it was saved. A key with no value counts as absent. */
export async function readYaml(path: string): Promise<unknown> {
  const { parse } = await import('yaml');
  const text = (await readText(path)).replace(/\r\n?/g, '\n');
  try {
    return parse(text, (_, value: unknown) => value ?? undefined, { merge: true, logLevel: 'error' }) ?? {};
  } catch (error) {
    const cause = errorMessage(error).split('\n')[0].replace(/:$/, '');
    const hint = text.includes('\\') ? ' Put Windows paths in single quotes, or write them with "/".' : '';
    throw new InputError(path, `this is not valid YAML: ${cause}.${hint}`, { cause: error });
  }
}

export async function readSettingsFile<Schema extends z.ZodType>(
  schema: Schema,
  path: string,
): Promise<z.output<Schema>> {
  return parseSettings(schema, await readYaml(path), path);
}
