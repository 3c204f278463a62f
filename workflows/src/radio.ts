import type { Stages } from './stages.ts';

export type RadioStage = 'slice' | 'infer' | 'stitch';

export async function radio({ slice, infer, stitch }: Stages<RadioStage>): Promise<void> {
  const shards = await slice.once();
  await infer.each(shards);
  await stitch.once();
}
