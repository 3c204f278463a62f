import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { writeAtomically, writeFileAtomically } from './atomic.ts';

const RECEIPT_VERSION = 1;

export interface ArtifactName {
  /** What made it; also its folder in the store. */
  kind: string;
  extension: string;
  /** All that decides the content: the algorithm's version, the inputs' keys and the settings that affect it. */
  key: unknown;
}

/** A reference, small enough to cross Temporal, with whatever summary its maker gave. */
export type Artifact<Summary extends object = object> = Summary & { path: string; reused: boolean };

interface Receipt<Summary> {
  formatVersion: number;
  bytes: number;
  summary: Summary;
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A hash of a JSON value that does not depend on the order of its keys. */
export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value, withSortedKeys)).digest('hex').slice(0, 24);
}

/** What stands for an artifact in the key of one made from it. It survives moving the run's folder. */
export function artifactKey({ path }: { path: string }): string {
  return basename(path);
}

async function wholeSummary<Summary>(path: string, receiptPath: string): Promise<Summary | undefined> {
  try {
    const receipt = JSON.parse(await readFile(receiptPath, 'utf8')) as Receipt<Summary>;
    const whole = receipt.formatVersion === RECEIPT_VERSION && receipt.bytes === (await stat(path)).size;
    return whole ? receipt.summary : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Returns the named artifact, and calls `make` only if it is missing or no longer of the size on its receipt.
 * Retries, resumes and reruns all rest on this.
 */
export async function ensureArtifact<Summary extends object>(
  store: string,
  { kind, extension, key }: ArtifactName,
  make: (temporaryPath: string) => Promise<Summary>,
): Promise<Artifact<Summary>> {
  const path = join(store, kind, `${hashOf([kind, key])}.${extension}`);
  const receiptPath = `${path}.receipt`;
  const stored = await wholeSummary<Summary>(path, receiptPath);
  if (stored) return { ...stored, path, reused: true };

  const receipt = await writeAtomically(path, async (temporaryPath): Promise<Receipt<Summary>> => {
    const summary = await make(temporaryPath);
    return { formatVersion: RECEIPT_VERSION, bytes: (await stat(temporaryPath)).size, summary };
  });
  await writeFileAtomically(receiptPath, JSON.stringify(receipt));
  return { ...receipt.summary, path, reused: false };
}
