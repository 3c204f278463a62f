// The search of one strip, from flattened samples to tracks. src/sweep plans it and lays out its memory.
export { explain } from './sweep/explain';
// The tests compare these.
export { peakCount, sweep, sweepExactly } from './sweep/peaks';
export { stripAddress } from './sweep/strip';
export { bandAddress } from './tracks/band';
