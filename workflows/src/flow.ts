// All that crosses Temporal. Histories in flight hold these shapes, so a field may be added but never changed.

export interface Run {
  /** Its settings, plan and results stay there. */
  folder: string;
  kind: string;
  /** How many groups are open at once, and how many parts of each. */
  concurrency: { groups: number; parts: number };
  /** Why it started. Only a `run` goes over groups that are done already. */
  cause: 'run' | 'resume' | 'schedule';
}

/** One group of a plan. */
export interface Job {
  run: Run;
  /** Where the plan lies within the run's working folder. */
  plan: string;
  /** Its place among the groups that the plan has left to do. */
  index: number;
  name: string;
  /** Files to download first. They may then make several groups. */
  downloads?: number;
}

/** One call of a stage, such as the search of one shard. */
export interface Part {
  job: Job;
  part: number;
  parts: number;
}

/** The little of a stage's result that the order depends on. */
export interface Reply {
  /** How many parts the next stage has. */
  parts?: number;
  /** The parts after this one are not needed. */
  last?: boolean;
  reused?: boolean;
}

export interface Failure {
  /** The error's class, or `Cancelled`. */
  type: string;
  /** The file or setting at fault, where there is one. */
  subject: string | null;
  message: string;
}

export interface Execution {
  workflowId: string;
  runId: string;
  taskQueue: string;
}

/** Some of the groups of a plan, or some of the parts of a stage. */
export type Span = { first: number; count: number; window: number } & (
  { run: Run; plan: string } | { job: Job; stage: string; parts: number }
);

export interface Planned {
  plan: string;
  groups: number;
}

/** What every kind of campaign needs done, besides its own stages. */
export interface Activities {
  /** Null where a schedule's firing finds nothing to do. */
  plan(run: Run, execution: Execution | null): Promise<Planned | null>;
  listGroups(run: Run, plan: string, first: number, count: number): Promise<Pick<Job, 'name' | 'downloads'>[]>;
  /** Plans the files that a job has downloaded. */
  planDelivery(job: Job): Promise<Planned>;
  closeGroup(job: Job, failure: Failure | null, workflowId: string | null): Promise<void>;
  keepHistory(run: Run, workflowId: string): Promise<void>;
  publish(run: Run): Promise<void>;
  conclude(run: Run, execution: Execution | null, failure: Failure | null): Promise<void>;
}

/** The argument of each child workflow. */
export interface Children {
  group: Job;
  delivery: Job;
  batch: Span;
}

/** What an order is handed: activities and child workflows under Temporal, and plain calls without it. */
export interface Flow {
  execution: Execution | null;
  activities: Activities;
  stage(name: string, part: Part): Promise<Reply>;
  child<Name extends keyof Children>(name: Name, label: string, argument: Children[Name]): Promise<Reply>;
  childId(label: string): string | null;
  explain(error: unknown): Failure;
  /** Runs `work` even though the run was cancelled. */
  shielded(work: () => Promise<void>): Promise<void>;
}
