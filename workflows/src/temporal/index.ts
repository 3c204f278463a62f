// The entry of the workflow bundle: each export is a workflow type.
import type { Flow } from '../flow.ts';
import { CHILDREN, ROOTS } from '../procedures.ts';
import { temporalFlow } from './flow.ts';

function durable<Argument, Result>(
  procedure: (flow: Flow, argument: Argument) => Promise<Result>,
): (argument: Argument) => Promise<Result> {
  return (argument) => procedure(temporalFlow(), argument);
}

export const campaign = durable(ROOTS.campaign);
export const training = durable(ROOTS.training);
export const group = durable(CHILDREN.group);
export const delivery = durable(CHILDREN.delivery);
export const batch = durable(CHILDREN.batch);
