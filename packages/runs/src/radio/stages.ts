import type { ChannelRange, Group } from '@faintline/artifacts/radio';
import type { RadioSections } from '@faintline/artifacts/run';
import type { TableRef } from '@faintline/artifacts/tables';
import type { ThreadPool } from '@faintline/kernels/threads';
import { planShards } from '@faintline/slice/shards';
import type { RadioStage } from '@faintline/workflows';
import type { GroupTools } from '../kind.ts';
import type * as Threaded from './radio-stages.thread.ts';

export type RadioGroup = GroupTools<RadioSections, Group>;

export interface Shard extends ChannelRange {
  /** Its index in the group. */
  observation: number;
}

export interface Sliced {
  parts: number;
  shards: Shard[];
}

export const onThread = (pool: ThreadPool): ReturnType<typeof pool.entry<typeof Threaded>> =>
  pool.entry<typeof Threaded>('radio-stages');

export const stages: Record<RadioStage, (group: RadioGroup, part: number) => Promise<object>> = {
  async slice({ spec, campaign }): Promise<Sliced> {
    const shards = spec.observations.flatMap((scan, observation) =>
      planShards(scan, campaign.search).map((range) => ({ observation, ...range })),
    );
    return { parts: shards.length, shards };
  },

  async infer({ spec, campaign, pool, context, resultOf }, part) {
    const { observation, ...range } = (await resultOf<Sliced>('slice')).shards[part];
    return onThread(pool).searchShard(spec.observations[observation], range, campaign.search, context);
  },

  async stitch({ spec, pool, context, resultOf, resultsOf }) {
    const { shards } = await resultOf<Sliced>('slice');
    const pieces = await resultsOf<TableRef>('infer', shards.length);
    const byObservation = spec.observations.map((_, index) =>
      pieces.filter((_, part) => shards[part].observation === index),
    );
    return onThread(pool).stitchHits(spec, byObservation, context);
  },
};
