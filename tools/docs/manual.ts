import { readFileSync } from 'node:fs';
import { packagePath } from '@faintline/artifacts';
import { marked, type MarkedToken } from 'marked';
import { globSync } from 'tinyglobby';

/** Every page of the manual, by its path from the root. */
export const PAGES = globSync(['README.md', 'docs/**/*.md', 'infra/README.md'], { cwd: packagePath() }).sort();

/** All that is on a page, at any depth, in the order in which it is read. */
export function tokensOf(markdown: string): MarkedToken[] {
  const tokens: MarkedToken[] = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token as MarkedToken));
  return tokens;
}

export const readPage = (page: string): string => readFileSync(packagePath(page), 'utf8');
