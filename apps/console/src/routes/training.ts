import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readDelimited } from '@faintline/artifacts/tables';
import { Hono } from 'hono';
import type { Services } from '../server/services.ts';

/** A log's columns by name. */
export type Log = Record<string, (number | null)[]>;

export interface Logs {
  epochs: Log;
  steps: Log;
}

const MOST_POINTS = 600;

/** Means of runs of values, so that a long log stays a small answer. */
function thinned(values: (number | null)[]): (number | null)[] {
  const size = Math.ceil(values.length / MOST_POINTS);
  return Array.from({ length: size && Math.ceil(values.length / size) }, (_, at) => {
    const some = values.slice(at * size, (at + 1) * size).filter((value) => value !== null);
    return some.length > 0 ? some.reduce((sum, value) => sum + value, 0) / some.length : null;
  });
}

async function readLog(path: string): Promise<Log> {
  if (!existsSync(path)) return {};
  const table = await readDelimited(path, { required: ['epoch'] });
  const columns = table.header.map((): (number | null)[] => []);
  for await (const rows of table.batches())
    for (const row of rows) columns.forEach((values, column) => values.push(table.number(row, column)));
  return Object.fromEntries(table.header.map((name, column) => [name, thinned(columns[column])]));
}

export function trainingRoutes(services: Services): Hono {
  return new Hono().get('/runs/:run/losses', async (c) => {
    const folder = await services.folderOf(c);
    const [epochs, steps] = await Promise.all(
      ['epoch_log.csv', 'training_log.csv'].map((name) => readLog(join(folder, name))),
    );
    return c.json<Logs>({ epochs, steps });
  });
}
