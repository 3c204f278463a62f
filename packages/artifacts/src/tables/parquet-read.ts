import { gunzipSync } from 'node:zlib';
import type { AsyncBuffer, FileMetaData } from 'hyparquet';
import { errorMessage, explainRead, InputError } from '../errors.ts';
import { checkVersion, columnsOf, type Match, type Table } from './table.ts';
import { rowBuilder } from './transpose.ts';

const MOST_SHARED = 64;

/** Decodes text cells. Equal ones share one string, since most name one of a few files or groups. */
function textDecoder(): (bytes: Uint8Array | null) => string | null {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const recent = new Array<{ bytes: Uint8Array; text: string } | undefined>(MOST_SHARED);
  return (bytes) => {
    if (!bytes) return null;
    let hash = 0;
    for (let index = 0; index < bytes.length; index++) hash = (31 * hash + bytes[index]) | 0;
    const slot = (hash >>> 0) % MOST_SHARED;
    const known = recent[slot];
    let same = known?.bytes.length === bytes.length;
    for (let index = 0; same && index < bytes.length; index++) same = known?.bytes[index] === bytes[index];
    return known && same ? known.text : (recent[slot] = { bytes, text: decoder.decode(bytes) }).text;
  };
}

/** One column of the row group that holds `count` rows from `rowStart`. */
async function readColumn(
  file: AsyncBuffer,
  metadata: FileMetaData,
  name: string,
  rowStart: number,
  count: number,
): Promise<unknown[]> {
  const { parquetRead } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const cells = new Array<unknown>(count);
  await parquetRead({
    file,
    metadata,
    columns: [name],
    rowStart,
    rowEnd: rowStart + count,
    compressors: { ...compressors, GZIP: (bytes) => gunzipSync(bytes) },
    parsers: { stringFromBytes: textDecoder() },
    onChunk({ columnData, rowStart: first }) {
      for (let row = 0; row < columnData.length; row++) {
        const cell: unknown = columnData[row];
        cells[first - rowStart + row] = typeof cell === 'bigint' ? Number(cell) : (cell ?? null);
      }
    },
  });
  return cells;
}

/** Streams a Parquet file by row groups. hyparquet also reads one that pandas or DuckDB saved again. */
export async function* readParquet<Row extends object>(
  path: string,
  table: Table<Row>,
  match?: Match<Row>,
): AsyncGenerator<Row[]> {
  const { asyncBufferFromFile, parquetMetadataAsync, parquetSchema } = await import('hyparquet');
  const wanted = columnsOf(table);
  const build = rowBuilder<Row>(wanted.map(({ name }) => name));
  try {
    const file = await asyncBufferFromFile(path);
    const metadata = await parquetMetadataAsync(file);
    checkVersion(path, table, metadata.key_value_metadata?.find(({ key }) => key === 'formatVersion')?.value);
    const stored = new Set(parquetSchema(metadata).children.map(({ element }) => element.name));
    const missing = wanted.find(({ name, nullable }) => !nullable && !stored.has(name));
    if (missing)
      throw new InputError(path, `it has no column ${missing.name}. Check that it is a table of ${table.name}.`);

    let rowsRead = 0;
    for (const group of metadata.row_groups) {
      const [rowStart, count] = [rowsRead, Number(group.num_rows)];
      rowsRead += count;
      if (count === 0) continue;
      const read = async (name: string): Promise<unknown[]> =>
        stored.has(name) ? readColumn(file, metadata, name, rowStart, count) : new Array<unknown>(count).fill(null);
      if (match && !(await read(match.column)).some((cell) => match.values.has(cell))) continue;
      yield build(await Promise.all(wanted.map(({ name }) => read(name))), count);
    }
  } catch (error) {
    const explained = explainRead(path, error);
    if (explained instanceof InputError) throw explained;
    const problem = `this is not a whole Parquet file (${errorMessage(error)}). Copy it again, or use the CSV file.`;
    throw new InputError(path, problem, { cause: error });
  }
}
