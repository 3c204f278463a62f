import type { StageContext } from '@faintline/artifacts';
import type { ModelRef } from '@faintline/artifacts/models';
import { trainEpoch } from './epoch.ts';
import { exportModel } from './export.ts';
import type { TrainingPlan } from './plan.ts';
import { prepareTraining } from './start.ts';

/** Trains to the end in this process, with no server. Progress is in epochs. */
export async function train(plan: TrainingPlan, context: StageContext, resume?: 'latest' | 'best'): Promise<ModelRef> {
  const { epochs } = plan.recipe.training;
  await prepareTraining(plan, resume);
  for (let done = 0, finished = false; !finished;) {
    const progress = (step: number, steps: number): void => context.progress(done + step / steps, epochs);
    ({ epoch: done, finished } = await trainEpoch(plan, done + 1, { ...context, progress }));
  }
  return exportModel(plan, context);
}
