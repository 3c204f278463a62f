import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '@faintline/artifacts';
import { referencePages } from './pages.ts';

const pages = await referencePages();

it.each([...pages.keys()])('%s is what "npm run docs" writes', (path) => {
  expect(readFileSync(packagePath(path), 'utf8')).toBe(pages.get(path));
});

it('leaves no other page in docs/reference', () => {
  const found = readdirSync(packagePath('docs/reference')).map((name) => `docs/reference/${name}`);
  expect(found.sort()).toEqual([...pages.keys()].sort());
});
