export { describeComb } from './figures/comb.ts';
export { writePlots, type Plotted } from './plot.ts';
export { radioStats } from './radio-stats.ts';
export { writeRadioReport, type RunFacts } from './report.ts';
export { PlotSettings, StatsSettings } from './settings.ts';
export type { Plot } from './signal-plots.ts';
export { openSource } from './source.ts';
export { statsTable } from './stats.ts';
