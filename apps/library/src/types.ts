/** Files, folders or globs. Relative ones start from the current folder. */
export type Inputs = string | readonly string[];

/** What all long work takes. */
export interface WorkOptions {
  /** Worker threads: one a core by default. */
  threads?: number;
  /** The most memory to use. */
  memoryBytes?: number;
  /** Stops the work, and the call rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called a few times a second. `done / total` runs from 0 to 1. */
  progress?(done: number, total: number): void;
}

/** An input that could not be used. */
export interface Failure {
  /** Null where no one file is at fault. */
  file: string | null;
  message: string;
}

/** What a call wrote. `readTable` reads the rows. */
export interface Results<Table extends string = string> {
  /** An absolute path. */
  folder: string;
  /** Rows in each table. */
  counts: Record<Table, number>;
  /** The results leave these out. If every input fails, the call rejects instead. */
  failures: Failure[];
  warnings: string[];
}
