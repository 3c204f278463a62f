import type { Stages } from './stages.ts';

export type AudioStage = 'slice' | 'infer' | 'stitch';

/** `stitch` applies the thresholds and the veto too: each takes less time than an activity of its own would cost. */
export async function audio({ slice, infer, stitch }: Stages<AudioStage>): Promise<void> {
  const shards = await slice.once();
  await infer.each(shards);
  await stitch.once();
}
