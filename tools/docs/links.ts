import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { packagePath } from '@faintline/artifacts';
import GithubSlugger from 'github-slugger';
import { readPage, tokensOf } from './manual.ts';

/** Where a page's links lead within the repository: a path from the root, and perhaps `#anchor`. */
export function targetsOf(page: string, markdown = readPage(page)): string[] {
  return tokensOf(markdown)
    .flatMap((token) => (token.type === 'link' || token.type === 'image' ? token.href : []))
    .filter((href) => !/^[a-z]+:/.test(href))
    .map((href) => (href.startsWith('#') ? page + href : posix.join(posix.dirname(page), href)));
}

function anchorsOf(page: string): string[] {
  const slugger = new GithubSlugger();
  return tokensOf(readPage(page)).flatMap((token) => (token.type === 'heading' ? slugger.slug(token.text) : []));
}

export function isBroken(target: string): boolean {
  const [path, anchor] = target.split('#');
  return !existsSync(packagePath(path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
}
