import { EXIT } from '../terminal/output.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** `npm` and `npx` pass on a Ctrl-C that the terminal has already delivered. */
const ECHO_MS = 1000;

/** Runs `work` with a signal that Ctrl-C aborts. A second Ctrl-C ends the process at once. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let firstAtMs: number | undefined;
  const interrupt = (): void => {
    firstAtMs ??= Date.now();
    if (Date.now() - firstAtMs > ECHO_MS) process.exit(EXIT.failed);
    controller.abort();
  };
  SIGNALS.forEach((signal) => process.on(signal, interrupt));
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.aborted && (error as Error).name === 'AbortError' ? new Error('Stopped.') : error;
  } finally {
    SIGNALS.forEach((signal) => process.off(signal, interrupt));
  }
}
