export { filterbanksOf } from './background-scans.ts';
export { synthesize, type SceneResult } from './synthesize.ts';
