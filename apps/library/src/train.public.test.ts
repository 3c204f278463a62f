import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram } from '../../../tools/testing/library.ts';

it('trains a model, and goes on only when told to resume', async () => {
  const { model, refusal } = await runProgram(`
    import { train } from 'faintline/train';
    const options = { steps: 1, validationSteps: 1, batchSize: 2, seed: 7, threads: 1 };
    const recipe = { preset: 'radio-compact', name: 'mine' };
    await train(recipe, 'model', { ...options, epochs: 1 });
    const refusal = await train(recipe, 'model', { ...options, epochs: 2 }).catch((error) => error.name);
    print({ model: await train(recipe, 'model', { ...options, epochs: 2, resume: 'latest' }), refusal });`);
  expect(refusal).toBe('InputError');
  const card = JSON.parse(readFileSync(join(model.folder, 'card.json'), 'utf8'));
  expect(card).toMatchObject({ name: 'mine', seed: 7, training: { epochs: 2 } });
  expect(Object.values(model.scores).some(Number.isFinite)).toBe(true);
});
