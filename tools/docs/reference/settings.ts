import GithubSlugger from 'github-slugger';
import type { z } from 'zod';
import { code, splitDefault, table } from './markdown.ts';
import { describeValue, literal, shapeOf, type Shape } from './values.ts';

export interface SettingsPart {
  title: string;
  text: string;
  schema: z.ZodType;
}

function defaultOf(shape: Shape, isRequired: boolean): string {
  const { usual } = splitDefault(shape.description);
  if (isRequired || usual) return usual || 'required';
  const isEmpty = shape.default === undefined || /^(\{\}|\[\]|"")$/.test(JSON.stringify(shape.default));
  return isEmpty ? '' : literal(shape.default);
}

function rowsOf({ properties = {}, required = [] }: Shape, valueOf: (key: string, shape: Shape) => string): string[][] {
  return Object.entries(properties).map(([key, shape]) => [
    code(key),
    valueOf(key, shape),
    defaultOf(shape, required.includes(key)),
    splitDefault(shape.description).meaning,
  ]);
}

/** One table for a choice by `kind`, whose last column says which kinds have each key. */
function rowsOfKinds(choices: Shape[], valueOf: (key: string, shape: Shape) => string): string[][] {
  const kinds = choices.map(({ properties }) => literal(properties?.kind.const));
  const owners = new Map<string, string[]>();
  choices.forEach((choice, index) => {
    for (const row of rowsOf(choice, valueOf).filter(([key]) => key !== code('kind')))
      owners.set(JSON.stringify(row), [...(owners.get(JSON.stringify(row)) ?? []), kinds[index]]);
  });
  const inWords = (some: string[]): string => {
    const others = kinds.filter((kind) => !some.includes(kind));
    if (others.length === 0) return 'all';
    return others.length === 1 && some.length > 2 ? `all but ${others[0]}` : some.join(', ');
  };
  return [
    [code('kind'), kinds.join(', '), 'required', 'which of the keys below apply', ''],
    ...[...owners].map(([row, some]) => [...(JSON.parse(row) as string[]), inWords(some)]),
  ];
}

/** The paragraphs that describe every key. Keys within a key get a table of their own, once on the page. */
export function describeSettings(parts: SettingsPart[]): string[] {
  const slugger = new GithubSlugger();
  const links = new Map<string, string>();

  function tablesOf(shape: Shape, prefix: string): string[] {
    const below: string[] = [];
    const valueOf = (key: string, value: Shape): string =>
      describeValue(value, (nested) => {
        const content = JSON.stringify(nested.properties ?? nested.oneOf);
        const path = prefix + key + (typeof value.additionalProperties === 'object' ? '.NAME' : '');
        if (!links.has(content)) {
          links.set(content, `[keys](#${slugger.slug(path)})`);
          below.push(`### ${code(path)}`, ...tablesOf(nested, `${path}.`));
        }
        return links.get(content) ?? '';
      });
    const rows = shape.oneOf ? rowsOfKinds(shape.oneOf, valueOf) : rowsOf(shape, valueOf);
    return [table(['key', 'value', 'default', 'meaning', 'kinds'], rows), ...below];
  }

  return parts.flatMap(({ title, text, schema }) => {
    slugger.slug(title);
    return [`## ${title}`, text, ...tablesOf(shapeOf(schema), '')];
  });
}
