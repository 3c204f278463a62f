import { condition, defineSignal, setHandler, type ChildWorkflowHandle, type Workflow } from '@temporalio/workflow';
import type { Reply } from '../flow.ts';
import { PAUSE_SIGNAL } from '../names.ts';

const pauseSignal = defineSignal<[boolean]>(PAUSE_SIGNAL);

export interface Gate {
  readonly paused: boolean;
  /** Waits while the run is paused. */
  pass(): Promise<void>;
  /** Waits for a child, and passes pauses on to it meanwhile. */
  await(child: ChildWorkflowHandle<Workflow>): Promise<Reply>;
}

export function pauseGate(): Gate {
  const children = new Set<ChildWorkflowHandle<Workflow>>();
  let paused = false;
  // A child may close before the signal reaches it.
  const tell = (child: ChildWorkflowHandle<Workflow>): void => void child.signal(pauseSignal, paused).catch(() => {});
  setHandler(pauseSignal, (wanted) => {
    if (wanted === paused) return;
    paused = wanted;
    children.forEach(tell);
  });
  return {
    get paused() {
      return paused;
    },
    pass: async () => (paused ? condition(() => !paused) : undefined),
    await(child) {
      children.add(child);
      if (paused) tell(child);
      return child.result().finally(() => children.delete(child));
    },
  };
}
