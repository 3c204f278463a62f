import type { StageContext } from '@faintline/artifacts';
import { markedEvents } from '../marks/events.ts';
import { openFrame, openHead, type TableName } from './catalogues.ts';
import { densityOf, type Density } from './density.ts';
import { findId, rowAt, type Frame, type Row } from './frame.ts';
import { keysOf, placeInOrder, sliceInOrder } from './order.ts';
import { PAGE_ROWS } from './paging.ts';
import { matchingRows, textOf, type Query } from './query.ts';

export { exportMarks, markEvent } from '../marks/events.ts';

export interface Asked {
  folder: string;
  table: TableName;
  query: Query;
}

export interface Page {
  rows: Row[];
  offset: number;
  /** Null where only the head of the table was read. */
  matching: number | null;
  /** Of events: how many marks the run holds, and how many of them no event matches now. */
  marks?: { total: number; unmatched: number };
}

/** A row, and where it stands in a query's order. */
export interface Place {
  row: Row;
  /** From 0. Null where the filters leave the row out, as they may once it is marked. */
  position: number | null;
  matching: number;
  previous: Row | null;
  following: Row[];
}

const FOLLOWING_ROWS = 20;

async function open({ folder, table }: Asked): Promise<{ frame: Frame; marks?: Page['marks'] }> {
  return table === 'events' ? markedEvents(folder) : { frame: await openFrame(folder, table) };
}

/** An offset past the end gives the last page. */
export async function readPage(asked: Asked, wanted: number, _: StageContext): Promise<Page> {
  const { frame, marks } = await open(asked);
  const matching = matchingRows(frame, asked.query);
  const offset =
    wanted < matching.length ? wanted : PAGE_ROWS * Math.max(0, Math.ceil(matching.length / PAGE_ROWS) - 1);
  const rows = sliceInOrder(matching, keysOf(frame, asked.query), offset, PAGE_ROWS);
  return { rows: rows.map((row) => rowAt(frame, row)), offset, matching: matching.length, marks };
}

/** The start of the first page in the file's own order, without marks. */
export async function readHead({ folder, table, query }: Asked, _: StageContext): Promise<Page> {
  const frame = await openHead(folder, table);
  const rows = matchingRows(frame, query).subarray(0, PAGE_ROWS);
  return { rows: Array.from(rows, (row) => rowAt(frame, row)), offset: 0, matching: null };
}

export async function readDensity(asked: Asked, _: StageContext): Promise<Density> {
  const { frame } = await open(asked);
  return densityOf(frame, matchingRows(frame, asked.query), asked.query);
}

export async function findPlace(asked: Asked, id: string, _: StageContext): Promise<Place | undefined> {
  const { frame } = await open(asked);
  const row = findId(textOf(frame, asked.table === 'events' ? 'event_id' : 'hit_id'), id);
  if (row < 0) return undefined;
  const [matching, keys] = [matchingRows(frame, asked.query), keysOf(frame, asked.query)];
  const place = placeInOrder(matching, keys, row);
  const around = sliceInOrder(matching, keys, Math.max(0, place - 1), FOLLOWING_ROWS);
  const previous = place > 0 ? around.shift() : undefined;
  return {
    row: rowAt(frame, row),
    position: around[0] === row ? place : null,
    matching: matching.length,
    previous: previous === undefined ? null : rowAt(frame, previous),
    following: around.filter((other) => other !== row).map((other) => rowAt(frame, other)),
  };
}
