import cliProgress from 'cli-progress';
import { formatDuration, printable } from './output.ts';

export interface Progress {
  update(done: number, total: number): void;
  stop(): void;
}

const BAR_WIDTH = 24;
const PLAIN_LINE_MS = 5000;
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** A bar on standard error with a rate and the time left, or a plain line now and then where there is no terminal. */
export function showProgress(label: string, unit: string): Progress {
  const terminal = process.stderr.isTTY;
  // A resumed job starts part of the way along, which must not count towards the rate.
  let first: { done: number; atMs: number } | undefined;
  const bar = new cliProgress.SingleBar({
    stream: process.stderr,
    noTTYOutput: true,
    notTTYSchedule: PLAIN_LINE_MS,
    linewrap: null,
    format: (_, { value, total }) => {
      const fraction = total > 0 ? Math.min(1, value / total) : 0;
      const rate = first ? (1000 * (value - first.done)) / Math.max(1, Date.now() - first.atMs) : 0;
      const drawn = terminal ? ` ${'█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')}` : '';
      const parts = [`${printable(label)}${drawn} ${Math.floor(100 * fraction)}%`];
      if (rate > 0) parts.push(`${compact.format(rate)} ${unit}/s`);
      if (rate > 0 && value < total) parts.push(`${formatDuration((total - value) / rate)} left`);
      return parts.join(', ');
    },
  });
  return {
    update(done, total) {
      if (!first) bar.start(total, done);
      first ??= { done, atMs: Date.now() };
      bar.setTotal(total);
      bar.update(done);
    },
    stop: () => bar.stop(),
  };
}

/** Runs `work` under a progress bar, which is stopped however the work ends. */
export async function withProgress<T>(
  label: string,
  unit: string,
  work: (update: Progress['update']) => Promise<T>,
): Promise<T> {
  const progress = showProgress(label, unit);
  try {
    return await work(progress.update);
  } finally {
    progress.stop();
  }
}
