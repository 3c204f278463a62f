import { HIGHEST_MHZ } from '@faintline/formats/filterbank';
import { z } from 'zod';
import { InterferenceEntry, SignalEntry } from './emitter-schema.ts';

const SCENE_VERSION = 1;
const MOST_EMITTERS = 200_000;

const files = z.union([z.array(z.string()).min(1), z.string().transform((path) => [path])]);

const Grid = z.strictObject({
  channels: z
    .int()
    .positive()
    .max(2 ** 31 - 1)
    .optional(),
  rows: z
    .int()
    .positive()
    .max(2 ** 20)
    .optional(),
  fch1Mhz: z.number().positive().max(HIGHEST_MHZ, 'expected MHz, not Hz').optional(),
  channelHz: z.number().positive().optional(),
  rowS: z.number().positive().optional(),
  descending: z.boolean().optional(),
  coarseChannels: z.int().positive().optional(),
  startMjd: z.number().optional(),
});

const Noise = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('chi2'),
    mean: z.number().positive().default(10),
    degrees: z.number().min(1).optional(),
  }),
  z.strictObject({
    kind: z.literal('gaussian'),
    mean: z.number().default(10),
    deviation: z.number().positive().default(1),
    minimum: z.number().optional(),
  }),
  z.strictObject({ kind: z.literal('observed'), files, distribution: z.enum(['chi2', 'gaussian']).optional() }),
]);

const Bandpass = z.strictObject({
  rollOff: z.number().min(0).max(0.5).optional(),
  ripple: z.number().min(0).lt(1).optional(),
  ripples: z.number().nonnegative().optional(),
  dcSpike: z.number().nonnegative().optional(),
});

const Cadence = z.strictObject({
  order: z
    .string()
    .toUpperCase()
    .regex(/^[A-Z]{1,100}$/, 'expected a letter for each scan, such as ABACAD')
    .refine((order) => order.includes('A'), 'it needs an A, which is a scan of the target')
    .default('ABACAD'),
  slewS: z.number().nonnegative().default(26),
});

const Beams = z.strictObject({ count: z.int().min(1).max(99).default(19), on: z.int().nonnegative().default(1) });

/** A background brings its own. */
const SYNTHETIC_ONLY = ['telescope', 'grid', 'noise', 'bandpass', 'polarisations'] as const;

export const Scene = z
  .strictObject({
    version: z
      .int()
      .positive()
      .max(SCENE_VERSION, 'this scene is for a later version of Faintline. Upgrade it')
      .optional(),
    kind: z.literal('radio').optional(),
    // A catalogue number typed without quotes is a name too.
    name: z.union([z.string().min(1).max(60), z.number().transform(String)]).default('SYNTHETIC'),
    seed: z.int().default(1),
    format: z.enum(['h5', 'fil']).optional(),
    telescope: z.enum(['green-bank', 'fast']).optional(),
    grid: Grid.optional(),
    noise: Noise.optional(),
    bandpass: z.union([Bandpass, z.boolean()]).optional(),
    polarisations: z.boolean().optional(),
    background: files.optional(),
    cadence: Cadence.optional(),
    beams: Beams.optional(),
    signals: z.array(SignalEntry).default([]),
    interference: z.array(InterferenceEntry).default([]),
  })
  .superRefine((scene, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
    const { background, cadence, beams } = scene;
    for (const key of SYNTHETIC_ONLY) {
      if (background && scene[key] !== undefined) refuse([key], 'a background brings its own, so leave this out');
    }
    if (cadence && beams) refuse(['beams'], 'a scene is a cadence or a set of beams, so leave one of the two out');
    if (beams && !background && (beams.on < 1 || beams.on > beams.count))
      refuse(['beams', 'on'], `expected a beam from 1 to ${beams.count}`);
    const entries = [...scene.signals, ...scene.interference];
    const total = entries.reduce((sum, entry) => sum + entry.count * ('teeth' in entry ? entry.teeth : 1), 0);
    if (total > MOST_EMITTERS)
      refuse([], `a scene holds at most ${MOST_EMITTERS} signals and interferers, not ${total}`);
  });
export type Scene = z.output<typeof Scene>;
