import { interruptible } from './interrupt.ts';

/** `interruptible`, for work that the same command takes up where it stopped. */
export function resumable<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  return interruptible((signal) =>
    work(signal).catch((error: unknown) => {
      throw signal.aborted ? new Error('Stopped. Run the same command again to continue.') : error;
    }),
  );
}
