import { z } from 'zod';
import { defineTable, type RowOf } from '../tables/table.ts';
import { Classes, DEFAULT_CLASSES } from './classes.ts';
import { Features } from './features.ts';
import { Channel, Overlap } from './settings.ts';
import { LabelSource } from './tables.ts';

export const DATASET_FILE = 'dataset.json';
export const DATASET_VERSION = 1;
export const REVIEW_FILE = 'review.csv';

export const STEPS = ['stats', 'windows', 'spectrograms', 'splits'] as const;
export const SPLITS = ['train', 'validation', 'test'] as const;
export type Split = (typeof SPLITS)[number];

/** What `labels` maps an annotation to when its windows should be left out. */
export const IGNORE = 'ignore';

/** One path, or a list of them. */
export const Paths = z
  .union([z.string().min(1), z.array(z.string().min(1))])
  .transform((paths) => [paths].flat())
  .default([]);

const Share = z.number().min(0).lt(1);

export const SplitSettings = z
  .strictObject({
    groupBy: z.enum(['recording', 'site']).default('recording').describe('what is never divided between splits'),
    validation: Share.default(0.15).describe('share of each class for validation'),
    test: Share.default(0.15).describe('share of each class for the test'),
    thinnedNoise: Share.default(0.25).describe('share of noise in the thinned variant'),
    seed: z.int().default(42),
  })
  .refine(({ validation, test }) => validation + test < 1, 'validation and test leave nothing to train on');
export type SplitSettings = z.output<typeof SplitSettings>;

export const WindowSettings = z.strictObject({
  mode: z.enum(['sliding', 'centred']).default('sliding').describe('cover each recording, or centre on annotations'),
  overlap: Overlap,
  leastOverlapS: z.number().min(0).default(0.15).describe('an annotation labels a window that it overlaps by more'),
  noiseShare: Share.default(0.5).describe('most noise among centred windows'),
});
export type WindowSettings = z.output<typeof WindowSettings>;

/** DATASET.yaml. Paths are relative to it. */
export const DatasetSettings = z.strictObject({
  name: z.coerce.string().optional(),
  out: z.string().min(1).default('prepared').describe('folder for the results'),
  classes: Classes.default(DEFAULT_CLASSES),
  recordings: Paths.describe('files, folders or globs in which annotated recordings are looked up'),
  annotations: Paths.describe("the Cook Inlet pipeline's JSON, CSV tables or Raven selection tables"),
  folders: Paths.describe('folders that hold one folder of clips for each class'),
  labelColumn: z.string().optional().describe("the tables' column of labels, where it is not an obvious one"),
  labels: z.record(z.string(), z.coerce.string()).default({}).describe(`other names for classes, or "${IGNORE}"`),
  unannotated: z.enum(['skip', 'noise']).default('skip').describe('what a recording that nothing mentions is'),
  sites: z.record(z.string(), Paths).default({}).describe("each site's recordings, where annotations do not say"),
  channel: Channel,
  features: Features.prefault({}),
  windows: WindowSettings.prefault({}),
  split: SplitSettings.prefault({}),
});
export type DatasetSettings = z.output<typeof DatasetSettings>;

/** What `audio prepare` leaves in its folder, beside the tables. */
export const Dataset = z.looseObject({
  formatVersion: z.int(),
  classes: Classes,
  channel: Channel,
  features: Features,
  /** Stands for the recordings and windows that the spectrograms were made of. */
  windowsKey: z.string(),
  /** By recording, relative to the folder. */
  spectrograms: z.record(z.string(), z.string()),
});
export type Dataset = z.output<typeof Dataset>;

export const LabelledWindows = defineTable('labelled windows', 1, {
  file: z.string(),
  start_s: z.number(),
  end_s: z.number(),
  /** Null in a dataset that has no annotations. */
  label: z.string().nullable(),
  /** A second species in the same window. */
  also: z.string().nullable(),
  label_source: LabelSource.nullable(),
  site: z.string().nullable(),
  /** Null where a window is in none. */
  split: z.enum(SPLITS).nullable(),
});
export type LabelledWindow = RowOf<typeof LabelledWindows>;
