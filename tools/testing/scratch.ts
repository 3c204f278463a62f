import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { StageContext } from '@faintline/artifacts';

let root: string | undefined;

/** A new empty folder, removed when the process ends. */
export function scratchFolder(): string {
  if (root === undefined) {
    const made = (root = mkdtempSync(join(tmpdir(), 'faintline-test-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return mkdtempSync(join(root, 'case-'));
}

export function stageContext(overrides: Partial<StageContext> = {}): StageContext {
  return {
    store: scratchFolder(),
    memoryBytes: 2 ** 28,
    signal: new AbortController().signal,
    progress: () => {},
    ...overrides,
  };
}
