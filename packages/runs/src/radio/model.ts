import { locateModel, resolveModel, shippedModels } from '@faintline/artifacts/models';
import type { SearchSettings } from '@faintline/artifacts/radio';
import { typedPath } from '../campaign.ts';

/** Makes the model's path absolute. A user's own model is loaded once here, so that a bad one stops the run before it starts. */
export async function withCheckedModel(search: SearchSettings, base: string): Promise<SearchSettings> {
  const model = resolveModel(typedPath(search.model, base), base);
  if (search.detector === 'dedoppler') return { ...search, model };
  const located = await locateModel(model, 'radio');
  if (!shippedModels().includes(model)) {
    const [{ RadioNetwork }, { openModel }] = [
      await import('@faintline/infer/networks'),
      await import('@faintline/kernels/onnx'),
    ];
    new RadioNetwork(located).checkDetector(search.detector);
    await (await openModel(located)).close();
  }
  return { ...search, model };
}

/** For the manifest. The key changes with the weights, so a retrained model never meets an old one's results. */
export async function modelsOf({ detector, model }: SearchSettings): Promise<{ name: string; key: string }[]> {
  if (detector === 'dedoppler') return [];
  const { card, key } = await locateModel(model, 'radio');
  return [{ name: card.name, key }];
}
