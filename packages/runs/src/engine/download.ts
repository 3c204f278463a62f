import { hashOf, InputError, type FileIdentity } from '@faintline/artifacts';
import type { DownloadSettings, RemoteFile } from '@faintline/artifacts/download';
import type { RunFailure } from '@faintline/artifacts/run';
import { DOWNLOAD_STAGE } from '@faintline/workflows';
import pLimit, { type LimitFunction } from 'p-limit';
import { refuseIfPaused } from '../folder/execution.ts';
import { downloadsOf } from '../folder/layout.ts';
import type { Entry, Plan } from '../folder/plan.ts';
import type { Tools } from '../kind.ts';

export type Fetched = { file: FileIdentity } | { failure: RunFailure };

/** What a file of unknown size weighs in a run's progress. */
const USUAL_BYTES = 2 ** 30;
/** For each run that this process downloads for. */
const limits = new Map<string, LimitFunction>();

/** Adds to a plan what the archive holds now. All work is then counted in bytes, which alone are known of downloads. */
export async function withDownloads(plan: Plan, { campaign, context }: Tools<object>): Promise<Plan> {
  if (!campaign.download) return plan;
  const listed = await (await import('@faintline/download')).listDownloads(campaign.download, context);
  const local = plan.groups.map((entry) => ({
    ...entry,
    work: entry.files.reduce((sum, { bytes }) => sum + bytes, 0),
  }));
  const remote = listed.groups.map(({ name, files }): Entry => ({
    name,
    key: hashOf([plan.settingsKey, files.map(({ url, md5 }) => [url, md5])]),
    files: [],
    work: files.reduce((sum, { bytes }) => sum + (bytes ?? USUAL_BYTES), 0),
    spec: null,
    downloads: files,
  }));
  return { ...plan, unit: 'bytes', groups: [...local, ...remote], warnings: [...plan.warnings, ...listed.warnings] };
}

/** A file that cannot be had fails alone, and the others of its cadence are searched. */
export async function download(remote: RemoteFile, { campaign, folder, context }: Tools<object>): Promise<Fetched> {
  const settings = campaign.download as DownloadSettings;
  const limit = limits.get(folder) ?? pLimit(1);
  limits.set(folder, Object.assign(limit, { concurrency: settings.concurrency }));
  return limit(async () => {
    const { fetchFile } = await import('@faintline/download');
    refuseIfPaused(folder);
    context.signal.throwIfAborted();
    try {
      return { file: await fetchFile(remote, downloadsOf(folder), settings, context) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return {
        failure: { file: remote.url, group: null, stage: DOWNLOAD_STAGE, message: error.message, badInput: true },
      };
    }
  });
}
