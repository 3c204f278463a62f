import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError } from '../errors.ts';

type Path = PropertyKey[];

interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
}

function keysAt(schema: JsonSchema | undefined, path: Path): string[] {
  if (!schema) return [];
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return choices.flatMap((choice) => keysAt(choice, path));
  if (path.length === 0) return Object.keys(schema.properties ?? {});
  return keysAt(typeof path[0] === 'number' ? schema.items : schema.properties?.[String(path[0])], path.slice(1));
}

function explainUnknownKey(schema: z.ZodType, path: Path, key: string): string {
  const described = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as JsonSchema;
  const known = [...new Set(keysAt(described, path))];
  const hint = known.length > 0 ? ` Did you mean "${closest(key, known)}"? The keys here are ${known.join(', ')}.` : '';
  return `unknown key "${z.core.toDotPath([...path, key])}".${hint}`;
}

function explain(schema: z.ZodType, issue: z.core.$ZodIssue, prefix: Path = []): string[] {
  const path = [...prefix, ...issue.path];
  if (issue.code === 'unrecognized_keys') return issue.keys.map((key) => explainUnknownKey(schema, path, key));
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    // The choice that got past its own type is the one that the user meant.
    const meant = issue.errors.find((issues) =>
      issues.every((inner) => inner.path.length > 0 || inner.code !== 'invalid_type'),
    );
    return (meant ?? issue.errors[0]).flatMap((inner) => explain(schema, inner, path));
  }
  const cause = issue.message
    .replace(/^Invalid (input|option): /, '')
    .replace(/^Too (small|big): /, '')
    .replace(/\.$/, '');
  return [`${path.length > 0 ? `${z.core.toDotPath(path)}: ` : ''}${cause}.`];
}

/** Checks `value` and fills in defaults. An error names `source`, each key's path and what is allowed there. */
export function parseSettings<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError(source, result.error.issues.flatMap((issue) => explain(schema, issue)).join('\n  '));
}
