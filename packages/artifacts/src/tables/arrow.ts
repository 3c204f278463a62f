import { open, writeFile } from 'node:fs/promises';
import type { DataType, RecordBatch } from 'apache-arrow';
import { errorMessage, explainRead, InputError } from '../errors.ts';
import { ensureArtifact, type Artifact } from '../store.ts';
import { columnsOf, inBatches, type Column, type Rows, type Table } from './table.ts';

export type TableRef = Artifact<{ rows: number }>;

const BATCH_ROWS = 16_384;

/** Writes an Arrow IPC file, batch by batch, and returns the number of rows. The caller makes the write atomic. */
export async function writeArrow<Row extends object>(
  path: string,
  table: Table<Row>,
  rows: Rows<Row>,
): Promise<number> {
  const arrow = await import('apache-arrow');
  const types: Record<Column['type'], DataType> = {
    text: new arrow.Utf8(),
    integer: new arrow.Int32(),
    real: new arrow.Float64(),
    boolean: new arrow.Bool(),
  };
  const fields = columnsOf(table).map(({ name, type, nullable }) => new arrow.Field(name, types[type], nullable));
  const metadata = { table: table.name, formatVersion: String(table.formatVersion) };
  const schema = new arrow.Schema(fields, new Map(Object.entries(metadata)));

  // Arrow's own sinks keep every byte until the end, so this one hands them over after each batch.
  const pending: Uint8Array[] = [];
  const sink = Object.assign(new arrow.AsyncByteQueue(), { write: (bytes: Uint8Array) => pending.push(bytes) });
  const writer = new arrow.RecordBatchFileWriter().reset(sink, schema);
  let count = 0;
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const batch of inBatches(rows, BATCH_ROWS)) {
      const children = fields.map(
        ({ name, type }) =>
          arrow.vectorFromArray(
            batch.map((row) => row[name as keyof Row]),
            type,
          ).data[0],
      );
      writer.write(
        new arrow.RecordBatch(
          schema,
          arrow.makeData({ type: new arrow.Struct(fields), length: batch.length, children }),
        ),
      );
      count += batch.length;
      yield Buffer.concat(pending.splice(0));
    }
    writer.finish();
    yield Buffer.concat(pending);
  }
  await writeFile(path, bytes());
  return count;
}

function rowsOf<Row>(batch: RecordBatch, columns: Column[]): Row[] {
  const blank = Object.fromEntries(columns.map(({ name }) => [name, null]));
  const rows = Array.from({ length: batch.numRows }, (): Record<string, unknown> => ({ ...blank }));
  for (const { name } of columns) {
    let index = 0;
    for (const value of batch.getChild(name) ?? []) rows[index++][name] = value;
  }
  return rows as Row[];
}

export async function* readBatches<Row extends object>(
  { path }: { path: string },
  table: Table<Row>,
): AsyncGenerator<Row[]> {
  const arrow = await import('apache-arrow');
  const file = await open(path).catch((error: unknown) => {
    throw explainRead(path, error);
  });
  try {
    const reader = await (await arrow.RecordBatchReader.from(file)).open();
    if (!reader.isFile()) throw new Error('it has no footer');
    if (Number(reader.schema.metadata.get('formatVersion')) > table.formatVersion) {
      throw new InputError(path, 'a later version of Faintline wrote this table. Update Faintline.');
    }
    for await (const batch of reader) if (batch.numRows > 0) yield rowsOf<Row>(batch, columnsOf(table));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      path,
      `this stored table is damaged (${errorMessage(error)}). Run the command again to remake it.`,
      { cause: error },
    );
  } finally {
    await file.close();
  }
}

export async function readRows<Row extends object>(reference: { path: string }, table: Table<Row>): Promise<Row[]> {
  const batches: Row[][] = [];
  for await (const batch of readBatches(reference, table)) batches.push(batch);
  return batches.flat();
}

/** `ensureArtifact` for a table: `produce` runs only if the store does not hold its rows already. */
export function ensureTable<Row extends object>(
  store: string,
  { kind, table, key }: { kind: string; table: Table<Row>; key: unknown },
  produce: () => Rows<Row> | Promise<Rows<Row>>,
): Promise<TableRef> {
  return ensureArtifact(store, { kind, extension: 'arrow', key: [table.formatVersion, key] }, async (path) => ({
    rows: await writeArrow(path, table, await produce()),
  }));
}
