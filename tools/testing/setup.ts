import fc from 'fast-check';

declare const beforeEach: (hook: () => void) => void;
declare const afterEach: typeof beforeEach;
declare const expect: { getState(): { currentTestName?: string } };

fc.configureGlobal({ seed: 1420 });

// The light runner has no time-outs. This one only ends a hang: no test asserts speed.
const HANG_MS = 420_000;
let watchdog: NodeJS.Timeout | undefined;
beforeEach(() => {
  clearTimeout(watchdog);
  watchdog = setTimeout(() => {
    console.error(`This test hangs: ${expect.getState().currentTestName}`);
    process.exit(1);
  }, HANG_MS).unref();
});
afterEach(() => clearTimeout(watchdog));
