import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { faintline, scratchFolder, startFaintline } from '@faintline/testing';
import { Canvas } from '../../../../tools/testing/filterbanks.ts';

const env = { FAINTLINE_HOME: scratchFolder() };
const recipe = join(scratchFolder(), 'small.yaml');
writeFileSync(
  recipe,
  'preset: radio-compact\nwidth: 2\nrowCounts: [16]\ntraining: {batchSize: 2, validationSteps: 1}\n',
);
const train = (out, ...more) => [
  'train',
  recipe,
  '--out',
  out,
  '--epochs',
  '4',
  '--steps',
  '40',
  '--threads',
  '1',
  ...more,
];

it('ends a killed and resumed workflow with the model of an uninterrupted run', async () => {
  const [whole, cut] = [scratchFolder(), scratchFolder()];
  const plain = await faintline(train(whole, '--no-server'), { env });
  expect(plain).toMatchObject({ status: 0, stdout: expect.stringMatching(/small: a model for radio.*4 epochs/s) });

  const { child, finished } = startFaintline(train(cut), { env });
  while (child.exitCode === null && !existsSync(join(cut, 'checkpoints/epoch_1.safetensors'))) await setTimeout(5);
  child.kill('SIGKILL');
  await finished;
  expect(existsSync(join(cut, 'model.onnx'))).toBe(false);
  expect((await faintline(['status', cut], { env })).stdout).toMatch(/epoch/);
  expect(await faintline(['resume', cut], { env })).toMatchObject({ status: 0 });

  for (const file of ['weights.safetensors', 'model.onnx', 'training_log.csv']) {
    expect(readFileSync(join(cut, file)).equals(readFileSync(join(whole, file)))).toBe(true);
  }
  expect(readFileSync(join(cut, 'loss.png'), 'latin1').slice(1, 4)).toBe('PNG');
  expect((await faintline(['history', cut], { env })).stdout).toMatch(/epoch/);

  expect(await faintline(train(cut), { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--resume latest'),
  });
  const longer = await faintline(train(cut, '--resume', 'best', '--epochs', '5', '--no-server', '--json'), { env });
  expect(JSON.parse(longer.stdout).results.training.epochs).toBe(5);

  const scan = await new Canvas().tone(500, 1).write();
  const plots = scratchFolder();
  expect(await faintline(['search', scan, '--model', cut, '--out', scratchFolder()])).toMatchObject({ status: 0 });
  expect(await faintline(['plot', '--model', 'radio-compact', '--model', cut, '--out', plots])).toMatchObject({
    status: 0,
  });
  expect(readFileSync(join(plots, 'predictions.png')).length).toBeGreaterThan(10_000);
});

it('lists and shows the shipped model, which is small and came from the recipe beside it', async () => {
  const { models, presets } = JSON.parse((await faintline(['model', 'list', '--json'])).stdout);
  expect(models.map(({ name }) => name)).toContain('radio-compact');
  expect(presets).toContain('mswnet');
  const {
    path,
    recipe: trained,
    training,
  } = JSON.parse((await faintline(['model', 'show', 'radio-compact', '--json'])).stdout);
  const { readRecipe } = await import('@faintline/train-export');
  expect((await readRecipe('radio-compact')).recipe).toMatchObject(trained);
  expect(training.epochs - training.bestEpoch).toBe(trained.training.patience);
  expect(readFileSync(path).length).toBeLessThan(10e6);
});

it.each([
  [['train', 'radio-compakt'], 'The presets are'],
  [['train', 'radio-compact', '--set', 'samples.row=3'], 'Did you mean "rows"'],
  [['model', 'import', recipe], 'not weights of a known kind'],
  [['search', recipe.replace('small.yaml', '*.fil'), '--model', 'nowhere'], 'there is no such model'],
])('refuses %j before any work', async (args, message) => {
  const out = join(scratchFolder(), 'out');
  expect(await faintline([...args, '--out', out])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(out)).toBe(false);
});

it('loads ONNX Runtime under auto only once there is a hit to judge', async () => {
  const loads = async (canvas) => {
    const args = ['search', await canvas.write(), '--out', scratchFolder(), '--threads', '1'];
    return (await faintline(args, { env: { NODE_DEBUG: 'module' } })).stderr.includes('onnxruntime-node');
  };
  expect([await loads(new Canvas()), await loads(new Canvas().tone(500, 1))]).toEqual([false, true]);
});
