import type { Hdf5File, Hdf5Library } from './file.ts';
import { ARRAYS } from '../../../number-arrays.ts';
import { KEYWORD_TYPES, type Keywords } from '../../keywords.ts';
import type { Window } from '../../types.ts';

type Metadata = ReturnType<Hdf5Library['get_dataset_metadata']>;
type NumberArray = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => ArrayLike<number>;

export const TYPE_CLASS = { integer: 0, float: 1, string: 3 } as const;
export const DATASET = '/data';
/** Samples that cross the library's heap at once. */
export const TILE_SAMPLES = 2 ** 20;
const MOST_ATTRIBUTE_BYTES = 2 ** 16;

/** The typed array for values of this type. The library hands them over little-endian, however they are stored. */
export function arrayOf({ type, size, signed }: Metadata): NumberArray | undefined {
  const kind = type === TYPE_CLASS.float ? 'f' : type !== TYPE_CLASS.integer ? '' : signed ? 'i' : 'u';
  return (ARRAYS as Record<string, NumberArray | undefined>)[kind + String(size)];
}

/** A window as the library's counts, offsets and steps. A two-dimensional dataset has no IF axis. */
export function slabOf(window: Required<Window>, rank: number): [bigint[], bigint[], bigint[]] {
  const along = (row: number, ifIndex: number, channel: number): bigint[] =>
    (rank === 3 ? [row, ifIndex, channel] : [row, channel]).map(BigInt);
  return [
    along(window.rows, 1, window.channels),
    along(window.firstRow, window.ifIndex, window.firstChannel),
    along(1, 1, 1),
  ];
}

/** An attribute's numbers or texts. It has none if they are of another type, or larger than any that we need. */
export function readAttribute(file: Hdf5File, owner: string, name: string): (number | string)[] {
  const metadata = file.call((library, id) => library.get_attribute_metadata(id, owner, name));
  const { type, size, vlen, total_size: count } = metadata;
  const Values = arrayOf(metadata);
  const isLong = type === TYPE_CLASS.integer && size === 8;
  if (!(Values || isLong || type === TYPE_CLASS.string) || count <= 0 || size <= 0) return [];
  if (count * size > MOST_ATTRIBUTE_BYTES) return [];
  return file.withMemory(count * size, (library, id, address) => {
    library.get_attribute_data(id, owner, name, BigInt(address));
    const bytes = Buffer.from(library.HEAPU8.slice(address, address + count * size).buffer);
    if (Values) return Array.from(new Values(bytes.buffer, 0, count));
    const values = Array.from({ length: count }, (_, index) => {
      const item = bytes.subarray(index * size, (index + 1) * size);
      if (isLong) return Number(item.readBigInt64LE());
      return vlen ? library.UTF8ToString(item.readUInt32LE()) : item.toString().split('\0')[0];
    });
    if (vlen) library.reclaim_vlen_memory(id, owner, name, BigInt(address));
    return values;
  });
}

export function readKeywords(file: Hdf5File, owner: string): Keywords {
  const names = file.call((library, id) => library.get_attribute_names(id, owner));
  return Object.fromEntries(
    names
      .filter((name) => KEYWORD_TYPES.has(name))
      .map((name) => {
        const values = readAttribute(file, owner, name);
        return [name, values.length === 1 ? values[0] : undefined];
      }),
  );
}

export function writeAttributes(file: Hdf5File, owner: string, keywords: Keywords): void {
  for (const [name, value] of Object.entries(keywords)) {
    if (typeof value === 'string') {
      file.call((library, id) =>
        library.create_vlen_str_attribute(id, owner, name, [value], [], TYPE_CLASS.string, 4, false, true),
      );
    } else if (value !== undefined) {
      const isDouble = KEYWORD_TYPES.get(name) === 'double';
      const stored = isDouble ? Float64Array.of(value) : BigInt64Array.of(BigInt(Math.trunc(value) | 0));
      const type = isDouble ? TYPE_CLASS.float : TYPE_CLASS.integer;
      file.withMemory(8, (library, id, address) => {
        library.HEAPU8.set(new Uint8Array(stored.buffer), address);
        library.create_attribute(id, owner, name, BigInt(address), [], type, 8, true, false);
      });
    }
  }
}
