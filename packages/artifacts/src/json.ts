import type { z } from 'zod';
import { errorMessage, InputError } from './errors.ts';
import { readText } from './text.ts';

/** Just under the longest string that Node can hold. */
const MOST_BYTES = 500 * 2 ** 20;

/** Reads JSON as Python writes it too, with NaN for a missing number. */
export function parseJson(text: string): unknown {
  if (!text.includes('NaN')) return JSON.parse(text);
  let quoted = false;
  const strict = text.replace(/\\.|"|\bNaN\b/g, (token) => {
    if (token === '"') quoted = !quoted;
    return token === 'NaN' && !quoted ? 'null' : token;
  });
  return JSON.parse(strict);
}

/** @param remedy what to do if the file is not JSON */
export async function readJsonFile(path: string, remedy: string): Promise<unknown> {
  const text = await readText(path, MOST_BYTES);
  try {
    return parseJson(text);
  } catch (error) {
    throw new InputError(path, `this is not valid JSON: ${errorMessage(error)}. ${remedy}`, { cause: error });
  }
}

/** Checks a record that Faintline itself wrote. Nobody is meant to type one, so only the first damage is named. */
export function checkStored<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: string,
  remedy: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError(path, `it is damaged (at ${result.error.issues[0].path.join('.') || 'its top'}). ${remedy}`);
}
