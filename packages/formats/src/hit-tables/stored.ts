// Folders of hits: a run, or what `stitch`, `filter` or `veto` wrote. Both record their scans, also those with no hits.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, readText, writeFileAtomically } from '@faintline/artifacts';
import { dealHits, hitGroupOf, type HitGroup } from '@faintline/artifacts/events';
import { Hits, type Hit } from '@faintline/artifacts/radio';
import { hasManifest, readManifest, type RadioManifest } from '@faintline/artifacts/run';
import { readCatalogue, writeCatalogue, type Catalogue } from '@faintline/artifacts/tables';
import { z } from 'zod';

const GROUPS_NAME = 'groups.json';
const GROUPS_VERSION = 1;
const MOST_BYTES = 2 ** 28;

const Versioned = z.looseObject({ formatVersion: z.int(), program: z.literal('faintline') });
const StoredGroups = z.looseObject({
  groups: z.array(z.looseObject({ name: z.string(), scans: z.array(z.looseObject({ stem: z.string() })).min(1) })),
});

export function isHitFolder(folder: string): boolean {
  const described = hasManifest(folder) || existsSync(join(folder, GROUPS_NAME));
  return described && existsSync(join(folder, 'hits.parquet'));
}

/** Whether `stitch`, `filter` or `veto` wrote the folder. */
export function isDerivedFolder(folder: string): boolean {
  return !hasManifest(folder) && existsSync(join(folder, GROUPS_NAME));
}

async function readGroupsFile(path: string): Promise<HitGroup[]> {
  const damaged = new InputError(path, 'this file is damaged. Run the command that wrote it again, or name hits.csv.');
  const text = await readText(path, MOST_BYTES);
  const value = await Promise.resolve(text)
    .then(JSON.parse)
    .catch(() => undefined);
  const version = Versioned.safeParse(value).data?.formatVersion;
  if (Number(version) > GROUPS_VERSION)
    throw new InputError(path, 'a later version of Faintline wrote it. Update Faintline.');
  const groups = StoredGroups.safeParse(value).data?.groups;
  if (version === undefined || !groups) throw damaged;
  return groups.map((group) => ({ ...group, scans: group.scans.map((scan) => ({ ...scan, hits: [] })) })) as never;
}

export async function readHitFolder(folder: string): Promise<{ groups: HitGroup[]; manifest?: RadioManifest }> {
  const manifest = hasManifest(folder) ? await readManifest<RadioManifest>(folder, 'radio') : undefined;
  const groups =
    manifest?.groups.map((group) => hitGroupOf(group, manifest.settings.search.maxDrift)) ??
    (await readGroupsFile(join(folder, GROUPS_NAME)));
  const stray = await dealHits(groups, readCatalogue(join(folder, 'hits'), Hits));
  if (stray) {
    const problem = `the hit ${stray.hit_id} is of no scan that the folder records.`;
    throw new InputError(folder, `${problem} Name hits.parquet itself to read it as a bare table.`);
  }
  return { groups, manifest };
}

/** All the hits of some groups, strongest first. */
export function hitsOf(groups: readonly HitGroup[]): Hit[] {
  return groups
    .flatMap(({ scans }) => scans)
    .flatMap(({ hits }) => hits)
    .sort((a, b) => b.snr - a.snr || a.frequency_mhz - b.frequency_mhz);
}

/** Writes `hits` and the record of their scans, so that the folder can be the next command's input. */
export async function writeHitFolder(folder: string, groups: readonly HitGroup[]): Promise<Catalogue> {
  const catalogue = await writeCatalogue(join(folder, 'hits'), Hits, hitsOf(groups));
  const record = { formatVersion: GROUPS_VERSION, program: 'faintline', groups };
  const text = JSON.stringify(record, (key, value: unknown) => (key === 'hits' ? undefined : value));
  await writeFileAtomically(join(folder, GROUPS_NAME), `${text}\n`);
  return catalogue;
}
