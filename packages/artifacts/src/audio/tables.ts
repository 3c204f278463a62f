import { z } from 'zod';
import { defineTable, type RowOf, type Table } from '../tables/table.ts';

const span = { start_s: z.number(), end_s: z.number() };
const band = { low_hz: z.number().nullable(), high_hz: z.number().nullable() };

const score = {
  ...span,
  p_whale: z.number(),
  /** Each species' probability given a whale, packed by `packShares`. Null where no second network ran. */
  shares: z.string().nullable(),
  // What stands out of the background, if anything does.
  sound_start_s: z.number().nullable(),
  sound_end_s: z.number().nullable(),
  sound_longest_s: z.number().nullable(),
  ...band,
  /** Base 64. */
  spectrum: z.string().nullable(),
};

/** What the networks made of each window of one recording. */
export const Scores = defineTable('window scores', 1, score);
export type Score = RowOf<typeof Scores>;

/** The same, after the thresholds and the search for repeating noise. */
export const Verdicts = defineTable('window verdicts', 1, {
  ...score,
  label: z.string(),
  fired: z.boolean(),
  repeating: z.boolean(),
});
export type Verdict = RowOf<typeof Verdicts>;

export const packShares = (shares: number[]): string => shares.map((share) => share.toPrecision(6)).join(' ');
export const unpackShares = (packed: string | null): number[] => packed?.split(' ').map(Number) ?? [];

export function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}

export type WindowRow = {
  file: string;
  start_s: number;
  end_s: number;
  label: string;
  p_whale: number;
  repeating: boolean;
} & Record<`p_${string}`, number | null>;

export const speciesColumn = (species: string): `p_${string}` => `p_${species}`;

/** The catalogue of windows. It has a column for each species that the design tells apart. */
export function windowsTable(species: string[]): Table<WindowRow> {
  return defineTable('windows', 1, {
    file: z.string(),
    ...span,
    label: z.string(),
    p_whale: z.number(),
    ...Object.fromEntries(species.map((name) => [speciesColumn(name), z.number().nullable()])),
    repeating: z.boolean(),
  }) as Table<WindowRow>;
}

export const LabelSource = z.enum(['person', 'model']);
export type LabelSource = z.output<typeof LabelSource>;

export const Calls = defineTable('calls', 1, {
  file: z.string(),
  ...span,
  start_time: z.string().nullable(),
  label: z.string(),
  confidence: z.number(),
  ...band,
  windows: z.int(),
  label_source: LabelSource,
});
export type Call = RowOf<typeof Calls>;

export const Repeating = defineTable('repeating', 1, {
  file: z.string(),
  ...span,
  start_time: z.string().nullable(),
  ...band,
  windows: z.int(),
  /** Windows that fired, and are not counted as calls. */
  fired: z.int(),
});
export type Repeat = RowOf<typeof Repeating>;

export const Recordings = defineTable('recordings', 1, {
  file: z.string(),
  duration_s: z.number(),
  rate_hz: z.number().nullable(),
  channels: z.int().nullable(),
  start_time: z.string().nullable(),
  windows: z.int(),
  calls: z.int(),
});
export type RecordingRow = RowOf<typeof Recordings>;

/** One row for each label and each hour in which something was recorded, so that a zero means silence. */
export const Presence = defineTable('presence', 1, {
  date: z.string(),
  hour_utc: z.int(),
  label: z.string(),
  calls: z.int(),
  call_s: z.number(),
  recorded_s: z.number(),
});
export type PresenceRow = RowOf<typeof Presence>;
