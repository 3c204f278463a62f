import { setTimeout as sleep } from 'node:timers/promises';
import { isPaused, progressReader, readPace } from '@faintline/runs';
import { note } from '../terminal/output.ts';
import { showProgress, type Progress } from '../terminal/progress.ts';

const EVERY_MS = 300;

/** Shows a run's progress, as its folder tells it, while `work` goes on. */
export async function following<Result>(folder: string, label: string, work: () => Promise<Result>): Promise<Result> {
  const earlier = await readPace(folder).catch(() => undefined);
  const read = progressReader(folder);
  const ended = new AbortController();
  let bar: Progress | undefined;
  let paused = false;

  async function look(): Promise<void> {
    // Until the work gets under way, the folder still tells of an earlier attempt.
    const pace = await readPace(folder);
    const progress = pace && pace.atMs !== earlier?.atMs && (await read());
    if (!progress) return;
    if (paused !== isPaused(folder)) {
      paused = !paused;
      bar?.stop();
      bar = undefined;
      if (paused) note('Paused. Waiting for "faintline resume".');
    }
    if (!paused) (bar ??= showProgress(label, progress.unit)).update(progress.done, progress.total);
  }

  async function watch(): Promise<void> {
    while (!ended.signal.aborted) {
      await sleep(EVERY_MS, undefined, { signal: ended.signal }).catch(() => {});
      if (bar || !ended.signal.aborted) await look().catch(() => {});
    }
  }

  const watching = watch();
  try {
    return await work();
  } finally {
    ended.abort();
    await watching;
    bar?.stop();
  }
}
