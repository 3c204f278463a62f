/** Its argument is true to pause, and false to go on. */
export const PAUSE_SIGNAL = 'pause';

/** The failure with which a worker hands back an activity that was queued when the run paused. */
export const PAUSED_FAILURE = 'Paused';

export const DOWNLOAD_STAGE = 'download';

/** Downloads wait in a queue of their own, so that they never take the places of searches. */
export function downloadQueueOf(taskQueue: string): string {
  return `${taskQueue}:downloads`;
}

/** A worker that takes a long history over must replay it within this, while its threads are busy. */
export const LONG_TASK_TIMEOUT = '30 seconds';
