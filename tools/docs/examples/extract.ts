// The conventions that these follow are in docs/contributing.md#examples.
import { tokensOf } from '../manual.ts';

export interface Example {
  language: string;
  code: string;
  /** The name that its first line gives it, if it is a file for later examples to use. */
  file?: string;
  /** Why it cannot run in a test. */
  excuse?: string;
  /** What it prints, from the text block that follows it. */
  prints?: string;
  /** The files, or globs, that its comments say that it writes. */
  writes: string[];
}

export const isProgram = ({ language }: Example): boolean => ['sh', 'ts', 'js'].includes(language);

function writtenBy(code: string): string[] {
  const lists = code.match(/(?<=(#|\/\/) writes ).*/g) ?? [];
  return lists.flatMap((list) => list.split(/,? /)).filter((word) => /[./]/.test(word));
}

export function examplesOf(markdown: string): Example[] {
  const examples: Example[] = [];
  const tokens = tokensOf(markdown).filter(({ type }) => type !== 'space');
  tokens.forEach((token, index) => {
    if (token.type !== 'code') return;
    const { lang: language = '', text: code } = token;
    const [before, last] = [tokens[index - 1], examples.at(-1)];
    if (language === 'text' && before?.type === 'code' && last && isProgram(last)) last.prints = code;
    else {
      const excuse = before?.type === 'html' ? /^<!-- not run: (.+) -->/.exec(before.text)?.[1] : undefined;
      const file = /^# ([\w./-]+\.\w+)\n/.exec(code)?.[1];
      examples.push({ language, code, file, excuse, writes: writtenBy(code) });
    }
  });
  return examples;
}
