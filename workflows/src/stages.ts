import { batch } from './batch.ts';
import type { Flow, Job } from './flow.ts';

/** A stage of one group. Its results stay in the run's folder, where later stages read them. */
export interface Stage {
  /** Returns the `parts` of the stage's result: how many parts a later stage has. If it is the `last`, so is this stage. */
  once(): Promise<number>;
  /** Runs parts 0 … parts − 1 in a sliding window. */
  each(parts: number): Promise<void>;
  /** Runs them one after another, until a result says that it is the `last`. */
  inTurn(parts: number): Promise<void>;
}

export type Stages<Name extends string> = Record<Name, Stage>;

export function stagesOf(flow: Flow, job: Job): Stages<string> {
  let over = false;
  const stageNamed = (stage: string): Stage => {
    const run = async (parts: number, window: number): Promise<void> => {
      if (!over) await batch(flow, { job, stage, parts, first: 0, count: parts, window });
    };
    return {
      async once() {
        const reply = over ? {} : await flow.stage(stage, { job, part: 0, parts: 1 });
        if (reply.last) over = true;
        return reply.parts ?? 0;
      },
      each: (parts) => run(parts, job.run.concurrency.parts),
      inTurn: (parts) => run(parts, 1),
    };
  };
  return new Proxy({}, { get: (_, stage: string) => stageNamed(stage) });
}
