import { gunzipSync } from 'node:zlib';
import { errorMessage, explainRead, InputError } from '../errors.ts';
import type { Cells } from './cells.ts';
import { checkVersion, columnsOf, type Table } from './table.ts';
import { rowBuilder } from './transpose.ts';

/** Streams a Parquet file by row groups. hyparquet also reads one that pandas or DuckDB saved again. */
export async function* readParquet<Row extends object>(path: string, table: Table<Row>): AsyncGenerator<Row[]> {
  const { asyncBufferFromFile, parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet');
  const compressors = {
    ...(await import('hyparquet-compressors')).compressors,
    GZIP: (bytes: Uint8Array) => gunzipSync(bytes),
  };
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
    const columns = wanted.map(({ name }) => name).filter((name) => stored.has(name));

    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const count = Number(group.num_rows);
      if (count === 0) continue;
      const cells = new Map(wanted.map(({ name }) => [name, new Array<unknown>(count).fill(null)]));
      const onChunk = (chunk: { columnName: string; columnData: Cells; rowStart: number }): void => {
        const column = cells.get(chunk.columnName) ?? [];
        for (let row = 0; row < chunk.columnData.length; row++) {
          const cell = chunk.columnData[row];
          column[chunk.rowStart - rowStart + row] = typeof cell === 'bigint' ? Number(cell) : (cell ?? null);
        }
      };
      await parquetRead({ file, metadata, columns, compressors, rowStart, rowEnd: rowStart + count, onChunk });
      rowStart += count;
      yield build([...cells.values()], count);
    }
  } catch (error) {
    const explained = explainRead(path, error);
    if (explained instanceof InputError) throw explained;
    const problem = `this is not a whole Parquet file (${errorMessage(error)}). Copy it again, or use the CSV file.`;
    throw new InputError(path, problem, { cause: error });
  }
}
