export { blobsAbove, centroidOf, decompose, isolated, sharedPixels, type Blob, type Thresholds } from './blobs.ts';
export { FRAME, FRAME_MIDDLE, PADDED_FRAME, quantileOf, sumOf, unpadded, type Mock, type TrueCavity } from './frame.ts';
export { calibrate, gradeMock, summariseGrades, type Grade, type Rates, type ScoredMock } from './grading.ts';
export { NETWORK_INPUTS, type NetworkInput } from './inputs.ts';
export { fitCircular } from './profile.ts';
export { ALL_TURNS, scorerOf, type Scorer } from './scorer.ts';
export { cubeOf, volumeOf } from './volume.ts';
