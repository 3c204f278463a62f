import { z } from 'zod';

/** A table is declared once, as the schema of a row. Every file format takes its columns from that. */
export interface Table<Row extends object = object> {
  name: string;
  formatVersion: number;
  row: z.ZodObject & z.ZodType<Row>;
}

export type RowOf<T> = T extends Table<infer Row> ? Row : never;

/** Rows in hand, or a stream of batches of them. */
export type Rows<Row> = readonly Row[] | AsyncIterable<readonly Row[]>;

export interface Column {
  name: string;
  type: 'text' | 'integer' | 'real' | 'boolean';
  nullable: boolean;
}

export function defineTable<Shape extends z.ZodRawShape>(
  name: string,
  formatVersion: number,
  shape: Shape,
): Table<z.output<z.ZodObject<Shape>>> {
  return { name, formatVersion, row: z.object(shape) } as Table<z.output<z.ZodObject<Shape>>>;
}

function typeOf(schema: unknown): Column['type'] {
  if (schema instanceof z.ZodNumber) return schema.format?.includes('int') ? 'integer' : 'real';
  return schema instanceof z.ZodBoolean ? 'boolean' : 'text';
}

export function columnsOf(table: Table): Column[] {
  return Object.entries(table.row.shape).map(([name, schema]) => {
    const nullable = schema instanceof z.ZodNullable;
    return { name, nullable, type: typeOf(nullable ? schema.unwrap() : schema) };
  });
}

/** Cuts rows into batches of at most `size`, none of them empty. */
export async function* inBatches<Row>(rows: Rows<Row>, size: number): AsyncGenerator<readonly Row[]> {
  for await (const batch of Symbol.asyncIterator in rows ? rows : [rows]) {
    for (let start = 0; start < batch.length; start += size) yield batch.slice(start, start + size);
  }
}
