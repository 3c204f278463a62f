import { packagePath } from '@faintline/artifacts';
import { ThreadPool, type Resources } from '@faintline/kernels/threads';
import type { Temporal } from '@faintline/runs/temporal';
import { NativeConnection, Worker } from '@temporalio/worker';
import { activitiesWith } from './activities.ts';
import { installRuntime, type RuntimeOptions } from './runtime.ts';

export interface WorkerOptions extends RuntimeOptions {
  taskQueue: string;
  resources: Resources;
  /** How long work in flight may take to finish when the worker stops. What does not is left to the next worker. */
  graceSeconds?: number;
}

/** Activities in hand beyond one a thread, which hide the time that Temporal takes to hand out the next. */
const SPARE_SLOTS = 2;

export function workflowBundlePath(): string {
  return packagePath('dist/workflows/bundle.js');
}

/** Runs a worker for as long as `until` takes. */
export async function work<Result>(
  { connectionOptions, namespace }: Temporal,
  options: WorkerOptions,
  until: () => Promise<Result>,
): Promise<Result> {
  const { taskQueue, resources, graceSeconds = 0 } = options;
  installRuntime(options);
  const pool = new ThreadPool(resources);
  let connection: NativeConnection | undefined;
  try {
    connection = await NativeConnection.connect(connectionOptions);
    const worker = await Worker.create({
      connection,
      namespace,
      taskQueue,
      workflowBundle: { codePath: workflowBundlePath() },
      activities: activitiesWith(pool),
      maxConcurrentActivityTaskExecutions: pool.threads + SPARE_SLOTS,
      maxCachedWorkflows: 100,
      // Both decide how soon another worker notices that this one has died, or this one that its run was cancelled.
      maxHeartbeatThrottleInterval: '3 seconds',
      stickyQueueScheduleToStartTimeout: '3 seconds',
      shutdownGraceTime: 1000 * graceSeconds,
    });
    return await worker.runUntil(until);
  } finally {
    await pool.close();
    await connection?.close();
  }
}
