// Nothing here loads Temporal. What needs a server is in `@faintline/runs/temporal`.
export { Stopped, type WorkOptions } from './begin.ts';
export { isCampaignFile, makeCampaign, readCampaign, withSections } from './campaign.ts';
export { isPaused, readPace } from './folder/execution.ts';
export { canonical } from './folder/home.ts';
export { findRun, runId, type RunRecord } from './folder/record.ts';
export { runLocally } from './local.ts';
export { progressReader, type GroupProgress, type RunProgress } from './progress.ts';
