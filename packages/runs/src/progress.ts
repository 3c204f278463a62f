import type { RunFailure } from '@faintline/artifacts/run';
import { namesIn } from './folder/json.ts';
import { workPath } from './folder/layout.ts';
import { GroupFolder } from './folder/parts.ts';
import { placedGroups, readPlan, type Placed, type Plan } from './folder/plan.ts';

export interface GroupProgress {
  name: string;
  state: 'pending' | 'running' | 'done' | 'failed';
  /** The stage that it has reached, and the parts of that stage. */
  stage: string | null;
  partsDone: number;
  parts: number;
  work: number;
  /** Of its work, from 0 to 1. */
  fraction: number;
}

export interface RunProgress {
  unit: string;
  done: number;
  total: number;
  groups: GroupProgress[];
  failures: RunFailure[];
}

interface Seen extends GroupProgress {
  failure?: RunFailure | null;
}

function pending({ entry: { name, work } }: Placed): Seen {
  return { name, state: 'pending', stage: null, partsDone: 0, parts: 0, work, fraction: 0 };
}

async function lookAt(folder: string, placed: Placed, measuredStage: string): Promise<Seen> {
  const group = new GroupFolder(folder, placed.place);
  const ending = await group.readEnding();
  if (ending) {
    const { failure, shards } = ending;
    const state = failure ? 'failed' : 'done';
    const counts = { partsDone: shards.total, parts: shards.total, fraction: 1 };
    return { ...pending(placed), ...counts, state, stage: failure?.stage ?? null, failure };
  }
  const current = await group.readStage();
  if (!current) return pending(placed);
  const { done, running } = await group.readParts(current.stage);
  const reached = [...running.values()].reduce((sum, part) => sum + part, done.size) / current.parts;
  const fraction =
    current.stage === measuredStage
      ? Math.min(1, reached)
      : Math.sign((await group.readParts(measuredStage)).done.size);
  return { ...pending(placed), ...current, state: 'running', partsDone: done.size, fraction };
}

/** Returns a reader of a run's progress, which looks only once at a group that has ended. Undefined before the plan. */
export function progressReader(folder: string): () => Promise<RunProgress | undefined> {
  let ended = { plan: undefined as Plan | undefined, groups: new Map<string, Seen>() };
  return async () => {
    const plan = await readPlan(folder);
    if (!plan) return undefined;
    if (ended.plan !== plan) ended = { plan, groups: new Map() };
    const begun = new Set(await namesIn(workPath(folder, 'groups')));
    const progress: RunProgress = { unit: plan.unit, done: 0, total: 0, groups: [], failures: [...plan.failures] };
    for (const placed of placedGroups(plan)) {
      const seen =
        ended.groups.get(placed.place) ??
        (begun.has(placed.entry.key) ? await lookAt(folder, placed, plan.measuredStage) : pending(placed));
      if (seen.state === 'done' || seen.state === 'failed') ended.groups.set(placed.place, seen);
      const { failure, ...group } = seen;
      if (failure) progress.failures.push(failure);
      progress.groups.push(group);
      progress.done += group.work * group.fraction;
      progress.total += group.work;
    }
    return progress;
  };
}
