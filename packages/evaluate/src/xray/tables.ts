import { defineTable, type RowOf } from '@faintline/artifacts/tables';
import { z } from 'zod';

const share = z.number().nullable();

const rates = {
  mocks: z.int().describe('with and without cavities'),
  true_positive_rate: share.describe('the fraction of cavities that were found'),
  true_positive_low: share.describe('of its 95% interval'),
  true_positive_high: share,
  false_positive_rate: share.describe('the fraction of mocks without cavities that show any'),
  false_positive_low: share,
  false_positive_high: share,
  volume_error: share.describe('the median size of the relative error in the volume found in a mock'),
  volume_error_low: share,
  volume_error_high: share,
  volume_bias: share.describe('the median relative error, with its sign'),
};
export type RateColumns = z.output<z.ZodObject<typeof rates>>;

export const Summary = defineTable('summary', 1, {
  model: z.string(),
  thresholds: z.enum(['calibrated', 'card']).describe("fitted to these mocks, or the model's own"),
  outline_threshold: z.number(),
  peak_threshold: z.number(),
  ...rates,
});
export type SummaryRow = RowOf<typeof Summary>;

export const ByCounts = defineTable('by_counts', 1, {
  model: z.string(),
  counts_low: z.number(),
  counts_high: z.number(),
  ...rates,
});
export type CountsRow = RowOf<typeof ByCounts>;

export const Trials = defineTable('trials', 1, {
  model: z.string(),
  mock: z.int(),
  counts: z.number(),
  cavities: z.int(),
  found: z.int().describe('at the calibrated thresholds'),
  false_alarms: z.int(),
  volume_error: z.number().nullable().describe('measured over true volume, less one'),
});
export type TrialRow = RowOf<typeof Trials>;
