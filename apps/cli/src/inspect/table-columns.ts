// Any table, whatever its columns, as batches of cells.
import { open } from 'node:fs/promises';
import { readDelimited } from '@faintline/artifacts/tables';

export interface AnyTable {
  names: readonly string[];
  /** A batch holds an array of cells for each column. */
  batches: AsyncIterable<Iterable<unknown>[]>;
}

export async function openParquet(path: string): Promise<AnyTable> {
  const { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  async function* batches(): AnyTable['batches'] {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const rows = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd });
      yield names.map((name) => rows.map((row) => row[name] as unknown));
      rowStart = rowEnd;
    }
  }
  return { names, batches: batches() };
}

export async function openArrow(path: string): Promise<AnyTable> {
  const { RecordBatchReader } = await import('apache-arrow');
  const file = await open(path);
  const reader = await (await RecordBatchReader.from(file)).open();
  const names = reader.schema.fields.map(({ name }) => name);
  async function* batches(): AnyTable['batches'] {
    try {
      for await (const batch of reader) yield names.map((name) => batch.getChild(name) ?? []);
    } finally {
      await file.close();
    }
  }
  return { names, batches: batches() };
}

export async function openText(path: string): Promise<AnyTable> {
  const table = await readDelimited(path);
  const isText = table.header.map(() => false);
  async function* batches(): AnyTable['batches'] {
    for await (const rows of table.batches()) {
      yield table.header.map((_, column) => {
        try {
          if (!isText[column]) return rows.map((row) => table.number(row, column));
        } catch {
          isText[column] = true;
        }
        return rows.map((row) => table.text(row, column) || null);
      });
    }
  }
  return { names: table.header, batches: batches() };
}
