import { statSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { groupBy } from '@faintline/artifacts/audio';
import { RECORDING_NAMES } from './inputs.ts';

const partsOf = (path: string): string[] => path.normalize('NFC').toLowerCase().split(/[\\/]/);
const stemOf = (name: string): string => name.normalize('NFC').toLowerCase().replace(RECORDING_NAMES, '');

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** How many of their last parts two paths share. */
function sharedEnd(a: string[], b: string[]): number {
  const [first, second] = [a, b].map((parts) => parts.toReversed());
  const folders = first.slice(1).findIndex((part, index) => part !== second[index + 1]);
  return (folders < 0 ? first.length : folders + 1) + (first[0] === second[0] ? 0.5 : 0);
}

/**
 * Returns a function that finds a recording as annotations name it, often by a path on another computer. It tries the
 * path from each of `folders`, then takes those of `known` that share the most of its end. Several mean that it is ambiguous.
 */
export function recordingFinder(known: string[]): (written: string, folders: string[]) => string[] {
  const byStem = groupBy(known, (path) => stemOf(basename(path)));
  return (written, folders) => {
    const direct = folders
      .flatMap((folder) => [written, written.replaceAll('\\', sep)].map((path) => resolve(folder, path)))
      .find(isFile);
    if (direct) return [direct];
    const parts = partsOf(written);
    const namesakes = byStem.get(stemOf(parts[parts.length - 1])) ?? [];
    // A bare name means the recording beside the table, if there is one.
    const scoreOf = (path: string): number =>
      sharedEnd(parts, partsOf(path)) + (resolve(path, '..') === folders[0] ? 0.25 : 0);
    const best = Math.max(...namesakes.map(scoreOf));
    return namesakes.filter((path) => scoreOf(path) === best);
  };
}

/**
 * Takes what each of one table's names led to. If it names both `x/a.wav` and `y/a.wav` and only the first exists,
 * the second is missing, and its calls must not land in the first.
 */
export function withoutNamesakes(found: Map<string, string[]>): Map<string, string[]> {
  const folderOf = (path: string): string | undefined =>
    partsOf(path)
      .filter((part) => !/^\.*$/.test(part))
      .at(-2);
  const claimed = new Set(
    [...found].flatMap(([written, paths]) => paths.filter((path) => folderOf(path) === folderOf(written))),
  );
  const fits = (written: string, path: string): boolean =>
    !claimed.has(path) || [undefined, folderOf(path)].includes(folderOf(written));
  return new Map([...found].map(([written, paths]) => [written, paths.filter((path) => fits(written, path))]));
}
