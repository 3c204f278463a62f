import { DOWNLOAD_STAGE, type Job, type Planned } from '@faintline/workflows';
import { downloadsOf } from '../folder/layout.ts';
import { GroupFolder } from '../folder/parts.ts';
import { readPlan } from '../folder/plan.ts';
import { adoptPlan, isDone } from './adopt.ts';
import type { Fetched } from './download.ts';
import { draftPlan } from './draft.ts';
import { groupTools, openRun, placeOf, type Host } from './tools.ts';

/** The name of a plain list of URLs, which says nothing of the groups in it. */
const URL_LIST = 'urls';

export async function planDelivery(job: Job, host: Host): Promise<Planned> {
  const { folder, cause } = job.run;
  const [run, placed] = [await openRun(folder, host), await placeOf(job)];
  const fetched = await groupTools(run, placed).resultsOf<Fetched>(DOWNLOAD_STAGE, job.downloads ?? 0);
  const files = fetched.flatMap((one) => ('file' in one ? one.file : []));
  const failures = fetched.flatMap((one) => ('failure' in one ? one.failure : []));
  const taken = (await readPlan(folder))?.groups.filter(({ downloads }) => !downloads) ?? [];
  const label = job.name === URL_LIST ? undefined : job.name;
  const draft = await draftPlan(run, { files, failures, missing: [], skipped: [] }, { taken, label, downloaded: true });
  const { todo } = await adoptPlan(run, placed.place, draft, cause);
  await new GroupFolder(folder, placed.place).writeStage({ stage: 'groups', parts: todo.length });
  return { plan: placed.place, groups: todo.length };
}

/** Deletes a job's files if the campaign asks for that. After any failure they stay, so that a resume need not fetch them. */
export async function discardDelivery(job: Job, host: Host): Promise<void> {
  const [run, placed] = [await openRun(job.run.folder, host), await placeOf(job)];
  if (!run.tools.campaign.download?.deleteAfter || !(await isDone(run, placed))) return;
  const { removeDownloads } = await import('@faintline/download');
  await removeDownloads(placed.entry.downloads ?? [], downloadsOf(job.run.folder));
}
