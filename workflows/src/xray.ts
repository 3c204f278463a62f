import type { Stages } from './stages.ts';

export type XrayStage = 'slice' | 'infer' | 'filter' | 'stitch' | 'veto';

export async function xray({ slice, infer, filter, stitch, veto }: Stages<XrayStage>): Promise<void> {
  const scales = await slice.once();
  await infer.each(scales);
  await filter.once();
  await stitch.once();
  await veto.once();
}
