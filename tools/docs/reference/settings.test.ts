import { z } from 'zod';
import { describeSettings } from './settings.ts';

const linesOf = (schema: z.ZodType) =>
  describeSettings([{ title: 'T', text: '', schema }])
    .join('\n')
    .split('\n');

it('gives the values, default and meaning of each key', () => {
  const lines = linesOf(
    z.object({
      rows: z.int().min(2).max(64).describe('rows | spectra'),
      share: z.number().positive().lt(1).optional().describe('of <all> (default: a half)'),
      name: z
        .union([z.string(), z.number().transform(String)])
        .default('A')
        .describe('its name'),
    }),
  );
  expect(lines.slice(-3)).toEqual([
    '| `rows` | integer 2 to 64 | required | rows \\| spectra |',
    '| `share` | number > 0 and < 1 | a half | of \\<all> |',
    '| `name` | text | `A` | its name |',
  ]);
});

it('describes nested keys once, and says which kinds have each', () => {
  const size = z.number().describe('how large');
  const Shape = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('dot') }),
    z.object({ kind: z.literal('disc'), size }),
  ]);
  const lines = linesOf(z.object({ first: Shape, others: z.array(Shape) }));
  expect(lines).toContain('| `others` | list of [keys](#first) | required |');
  expect(lines.filter((line) => line.includes('`size`'))).toEqual([
    '| `size` | number | required | how large | `disc` |',
  ]);
});
