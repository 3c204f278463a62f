import { InputError } from '@faintline/artifacts';
import type { Keywords } from '../keywords.ts';
import type { Reader } from '../types.ts';

export const BITSHUFFLE_FILTER = 32008;

/** A file's "data" dataset, not yet checked to be a filterbank. */
export interface Dataset extends Pick<Reader, 'chunkChannels' | 'chunkRows' | 'readInto' | 'close'> {
  shape: number[];
  chunks: number[] | null;
  sample: { kind: 'floats' | 'signed integers' | 'unsigned integers'; bytes: number };
  filters: string[];
  /** The dataset's own, over the root's. */
  keywords: Keywords;
}

export function damagedHdf5(path: string, cause: string, options?: ErrorOptions): InputError {
  const problem = /truncated file/.test(cause) ? 'this HDF5 file is cut short' : `this HDF5 file is damaged (${cause})`;
  return new InputError(path, `${problem}. Download it again.`, options);
}
