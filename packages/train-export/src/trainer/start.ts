// Where an epoch starts from: the latest checkpoint, another model's weights, or nothing.
import { copyFile, rm } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError, writeAtomically } from '@faintline/artifacts';
import { MODEL_FILE } from '@faintline/artifacts/models';
import type { Tensors } from '@faintline/kernels/onnx';
import { checkpointPath, readCheckpoint, savedEpochs, type Checkpoint } from './checkpoint.ts';
import { freshMoments } from './optimiser.ts';
import { frozenBy, weightsPath, withTask, type TrainingPlan } from './plan.ts';
import { parseRecipe } from './recipe.ts';
import { readTensors } from './safetensors.ts';
import type { Task } from './task.ts';
import { checkTensors, freshWeights, isUnder, shapesOf } from './weights.ts';

async function firstWeights({ recipe, init }: TrainingPlan, task: Task): Promise<Tensors> {
  const fresh = freshWeights(task, recipe.seed);
  if (!init) return fresh;
  const kept = (tensors: Tensors): Tensors =>
    Object.fromEntries(Object.entries(tensors).filter(([name]) => !isUnder(name, task.renewed ?? [])));
  const given = kept((await readTensors(weightsPath(init))).tensors);
  checkTensors(given, kept(fresh), weightsPath(init));
  return { ...fresh, ...given };
}

export async function loadCheckpoint(path: string, task: Task): Promise<Checkpoint> {
  const checkpoint = await readCheckpoint(path);
  checkTensors(checkpoint.weights, shapesOf(task), path);
  checkTensors(checkpoint.moments, freshMoments(checkpoint.weights), path);
  return checkpoint;
}

export async function latestState(plan: TrainingPlan, task: Task): Promise<Checkpoint> {
  const latest = (await savedEpochs(plan.folder)).at(-1);
  if (latest !== undefined) return loadCheckpoint(checkpointPath(plan.folder, latest), task);
  const weights = await firstWeights(plan, task);
  const history = { recipe: plan.recipe, startedFrom: plan.init?.card.name, epochs: [], steps: [] };
  return { weights, moments: freshMoments(weights), history };
}

function differingKeys(a: unknown, b: unknown, path: string[] = []): string[] {
  if (isDeepStrictEqual(a, b)) return [];
  if (![a, b].every((value) => value?.constructor === Object)) {
    return [`${path.join('.')} was ${JSON.stringify(a) ?? 'not set'} and is now ${JSON.stringify(b) ?? 'not set'}`];
  }
  const [first, second] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...first, ...second }).flatMap((key) => differingKeys(first[key], second[key], [...path, key]));
}

function checkFrozen({ recipe }: TrainingPlan, names: string[]): void {
  const unknown = recipe.training.freeze.find((layer) => !names.some((name) => isUnder(name, [layer])));
  if (unknown !== undefined) {
    const layers = [...new Set(names.map((name) => name.split('.')[0]))];
    throw new InputError('training.freeze', `the network has no layer "${unknown}". It has ${layers.join(', ')}.`);
  }
  if (names.every(frozenBy(recipe)))
    throw new InputError(recipe.name, 'every layer is frozen, so there is nothing to train.');
}

/** What a resumed run may change: how long and how fast it goes on, but not the network, the samples or their order. */
const ADJUSTABLE = /^(name|description|training\.(?!steps |batchSize |validationSteps ))/;

/** Checks all that can be checked before the first step, and sets the folder to go on from where `resume` says. */
export function prepareTraining(plan: TrainingPlan, resume?: 'latest' | 'best'): Promise<void> {
  const { folder } = plan;
  return withTask(plan, async (task) => {
    checkFrozen(plan, Object.keys(shapesOf(task)));
    const saved = await savedEpochs(folder);
    if (!resume && (saved.length > 0 || existsSync(join(folder, MODEL_FILE)))) {
      throw new InputError(
        folder,
        'this folder holds a model or its checkpoints. Add --resume latest, or choose another folder.',
      );
    }
    if (resume && saved.length === 0) {
      if (existsSync(join(folder, MODEL_FILE))) {
        throw new InputError(folder, 'this model has no checkpoints. Give it to --init, and choose another folder.');
      }
      if (resume === 'best') throw new InputError(folder, 'there is no best checkpoint yet. Leave out --resume.');
    }
    if (saved.length === 0) return void (await firstWeights(plan, task));

    const path = checkpointPath(folder, resume === 'best' ? 'best' : saved[saved.length - 1]);
    const { history } = await readCheckpoint(path);
    const [was, is] = [await parseRecipe(history.recipe, path), plan.recipe].map((keys) =>
      JSON.parse(JSON.stringify(keys)),
    );
    const changes = differingKeys(was, is).filter((change) => !ADJUSTABLE.test(change));
    if (changes.length > 0) {
      throw new InputError(
        path,
        `this checkpoint is from another recipe: ${changes.join('; ')}. Undo that, or start a new model with --init.`,
      );
    }
    await loadCheckpoint(path, task);
    if (resume !== 'best') return;
    await writeAtomically(checkpointPath(folder, history.epochs.length), (temporary) => copyFile(path, temporary));
    for (const epoch of saved.filter((later) => later > history.epochs.length)) await rm(checkpointPath(folder, epoch));
  });
}
