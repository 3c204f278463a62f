// Plain JavaScript has no compiler to catch a misspelt option or a missing argument.
import { InputError } from '@faintline/artifacts';
import { parseSettings } from '@faintline/artifacts/settings';
import { z } from 'zod';
import type { Inputs, WorkOptions } from './types.ts';

export const Callback = z.custom((value) => typeof value === 'function', 'expected a function');

const WORK = {
  threads: z.int().positive().max(1024).optional(),
  memoryBytes: z.number().positive().optional(),
  signal: z.instanceof(AbortSignal).optional(),
  progress: Callback.optional(),
};

export function checkPath(path: string, name = 'path'): string {
  if (typeof path === 'string' && path !== '') return path;
  throw new InputError(name, 'it must be a path, as text that is not empty.');
}

export function listOf(inputs: Inputs, name = 'inputs'): string[] {
  const list = [inputs].flat().map((input) => checkPath(input, name));
  if (list.length === 0) throw new InputError(name, 'the list is empty. Name files, folders or globs.');
  return list;
}

/** Checks `options` against `schema`, and returns those that were given, with no defaults filled in. */
export function given<Options extends object>(schema: z.ZodObject, options: Options): Options {
  const parsed = parseSettings(schema, options, 'options');
  const keys = Object.keys(options).filter((key) => options[key as keyof Options] !== undefined);
  return Object.fromEntries(keys.map((key) => [key, parsed[key]])) as Options;
}

/** The same for long work, whose options come apart from the call's own. */
export function splitOptions<Options extends WorkOptions>(
  schema: z.ZodObject,
  options: Options,
): [Omit<Options, keyof WorkOptions>, WorkOptions] {
  const { threads, memoryBytes, signal, progress, ...own } = given(schema.safeExtend(WORK), options);
  return [own, { threads, memoryBytes, signal, progress }];
}
