import type { Stages } from './stages.ts';

export type RadioStage = 'slice' | 'infer' | 'stitch' | 'filter' | 'veto' | 'collect';

export async function radio({ slice, infer, stitch, filter, veto, collect }: Stages<RadioStage>): Promise<void> {
  const shards = await slice.once();
  await infer.each(shards);
  await stitch.once();
  const shardsWithHits = await filter.once();
  await veto.each(shardsWithHits);
  await collect.once();
}
