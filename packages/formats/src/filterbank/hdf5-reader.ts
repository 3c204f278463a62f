import { InputError } from '@faintline/artifacts';
import { hdf5Cause, Hdf5File } from './hdf5-file.ts';
import { arrayOf, BITSHUFFLE_FILTER, DATASET, readKeywords, slabOf, TILE_SAMPLES, TYPE_CLASS } from './hdf5-values.ts';
import { damagedHeader, headerFromKeywords, MOST_CHANNELS, MOST_IFS, requireCount } from './keywords.ts';
import type { Reader } from './types.ts';
import { tilesOf } from './window.ts';

const MOST_CHUNK_BYTES = 2 ** 29;
const MOST_ROWS = 2 ** 31 - 1;
/** The library keeps some kilobytes for each chunk that one call touches. */
const MOST_CHUNKS_A_CALL = 1024;
const FILTER_NAMES: Record<number, string> = { 1: 'gzip', 2: 'shuffle', [BITSHUFFLE_FILTER]: 'bitshuffle' };

function explain(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = hdf5Cause(error);
  const problem = /truncated file/.test(cause) ? 'this HDF5 file is cut short' : `this HDF5 file is damaged (${cause})`;
  return new InputError(path, `${problem}. Download it again.`, { cause: error });
}

function describe(path: string, file: Hdf5File): Omit<Reader, 'close'> {
  if (!file.call((library, id) => library.get_names(id, '/', false).includes('data'))) {
    throw new InputError(path, 'this HDF5 file has no "data" dataset, so it is not a filterbank.');
  }
  const metadata = file.call((library, id) => library.get_dataset_metadata(id, DATASET));
  const { shape, chunks, size } = metadata;
  const Values = arrayOf(metadata);
  if (!Values || !shape || shape.length < 2 || shape.length > 3) {
    throw new InputError(path, 'its "data" is not an array of numbers by row, IF and channel, as in a filterbank.');
  }
  if (shape.includes(0)) throw new InputError(path, 'it has a header but no samples. Download it again.');
  const rank = shape.length;
  const rows = requireCount(path, 'the number of rows', shape[0], MOST_ROWS);
  const ifs = requireCount(path, 'the number of IFs', rank === 3 ? shape[1] : 1, MOST_IFS);
  const channels = requireCount(path, 'the number of channels', shape[rank - 1], MOST_CHANNELS);
  const chunkSamples = chunks?.reduce((product, length) => product * length) ?? TILE_SAMPLES;
  if (!(chunkSamples >= 1 && chunkSamples * size <= MOST_CHUNK_BYTES)) {
    throw new InputError(path, 'its chunks are over the limit of 512 MiB. Make them smaller with h5repack.');
  }

  const keywords = { ...readKeywords(file, '/'), ...readKeywords(file, DATASET) };
  if (rank === 3 && keywords.nchans === rows && rows !== channels) {
    throw damagedHeader(path, `nchans is ${rows}, but a row holds ${channels} samples`);
  }
  const warnings: string[] = [];
  if (keywords.nchans !== undefined && keywords.nchans !== channels) {
    warnings.push(`${path}: nchans is ${keywords.nchans}, but a row holds ${channels} channels, which are used.`);
  }
  const isFloat = metadata.type === TYPE_CLASS.float;
  const filters = file.call((library, id) => library.get_dataset_filters(id, DATASET));
  const chunking = { chunkChannels: chunks?.[rank - 1] ?? 1, chunkRows: chunks?.[0] ?? 1 };
  const tileSamples = Math.min(TILE_SAMPLES, MOST_CHUNKS_A_CALL * chunkSamples);
  return {
    header: headerFromKeywords(path, keywords, { channels, rows, ifs, bits: 8 * size }, warnings),
    warnings,
    storage: [
      `${8 * size}-bit ${isFloat ? 'floats' : metadata.signed ? 'signed integers' : 'unsigned integers'}`,
      ...(chunks ? [`chunks of ${chunks.join(' x ')}`] : []),
      ...filters.map(({ id, name }) => FILTER_NAMES[id] ?? name.split(';')[0]),
    ].join(', '),
    unsigned: !isFloat && !metadata.signed,
    ...chunking,
    readInto(window, into, stride) {
      try {
        for (const tile of tilesOf(window, chunking, tileSamples)) {
          const rowBytes = tile.channels * size;
          const corner = (tile.firstRow - window.firstRow) * stride + tile.firstChannel - window.firstChannel;
          file.withMemory(tile.rows * rowBytes, (library, id, address) => {
            library.get_dataset_data(id, DATASET, ...slabOf(tile, rank), BigInt(address));
            for (let row = 0; row < tile.rows; row++) {
              into.set(
                new Values(library.HEAPU8.buffer, address + row * rowBytes, tile.channels),
                corner + row * stride,
              );
            }
          });
        }
      } catch (error) {
        throw explain(path, error);
      }
    },
  };
}

export async function openHdf5(path: string): Promise<Reader> {
  const file = await Hdf5File.open(path, 'read', (error) => explain(path, error));
  try {
    return { ...describe(path, file), close: () => file.abandon() };
  } catch (error) {
    file.abandon();
    throw explain(path, error);
  }
}
