export const MAGIC = Buffer.from('\x93NUMPY', 'latin1');

/** By NumPy's name for each type, without its byte order. */
export const ARRAYS = {
  f4: Float32Array,
  f8: Float64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
};

export type NpyValues =
  Float32Array | Float64Array | Uint8Array | Uint16Array | Uint32Array | Int8Array | Int16Array | Int32Array;

export interface NpyArray {
  shape: number[];
  /** In C order: the last axis runs fastest. */
  data: NpyValues;
}
