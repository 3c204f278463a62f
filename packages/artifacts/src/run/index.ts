export * from './campaign.ts';
export * from './manifest.ts';
export * from './radio.ts';
export { observationShape } from './manifest-shape.ts';
