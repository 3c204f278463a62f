export { sweepBytes, type Level, type SweepShape } from './layout.ts';
export { Sweep, type Line, type Peak } from './sweep.ts';
