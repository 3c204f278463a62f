import type { Stages } from './stages.ts';

export type TrainingStage = 'prepare' | 'epoch' | 'exportModel';

export async function training({ prepare, epoch, exportModel }: Stages<TrainingStage>): Promise<void> {
  const epochs = await prepare.once();
  await epoch.inTurn(epochs);
  await exportModel.once();
}
