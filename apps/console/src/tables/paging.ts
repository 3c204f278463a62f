/** Rows in a page of a table, for the server and the browser alike. */
export const PAGE_ROWS = 50;
