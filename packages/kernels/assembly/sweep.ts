// The search of one strip, from flattened samples to tracks. src/sweep plans it and lays out its memory.
export { explain } from './sweep/explain';
export { forgetPeaks, peakCount, sweep, sweepExactly } from './sweep/peaks';
export { roughen } from './sweep/rough';
export { stripAddress } from './sweep/strip';
export { bandAddress } from './tracks/band';
