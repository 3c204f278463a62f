// Nothing here loads Temporal. The workflow bundle's entry is temporal/index.ts.
export type { Activities, Execution, Failure, Flow, Job, Part, Planned, Reply, Run } from './flow.ts';
export { DOWNLOAD_STAGE, downloadQueueOf, LONG_TASK_TIMEOUT, PAUSE_SIGNAL, PAUSED_FAILURE } from './names.ts';
export { CHILDREN, ROOTS } from './procedures.ts';
export type { RadioStage } from './radio.ts';
export type { TrainingStage } from './training.ts';
export type { XrayStage } from './xray.ts';
