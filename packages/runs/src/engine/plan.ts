import { hashOf } from '@faintline/artifacts';
import type { Campaign } from '@faintline/artifacts/run';
import type { Planned, Run } from '@faintline/workflows';
import { markPace } from '../folder/execution.ts';
import { namesIn, remove } from '../folder/json.ts';
import { groupPlace, TOP_PLAN, workPath } from '../folder/layout.ts';
import { GroupFolder } from '../folder/parts.ts';
import { placedGroups, writePlan, type Placed, type Plan } from '../folder/plan.ts';
import { findInputs, nothingToDo, type FoundInputs } from './inputs.ts';
import { withdrawResults } from './results.ts';
import { groupTools, openRun, type Host, type OpenRun } from './tools.ts';

/** The settings that decide a group's results. */
export function sectionsOf(campaign: Campaign, { kind }: OpenRun): unknown {
  return Object.entries(campaign).filter(([key]) => key in kind.sections.shape);
}

/** Has the kind arrange files into groups. Nothing is written. */
export async function draftPlan(run: OpenRun, { files, failures, skipped }: FoundInputs): Promise<Plan> {
  const { kind, record, tools } = run;
  const planned = await kind.plan(files, tools);
  const settings = hashOf([record.campaign.kind, sectionsOf(record.campaign, run), planned.models, planned.depends]);
  return {
    unit: kind.unit,
    measuredStage: kind.measuredStage,
    groups: planned.groups.map((group) => ({ ...group, key: hashOf([settings, group]) })),
    todo: [],
    failures: [...failures, ...(planned.failures ?? [])],
    skipped: [...skipped, ...(planned.skipped ?? [])],
    warnings: planned.warnings ?? [],
    models: planned.models ?? [],
  };
}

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

/** Stores a plan, with what is left to do. The records of all groups that it does not take as done are dropped. */
export async function adoptPlan(run: OpenRun, place: string, draft: Plan, cause: Run['cause']): Promise<Plan> {
  const { folder } = run.tools;
  const plan: Plan = { ...draft, todo: [] };
  const kept = new Set<string>();
  for (const [index, placed] of placedGroups(plan, place).entries()) {
    // A new run goes through every stage, so that the store decides what a new version or model must make again.
    if (cause !== 'run' && (await isDone(run, placed))) kept.add(placed.entry.key);
    else plan.todo.push(index);
  }
  for (const key of await namesIn(workPath(folder, place, 'groups'))) {
    if (!kept.has(key)) await remove(workPath(folder, groupPlace(place, key)));
  }
  await writePlan(folder, place, plan);
  return plan;
}

export async function planRun({ folder, cause }: Run, host: Host): Promise<Planned> {
  const run = await openRun(folder, host);
  const { campaign } = run.tools;
  const draft = await draftPlan(run, await findInputs(campaign, run.kind, folder));
  if (draft.groups.length === 0) {
    throw nothingToDo(
      draft.failures.map(({ message }) => message),
      campaign,
      run.kind,
    );
  }
  if (cause === 'run') await withdrawResults(folder);
  const { groups, todo } = await adoptPlan(run, TOP_PLAN, draft, cause);
  const left = new Set(todo);
  await markPace(
    folder,
    groups.reduce((sum, { work }, index) => sum + (left.has(index) ? 0 : work), 0),
  );
  return { plan: TOP_PLAN, groups: todo.length };
}
