import { identifyFile, identityKey, InputError, type FileIdentity } from '@faintline/artifacts';
import type { Failure, Job, Part, Reply } from '@faintline/workflows';
import { refuseIfPaused } from '../folder/execution.ts';
import { GroupFolder } from '../folder/parts.ts';
import type { Placed } from '../folder/plan.ts';
import { makePart, openRun, placeOf, type Host, type OpenRun } from './tools.ts';

const PROGRESS_EVERY_MS = 500;

/** Runs one part of a stage, and keeps the run's folder told how far it is. */
export async function runStage(stage: string, { job, part, parts }: Part, host: Host): Promise<Reply> {
  refuseIfPaused(job.run.folder);
  const [run, placed] = [await openRun(job.run.folder, host), await placeOf(job)];
  const group = new GroupFolder(job.run.folder, placed.place);
  if ((await group.readStage())?.stage !== stage) await group.writeStage({ stage, parts });

  let toldAtMs = 0;
  let told = Promise.resolve();
  let finished = false;
  run.tools.context.progress = (done, total) => {
    if (finished || Date.now() - toldAtMs < PROGRESS_EVERY_MS) return;
    toldAtMs = Date.now();
    told = told.then(() => group.writeRunning(stage, part, total > 0 ? done / total : 0)).catch(() => {});
  };
  try {
    const { parts: next, last, reused } = (await makePart(run, placed, stage, part)) as Reply;
    return { parts: typeof next === 'number' ? next : undefined, last, reused };
  } finally {
    finished = true;
    await told;
    if (toldAtMs > 0) await group.clearRunning(stage, part);
  }
}

/** The first of the files that is there, but is not what it was. A download is known by its checksum instead. */
export async function firstChanged(files: FileIdentity[]): Promise<FileIdentity | undefined> {
  for (const file of files.filter(({ md5 }) => !md5)) {
    const now = await identifyFile(file.path).catch(() => file);
    if (identityKey(now) !== identityKey(file)) return file;
  }
  return undefined;
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) return { type: 'Error', subject: null, message: String(error) };
  return { type: error.name, subject: 'subject' in error ? String(error.subject) : null, message: error.message };
}

export async function endGroup(
  { kind, tools }: OpenRun,
  { entry, place }: Placed,
  cause: Failure | null,
): Promise<void> {
  const group = new GroupFolder(tools.folder, place);
  const { done } = await group.readParts(kind.measuredStage);
  const shards = { total: done.size, reused: 0 };
  for (const part of done) if ((await group.readResult<Reply>(kind.measuredStage, part))?.reused) shards.reused++;
  const failure = cause && {
    file: cause.subject ?? (entry.files.length === 1 ? entry.files[0].path : null),
    group: entry.name,
    stage: (await group.readStage())?.stage ?? 'plan',
    message: cause.subject ? cause.message : `${entry.name}: ${cause.message}`,
    badInput: cause.type === 'InputError',
  };
  await group.writeEnding({ at: new Date().toISOString(), failure, shards });
}

export async function closeGroup(
  job: Job,
  failure: Failure | null,
  workflowId: string | null,
  host: Host,
): Promise<void> {
  const placed = await placeOf(job);
  const changed = await firstChanged(placed.entry.files);
  const cause = changed
    ? failureOf(new InputError(changed.path, 'it changed during the run. Resume the run to search it as it is now.'))
    : failure;
  await endGroup(await openRun(job.run.folder, host), placed, cause);
  if (workflowId) await host.keepHistory?.(job.run.folder, workflowId);
}
