import { InputError } from '@faintline/artifacts';
import { parseSettings } from '@faintline/artifacts/settings';
import * as internal from '@faintline/formats/npy';
import type { NpyArray, NpyValues } from '@faintline/formats/npy';
import { z } from 'zod';
import { checkPath } from '../arguments.ts';

const Values = z.custom<NpyValues>(
  internal.isNpyValues,
  'expected a typed array of floats, or of integers of up to 32 bits',
);
const Contents = z.object({ shape: z.array(z.int().nonnegative()), data: Values });

/** An array from a NumPy `.npy` file. */
export async function readNpy(path: string): Promise<NpyArray> {
  return internal.readNpy(checkPath(path));
}

/** Writes a NumPy `.npy` file, whose type is that of `data`. */
export async function writeNpy(path: string, array: NpyArray): Promise<void> {
  const { shape, data } = parseSettings(Contents, array, 'array');
  if (shape.reduce((count, length) => count * length, 1) !== data.length)
    throw new InputError('array', `${data.length} values are not ${shape.join(' x ')}.`);
  await internal.writeNpy(checkPath(path), { shape, data });
}
