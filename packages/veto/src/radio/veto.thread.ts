export { mergeVeto, planVeto, vetoShard } from './index.ts';
