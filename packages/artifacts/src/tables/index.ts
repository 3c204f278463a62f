export { ensureTable, readBatches, readRows, writeArrow, type TableRef } from './arrow.ts';
export { columnsOf, defineTable, type Column, type RowOf, type Rows, type Table } from './table.ts';
