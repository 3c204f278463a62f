import { attemptGroup, batch } from './batch.ts';
import type { Flow, Planned, Run } from './flow.ts';
import { group } from './group.ts';

async function conduct(flow: Flow, run: Run, work: (planned: Planned) => Promise<unknown>): Promise<void> {
  const { plan, publish, conclude } = flow.activities;
  try {
    const planned = await plan(run, flow.execution);
    if (planned) {
      await work(planned);
      await publish(run);
    }
  } catch (error) {
    // A full disk may fail this too; the first cause is the one to report.
    await flow.shielded(() => conclude(run, flow.execution, flow.explain(error))).catch(() => {});
    throw error;
  }
  await conclude(run, flow.execution, null);
}

/** Plans the groups, runs each as a child workflow, and merges their results. */
export function campaign(flow: Flow, run: Run): Promise<void> {
  return conduct(flow, run, ({ plan, groups }) =>
    batch(flow, { run, plan, first: 0, count: groups, window: run.concurrency.groups }),
  );
}

/** A run of one group, whose stages are this workflow's own activities. */
export function solo(flow: Flow, run: Run): Promise<void> {
  return conduct(flow, run, async ({ plan, groups }) => {
    if (groups === 0) return;
    const job = { run, plan, index: 0, name: run.kind };
    await attemptGroup(flow, job, null, () => group(flow, job));
  });
}
