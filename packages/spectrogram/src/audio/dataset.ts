import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { expandInputs, InputError } from '@faintline/artifacts';
import { Dataset, DATASET_FILE, DATASET_VERSION, REVIEW_FILE, SplitSettings, SPLITS } from '@faintline/artifacts/audio';
import { parseSettings, readYaml } from '@faintline/artifacts/settings';
import { readWindowTable, type ListedWindow } from './label-table.ts';
import { assignSplits } from './splits.ts';

/** With fewer recordings than splits, stretches of this length are the groups instead. */
const STRETCH_S = 300;

/** The prepared dataset that a folder is, or that a table of its windows or splits belongs to. */
export async function findDataset(path: string): Promise<(Dataset & { folder: string }) | undefined> {
  const above = [1, 2, 3].map((levels) => resolve(path, '../'.repeat(levels)));
  const owners = above.filter(
    (folder) => path === join(folder, 'windows.csv') || path.startsWith(join(folder, 'splits')),
  );
  const folder = [path, ...owners].find((candidate) => existsSync(join(candidate, DATASET_FILE)));
  if (!folder) return undefined;
  const file = join(folder, DATASET_FILE);
  const stored = (await readYaml(file)) as Partial<Dataset>;
  if (Number(stored.formatVersion) > DATASET_VERSION)
    throw new InputError(file, 'a later version of Faintline prepared this dataset. Update Faintline.');
  return { ...parseSettings(Dataset, stored, file), folder };
}

/** The tables that a path stands for: itself, a dataset's windows, a variant's splits, or every review below it. */
async function tablesAt(path: string): Promise<string[]> {
  const { named, found, missing } = await expandInputs([path]);
  if (missing.length > 0) throw missing[0];
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [...named, ...found];
  const names = existsSync(join(path, DATASET_FILE)) ? ['windows.csv'] : SPLITS.map((split) => `${split}.csv`);
  const own = found.filter((file) => dirname(file) === path && names.includes(basename(file)));
  const tables = own.length > 0 ? own : found.filter((file) => basename(file) === REVIEW_FILE);
  if (tables.length > 0) return tables;
  throw new InputError(
    path,
    'this folder holds no labelled windows. Make them with "faintline audio prepare" or "audio review".',
  );
}

/** Windows that no table placed are split here, in a way that depends only on the windows. */
function splitTheRest(windows: ListedWindow[]): void {
  const placed = new Map(windows.filter(({ split }) => split).map(({ file, split }) => [file, split]));
  const rest = windows.filter(({ file }) => !placed.has(file));
  const few = new Set(rest.filter((one) => one.label_source === 'person').map(({ file }) => file)).size < SPLITS.length;
  const groupOf = ({ file, start_s }: { file: string; start_s: number }): string =>
    few ? `${file}\n${Math.floor(start_s / STRETCH_S)}` : file;
  assignSplits(rest, groupOf, SplitSettings.parse({}));
  for (const window of windows) {
    window.split ??= placed.get(window.file) ?? null;
    if (window.label_source === 'model' && window.split !== 'train') window.split = null;
  }
}

/** The labelled windows at absolute `paths`, each in a split. A person's label replaces a model's, and a later an earlier. */
export async function readLabelledWindows(paths: string[], classes: string[]): Promise<ListedWindow[]> {
  const windows = new Map<string, ListedWindow>();
  for (const path of paths) {
    for (const table of await tablesAt(path)) {
      const prepared = await findDataset(table);
      for (const window of await readWindowTable(table, classes)) {
        // A dataset leaves out, on purpose, what a model labelled at a site that is held out.
        if (prepared && window.split === null) continue;
        const key = `${window.file}\n${window.start_s.toFixed(2)}`;
        const overruled = window.label_source === 'model' && windows.get(key)?.label_source === 'person';
        if (window.label !== null && !overruled) windows.set(key, window);
      }
    }
  }
  if (windows.size === 0)
    throw new InputError(paths.join(', '), 'no window has a label. Fill in the column verified_label.');
  const all = [...windows.values()].sort((a, b) =>
    a.file === b.file ? a.start_s - b.start_s : a.file < b.file ? -1 : 1,
  );
  splitTheRest(all);
  return all.filter(({ split }) => split !== null);
}
