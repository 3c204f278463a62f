import { z } from 'zod';

/** One number, or two between which each signal draws its own. */
function spread(value: z.ZodNumber = z.number()): z.ZodType<number | [number, number]> {
  return z.union([value, z.tuple([value, value], 'expected a number, or two in brackets')]);
}

const positive = spread(z.number().positive());
const notNegative = spread(z.number().nonnegative());

const Path = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('quadratic'), curvatureHzPerS2: spread() }),
  z.strictObject({ kind: z.literal('sine'), periodS: positive, amplitudeHz: spread(), phaseS: spread().optional() }),
  z.strictObject({
    kind: z.literal('jitter'),
    spreadHz: notNegative,
    distribution: z.enum(['uniform', 'normal']).optional(),
    walk: z.boolean().optional(),
  }),
  z.strictObject({ kind: z.literal('wander'), deviationHz: notNegative, timescaleS: positive }),
  z.strictObject({ kind: z.literal('flyby'), peakDriftHzPerS: spread(), closestS: spread(), timescaleS: positive }),
]);

const wave = {
  periodS: positive,
  phaseS: spread().optional(),
  amplitude: spread().optional(),
  level: spread().optional(),
};
const taper = z.number().min(0).max(0.5).optional();

const TimeProfile = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('sine'), ...wave }),
  z.strictObject({
    kind: z.literal('pulses'),
    ...wave,
    widthS: positive,
    jitterS: notNegative.optional(),
    direction: z.enum(['up', 'down', 'random']).optional(),
    floor: spread().optional(),
  }),
  z.strictObject({ kind: z.literal('window'), startS: spread(), durationS: positive, taper }),
]);

const STRENGTHS = ['snr', 'peakSnr', 'intensity'] as const;

const seen = {
  count: z.int().nonnegative().default(1),
  snr: positive.optional(),
  peakSnr: positive.optional(),
  intensity: positive.optional(),
  offLevel: notNegative.optional(),
  scatter: z.number().nonnegative().default(0),
  polarisation: z.enum(['both', 'XX', 'YY']).default('both'),
};

const tone = {
  ...seen,
  frequencyMhz: spread().optional(),
  driftHzPerS: spread().optional(),
  widthHz: positive.optional(),
  profile: z.enum(['gaussian', 'box', 'lorentzian', 'voigt', 'sinc2', 'sidebands']).default('gaussian'),
  smear: z.boolean().optional(),
};

const moment = { startS: spread().optional(), durationS: positive.optional(), taper };

function hasOneStrength(entry: Partial<Record<(typeof STRENGTHS)[number], unknown>>): boolean {
  return STRENGTHS.filter((key) => entry[key] !== undefined).length === 1;
}
const ONE_STRENGTH = `give exactly one of ${STRENGTHS.join(', ')}`;

export const SignalEntry = z
  .strictObject({ ...tone, path: Path.optional(), timeProfile: TimeProfile.optional() })
  .refine(hasOneStrength, ONE_STRENGTH);

export const InterferenceEntry = z
  .discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('line'), ...tone, path: Path.optional(), timeProfile: TimeProfile.optional() }),
    z.strictObject({ kind: z.literal('burst'), ...tone, ...moment }),
    z.strictObject({
      kind: z.literal('broadband'),
      ...seen,
      ...moment,
      bandMhz: z.tuple([z.number(), z.number()]).optional(),
    }),
    z.strictObject({ kind: z.literal('comb'), ...tone, spacingHz: positive, teeth: z.int().positive() }),
    z.strictObject({ kind: z.literal('wanderer'), ...tone, deviationHz: notNegative, timescaleS: positive }),
    z.strictObject({
      kind: z.literal('satellite'),
      ...tone,
      peakDriftHzPerS: spread(),
      closestS: spread().optional(),
      timescaleS: positive,
    }),
  ])
  .refine(hasOneStrength, ONE_STRENGTH);

export type Entry = z.output<typeof InterferenceEntry> | (z.output<typeof SignalEntry> & { kind: 'signal' });
