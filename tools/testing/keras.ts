import { join } from 'node:path';

/** Weights as Keras lays them out: a layer with none, then a convolution of two channels and three filters. */
export async function writeKerasWeights(folder: string): Promise<string> {
  const h5 = await import('h5wasm/node');
  await h5.ready;
  const path = join(folder, 'weights.h5');
  const file = new h5.File(path, 'w');
  file.create_attribute('layer_names', ['input', 'conv2d']);
  file.create_group('input');
  const layer = file.create_group('conv2d');
  layer.create_attribute('weight_names', ['kernel:0', 'bias:0']);
  layer.create_dataset({ name: 'kernel:0', shape: [1, 1, 2, 3], data: Float32Array.of(1, 2, 3, 4, 5, 6) });
  layer.create_dataset({ name: 'bias:0', data: Float64Array.of(7, 8, 9) });
  file.close();
  return path;
}
