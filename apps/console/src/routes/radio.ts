import { allGroups } from '@faintline/runs';
import { Hono } from 'hono';
import { z } from 'zod';
import { numeral, queryOf } from '../server/requests.ts';
import type { Services } from '../server/services.ts';

const MapQuery = z.strictObject({ group: z.string() });

const CellQuery = MapQuery.extend({
  scan: z.string(),
  cell: numeral.pipe(z.int().nonnegative()),
  /** Where to look, in MHz; by default, at the strongest hit. */
  at: numeral.optional(),
});

export function radioRoutes(services: Services): Hono {
  return new Hono()
    .get('/runs/:run/groups', async (c) =>
      c.json((await allGroups(await services.folderOf(c))).map(({ entry }) => entry.name)),
    )
    .get('/runs/:run/map', async (c) =>
      c.json(await services.pictures.readMap(await services.folderOf(c), queryOf(c, MapQuery).group, services.context)),
    )
    .get('/runs/:run/map/cell', async (c) =>
      c.json(await services.pictures.readCell(await services.folderOf(c), queryOf(c, CellQuery), services.context)),
    );
}
