export { augmentMel } from './augment-mel.ts';
export { augmentInput, AugmentSettings } from './augment.ts';
export { synthesizeWindow } from './window.ts';
export { AudioScene, synthesize, writeAudioScene } from './scene.ts';
