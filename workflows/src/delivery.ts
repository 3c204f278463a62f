import { batch } from './batch.ts';
import type { Flow, Job, Reply } from './flow.ts';
import { DOWNLOAD_STAGE } from './names.ts';
import { stagesOf } from './stages.ts';

/** Downloads files that belong together, and then runs the groups that their headers make of them. */
export async function delivery(flow: Flow, job: Job): Promise<Reply> {
  const { run, downloads = 0 } = job;
  await stagesOf(flow, job)[DOWNLOAD_STAGE].each(downloads);
  const { plan, groups } = await flow.activities.planDelivery(job);
  return batch(flow, { run, plan, first: 0, count: groups, window: run.concurrency.groups });
}
