/** What every stage is handed, as its last argument. */
export interface StageContext {
  /** The folder of hashed artifacts. */
  store: string;
  /** What this one call may hold in memory. */
  memoryBytes: number;
  signal: AbortSignal;
  progress(done: number, total: number): void;
}
