import { batch } from './batch.ts';
import { campaign, solo } from './campaign.ts';
import { delivery } from './delivery.ts';
import type { Children, Flow, Reply } from './flow.ts';
import { group } from './group.ts';

/** The workflows that a run starts with. */
export const ROOTS = { campaign, training: solo };

export const CHILDREN: { [Name in keyof Children]: (flow: Flow, argument: Children[Name]) => Promise<Reply> } = {
  group,
  delivery,
  batch,
};
