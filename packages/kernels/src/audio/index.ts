export { bandHz, melTransform } from './mel.ts';
export { PASSBAND, Resampler } from './resample.ts';
export { probabilitiesOf } from './softmax.ts';
export { averagePrecision, classScores, emptyConfusion, macro, type ClassScore } from './confusion.ts';
