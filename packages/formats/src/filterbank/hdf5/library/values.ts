import type { Hdf5File, Hdf5Library } from './file.ts';
import { KEYWORD_TYPES, type Keywords } from '../../keywords.ts';
import type { Window } from '../../types.ts';

type Metadata = ReturnType<Hdf5Library['get_dataset_metadata']>;
type NumberArray = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => ArrayLike<number>;

export const TYPE_CLASS = { integer: 0, float: 1, string: 3 } as const;
export const DATASET = '/data';
/** Samples that cross the library's heap at once. */
export const TILE_SAMPLES = 2 ** 20;
const MOST_ATTRIBUTE_BYTES = 2 ** 16;

const ARRAYS: Record<string, NumberArray | undefined> = {
  f4: Float32Array,
  f8: Float64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
};

/** The typed array for values of this type. The library hands them over little-endian, however they are stored. */
export function arrayOf({ type, size, signed }: Metadata): NumberArray | undefined {
  if (type === TYPE_CLASS.float) return ARRAYS[`f${size}`];
  return type === TYPE_CLASS.integer ? ARRAYS[`${signed ? 'i' : 'u'}${size}`] : undefined;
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

function readAttribute(file: Hdf5File, owner: string, name: string): number | string | undefined {
  const metadata = file.call((library, id) => library.get_attribute_metadata(id, owner, name));
  const { type, size, vlen } = metadata;
  if (metadata.total_size !== 1 || size <= 0 || size > MOST_ATTRIBUTE_BYTES) return undefined;
  return file.withMemory(size, (library, id, address) => {
    library.get_attribute_data(id, owner, name, BigInt(address));
    const bytes = Buffer.from(library.HEAPU8.slice(address, address + size).buffer);
    if (type === TYPE_CLASS.integer && size === 8) return Number(bytes.readBigInt64LE());
    const Values = arrayOf(metadata);
    if (type !== TYPE_CLASS.string) return Values && new Values(bytes.buffer, 0, 1)[0];
    if (!vlen) return bytes.toString().split('\0')[0];
    const text = library.UTF8ToString(bytes.readUInt32LE());
    library.reclaim_vlen_memory(id, owner, name, BigInt(address));
    return text;
  });
}

export function readKeywords(file: Hdf5File, owner: string): Keywords {
  const names = file.call((library, id) => library.get_attribute_names(id, owner));
  return Object.fromEntries(
    names.filter((name) => KEYWORD_TYPES.has(name)).map((name) => [name, readAttribute(file, owner, name)]),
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
