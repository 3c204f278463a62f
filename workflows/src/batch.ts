import type { Failure, Flow, Job, Reply, Span } from './flow.ts';
import { inWindow } from './window.ts';

/** A group costs its parent up to 15 events and a part 6, so no history comes near 10,000. */
const MOST_IN_A_HISTORY = 400;

/** These end the whole run. Any other failure is only its own group's. */
const FATAL = ['Cancelled', 'OutputError'];

/** Runs `work` for one group and records how it ended. */
export async function attemptGroup(
  flow: Flow,
  job: Job,
  workflowId: string | null,
  work: () => Promise<unknown>,
): Promise<void> {
  let failure: Failure | null = null;
  try {
    await work();
  } catch (error) {
    failure = flow.explain(error);
    if (FATAL.includes(failure.type)) throw error;
  }
  await flow.activities.closeGroup(job, failure, workflowId);
}

/** Hands a long span to child workflows, two at a time, so that one keeps the workers busy while the other drains. */
function divide(flow: Flow, span: Span): Promise<Reply> {
  const lanes = Math.min(2, span.window);
  const batches = Math.min(MOST_IN_A_HISTORY, lanes * Math.ceil(span.count / MOST_IN_A_HISTORY / lanes));
  const edge = (index: number): number => span.first + Math.floor((index * span.count) / batches);
  return inWindow(batches, lanes, async (index) => {
    const [first, end] = [edge(index), edge(index + 1)];
    const label = `${'stage' in span ? span.stage : 'groups'}-${first + 1}-${end}`;
    const share = { ...span, first, count: end - first, window: Math.floor(span.window / lanes) };
    const reply = await flow.child('batch', label, share);
    // The server may have forgotten this batch by the time that a long run ends.
    const workflowId = flow.childId(label);
    if (workflowId) await flow.activities.keepHistory('job' in span ? span.job.run : span.run, workflowId);
    return reply;
  });
}

/** Works through a span of groups or parts, of any length. */
export async function batch(flow: Flow, span: Span): Promise<Reply> {
  const { first, count, window } = span;
  if (count === 0) return {};
  if (count > MOST_IN_A_HISTORY) return divide(flow, span);
  if ('stage' in span) {
    const { job, stage, parts } = span;
    return inWindow(count, window, (offset) => flow.stage(stage, { job, part: first + offset, parts }));
  }
  const { run, plan } = span;
  const groups = await flow.activities.listGroups(run, plan, first, count);
  return inWindow(count, window, async (offset) => {
    const job = { run, plan, index: first + offset, ...groups[offset] };
    const label = `${job.index + 1}-${[...job.name].slice(0, 40).join('')}`;
    await attemptGroup(flow, job, flow.childId(label), () =>
      flow.child(job.downloads ? 'delivery' : 'group', label, job),
    );
    return {};
  });
}
