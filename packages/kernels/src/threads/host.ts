// Runs on each worker thread: loads the entry that a call names, and calls it as a stage.
import { pathToFileURL } from 'node:url';
import { InputError, OutputError, packagePath, type StageContext } from '@faintline/artifacts';
import type { Call, Reply } from './messages.ts';
import { adopt } from './shield.ts';

type Entry = Record<string, (...args: unknown[]) => unknown>;

export default async function host({
  entry,
  name,
  args,
  store,
  memoryBytes,
  progressPort,
  shield,
}: Call): Promise<Reply> {
  adopt(shield);
  const context: StageContext = {
    store,
    memoryBytes,
    // The pool cancels by ending the thread, which also stops a loop that never yields.
    signal: new AbortController().signal,
    progress: (done, total) => progressPort.postMessage([done, total]),
  };
  try {
    const loaded = (await import(pathToFileURL(packagePath('dist/js/threads', `${entry}.js`)).href)) as Entry;
    return { value: await loaded[name](...args, context) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof OutputError)) throw error;
    return { failure: { name: error.name, subject: error.subject, problem: error.problem } };
  } finally {
    progressPort.close();
  }
}
