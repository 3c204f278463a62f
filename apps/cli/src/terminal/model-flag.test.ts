import { packagePath } from '@faintline/artifacts';
import { faintline, scratchFolder } from '@faintline/testing';

it.each([
  [['audio', 'detect', 'sea', '--model', 'audio-detector', 'audio-species'], 'audio-species: this is a model'],
  [['plot', '--model', 'radio-compact', packagePath('models/radio-compact')], 'Put --model before each model.'],
  [['search', 'scans', '--model', 'first', '--model', 'second'], 'takes one model, and has first.'],
  [['xray', 'find', 'sky', '--model', 'first', '--model', 'second'], 'takes one model, and has first.'],
])('drops no model in silence: %j', async (args, message) => {
  expect(await faintline([...args, '--out', 'out'], { cwd: scratchFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
