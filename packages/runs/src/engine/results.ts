// Results are made aside and moved in once whole. The manifest leaves first and arrives last.
import { mkdir, readdir, rename, rmdir } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { explainWrite, writeFileAtomically } from '@faintline/artifacts';
import { MANIFEST_NAME, type Manifest } from '@faintline/artifacts/run';
import { readJson, remove, writeJson } from '../folder/json.ts';
import { workPath } from '../folder/layout.ts';

const listPath = (folder: string): string => workPath(folder, 'outputs.json');

const publishedPath = (folder: string): string => workPath(folder, 'published.json');

/** The key of the plan whose results the folder holds, unless a group has been worked on since. */
export function lastPublished(folder: string): Promise<string | undefined> {
  return readJson(publishedPath(folder));
}

export function markPublished(folder: string, key: string | null): Promise<void> {
  return key ? writeJson(publishedPath(folder), key) : remove(publishedPath(folder));
}

async function earlierOutputs(folder: string): Promise<string[]> {
  const listed = await readJson<string[]>(listPath(folder));
  const outputs = listed ?? (await readJson<Manifest>(join(folder, MANIFEST_NAME)))?.outputs ?? [];
  return outputs.filter((output) => resolve(folder, output).startsWith(folder + sep));
}

/** Removes the files that the run published and those derived from them, and no others. */
export async function withdrawResults(folder: string, derived: string[] = []): Promise<void> {
  const published = await earlierOutputs(folder);
  const outputs = published.length > 0 ? [...published, ...derived] : [];
  await remove(join(folder, MANIFEST_NAME));
  for (const output of outputs) await remove(join(folder, output));
  for (const parent of new Set(outputs.map(dirname))) {
    // This fails, as it should, where the user keeps files there too.
    if (parent !== '.') await rmdir(join(folder, parent)).catch(() => {});
  }
  await remove(listPath(folder));
}

export async function replaceResults(
  folder: string,
  staged: string,
  manifest: Omit<Manifest, 'outputs'>,
  derived?: string[],
): Promise<void> {
  const entries = await readdir(staged, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  const outputs = files.map(({ parentPath, name }) => relative(staged, join(parentPath, name))).sort();
  await writeFileAtomically(join(staged, MANIFEST_NAME), `${JSON.stringify({ ...manifest, outputs }, null, 2)}\n`);
  await withdrawResults(folder, derived);
  await writeJson(listPath(folder), outputs);
  for (const output of [...outputs, MANIFEST_NAME]) {
    const path = join(folder, output);
    try {
      await mkdir(dirname(path), { recursive: true });
      await rename(join(staged, output), path);
    } catch (error) {
      throw explainWrite(path, error);
    }
  }
}
