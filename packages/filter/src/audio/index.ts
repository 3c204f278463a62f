export { labelWindows } from './label.ts';
export { doubtOf, overlaps, pickConfident, pickVaried, shortlist, type Candidate } from './picks.ts';
