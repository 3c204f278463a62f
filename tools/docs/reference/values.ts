import { stringify } from 'yaml';
import { z } from 'zod';
import { code } from './markdown.ts';

/** The part of JSON Schema that zod writes for our settings and tables. */
export interface Shape {
  type?: string | string[];
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  items?: Shape;
  prefixItems?: Shape[];
  properties?: Record<string, Shape>;
  additionalProperties?: Shape | boolean;
  required?: string[];
  anyOf?: Shape[];
  oneOf?: Shape[];
}

/** What a user may write for `schema`. */
export function shapeOf(schema: z.ZodType): Shape {
  return z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    // Zod leaves out the default of a value that is transformed.
    override({ zodSchema: { _zod }, jsonSchema }) {
      if (_zod.def.type === 'default') jsonSchema.default = _zod.def.defaultValue;
    },
  }) as Shape;
}

export function literal(value: unknown): string {
  return code(stringify(value, { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 }).trim());
}

function boundsOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Shape): string {
  const bounds = Object.entries({ '≥': minimum, '>': exclusiveMinimum, '≤': maximum, '<': exclusiveMaximum }).flatMap(
    ([sign, bound]) =>
      bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER
        ? [[sign, bound.toLocaleString('en', { maximumFractionDigits: 12 })]]
        : [],
  );
  if (bounds.map(([sign]) => sign).join('') === '≥≤') return ` ${bounds[0][1]} to ${bounds[1][1]}`;
  return bounds.map(([sign, bound]) => ` ${sign} ${bound}`).join(' and');
}

function describeChoices(words: string[]): string {
  const [first, second] = words;
  if (second === `[${first}, ${first}]`) return `${first}, or a range`;
  const single = words.find((word) => words.includes(`list of ${word}`));
  if (single && words.length === 2) return `${single}, or a list`;
  // A number is allowed there only because YAML reads some names as numbers.
  return first === 'text' && second === 'number' ? first : [...new Set(words)].join(' or ');
}

/** The values that `shape` allows, in words. `nameKeys` words a value that has keys of its own. */
export function describeValue(shape: Shape, nameKeys: (shape: Shape) => string = () => 'keys'): string {
  const inner = (part: Shape): string => describeValue(part, nameKeys);
  if (shape.properties || shape.oneOf) return nameKeys(shape);
  if (shape.enum || 'const' in shape) return (shape.enum ?? [shape.const]).map(literal).join(', ');
  const choices = shape.anyOf ?? (Array.isArray(shape.type) && shape.type.map((type) => ({ ...shape, type })));
  if (choices) return describeChoices(choices.map(inner));
  if (shape.prefixItems) return `[${shape.prefixItems.map(inner).join(', ')}]`;
  if (shape.items) return `list of ${inner(shape.items)}`;
  if (typeof shape.additionalProperties === 'object') return `names, each with ${inner(shape.additionalProperties)}`;
  if (shape.type === 'number' || shape.type === 'integer') return shape.type + boundsOf(shape);
  return { string: 'text', boolean: 'true or false', null: 'empty' }[String(shape.type)] ?? 'a value';
}
