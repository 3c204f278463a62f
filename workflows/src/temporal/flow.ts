import {
  CancellationScope,
  scheduleActivity,
  sleep,
  startChild,
  workflowInfo,
  type ActivityOptions,
  type Workflow,
} from '@temporalio/workflow';
import type { Activities, Flow } from '../flow.ts';
import { DOWNLOAD_STAGE, downloadQueueOf, LONG_TASK_TIMEOUT, PAUSED_FAILURE } from '../names.ts';
import { explain } from './failures.ts';
import { pauseGate } from './pause.ts';

const ACTIVITY: ActivityOptions = {
  // Only a missed heartbeat tells a dead worker from a long task.
  startToCloseTimeout: '30 days',
  heartbeatTimeout: '20 seconds',
  // This many allows for workers that die. A worker gives up sooner on an error that repeats.
  retry: { initialInterval: '1 second', maximumInterval: '1 minute', maximumAttempts: 12 },
};

export function temporalFlow(): Flow {
  const { workflowId, runId, taskQueue, parent } = workflowInfo();
  const gate = pauseGate();
  // A run's id is used again when it is resumed, so its children also carry the execution's own.
  const childId = (label: string): string => `${workflowId}/${parent ? '' : `${runId.slice(-8)}/`}${label}`;

  async function call<Result>(name: string, args: unknown[], options?: Partial<ActivityOptions>): Promise<Result> {
    for (;;) {
      if (name !== 'conclude') await gate.pass();
      try {
        return await scheduleActivity<Result>(name, args, { ...ACTIVITY, ...options });
      } catch (error) {
        if (explain(error).type !== PAUSED_FAILURE) throw error;
        // The signal is still on its way.
        if (!gate.paused) await sleep('2 seconds');
      }
    }
  }

  function activity<Result>(name: keyof Activities): (...args: unknown[]) => Promise<Result> {
    return (...args) => call(name, args);
  }

  return {
    execution: { workflowId, runId, taskQueue },
    activities: new Proxy({} as Activities, { get: (_, name: keyof Activities) => activity(name) }),
    stage: (name, part) => call(name, [part], name === DOWNLOAD_STAGE ? { taskQueue: downloadQueueOf(taskQueue) } : {}),
    async child(name, label, argument) {
      await gate.pass();
      const patience = name === 'batch' && ({ workflowTaskTimeout: LONG_TASK_TIMEOUT } as const);
      return gate.await(
        await startChild<Workflow>(name, { workflowId: childId(label), args: [argument], ...patience }),
      );
    },
    childId,
    explain,
    shielded: (work) => CancellationScope.nonCancellable(work),
  };
}
