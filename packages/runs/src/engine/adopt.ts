import type { Run } from '@faintline/workflows';
import { namesIn, remove } from '../folder/json.ts';
import { groupPlace, workPath } from '../folder/layout.ts';
import { GroupFolder } from '../folder/parts.ts';
import { placedGroups, writePlan, type Placed, type Plan } from '../folder/plan.ts';
import { markPublished } from './results.ts';
import { groupTools, type OpenRun } from './tools.ts';

/** Whether a group finished, and all that it made is still whole. */
export async function isDone(run: OpenRun, placed: Placed): Promise<boolean> {
  const ending = await new GroupFolder(run.tools.folder, placed.place).readEnding();
  if (!ending || ending.failure) return false;
  const refuse = (): Promise<never> => Promise.reject(new Error('A result is lost.'));
  return run.kind.outcome(groupTools(run, placed, refuse)).then(
    () => true,
    () => false,
  );
}

async function isSettled(run: OpenRun, placed: Placed, cause: Run['cause']): Promise<boolean> {
  // A new run goes through every stage, so that the store decides what a new version or model must make again.
  if (cause === 'run') return false;
  // A schedule comes back to bad input only when it changes, which changes the group's key.
  const ending = cause === 'schedule' ? await new GroupFolder(run.tools.folder, placed.place).readEnding() : undefined;
  return ending?.failure?.badInput || isDone(run, placed);
}

/** Stores a plan, with what is left to do. The records of all other groups than the settled ones are dropped. */
export async function adoptPlan(run: OpenRun, place: string, draft: Plan, cause: Run['cause']): Promise<Plan> {
  const { folder } = run.tools;
  const plan: Plan = { ...draft, todo: [] };
  const settled = new Set<string>();
  for (const [index, placed] of placedGroups(plan, place).entries()) {
    if (await isSettled(run, placed, cause)) settled.add(placed.entry.key);
    else plan.todo.push(index);
  }
  if (plan.todo.length > 0) await markPublished(folder, null);
  for (const key of await namesIn(workPath(folder, place, 'groups'))) {
    if (!settled.has(key)) await remove(workPath(folder, groupPlace(place, key)));
  }
  await writePlan(folder, place, plan);
  return plan;
}
