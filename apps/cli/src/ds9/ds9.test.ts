import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { faintline, scratchFolder } from '@faintline/testing';
import { menuText } from './menu.ts';
import { boxSettings } from './run.ts';

function homeWith(files) {
  const home = scratchFolder();
  for (const folder of ['.ds9', 'bin']) mkdirSync(join(home, folder));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(home, name), text);
  const ds9 = (action) => faintline(['xray', 'ds9', action], { env: { HOME: home } });
  const content = () => {
    const found = readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    return Object.fromEntries(
      found.map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), 'utf8')]),
    );
  };
  return { ds9, content };
}

it("adds one file, leaves the user's preferences and menus as they were, and takes it away again", async () => {
  const { ds9, content } = homeWith({
    '.ds9/ds9.8.4.prf': 'array set panalysis {user mine.ans}\n',
    '.ds9.ans': 'mine',
  });
  const before = content();
  await ds9('install');
  expect(content()).toEqual({ ...before, 'faintline.ds9': expect.stringContaining('Find X-ray cavities') });
  await ds9('uninstall');
  expect(content()).toEqual(before);
});

it("does not touch a file of the same name that is the user's", async () => {
  const { ds9, content } = homeWith({ 'bin/faintline.ds9': 'mine' });
  for (const action of ['install', 'uninstall']) expect((await ds9(action)).status).toBe(2);
  expect(content()).toEqual({ 'faintline.ds9': 'mine' });
});

it('writes a path so that DS9 finds no macro, comment or second word in it', () => {
  expect(menuText(['/é $x#/node'], 'm')).toContain('; /\\u00e9\\u0020\\u0024x\\u0023/node xray');
});

it('takes the centre and the scale from the first box', () => {
  const regions =
    'global color=green\nimage\npolygon(1,1,2,2,3,1)\nbox(200.5,180,300,192,0) # color=red\nbox(1,1,50,50,0)\n';
  expect(boxSettings(regions)).toEqual({ centerPixel: [200.5, 180], scales: [1.5] });
  expect(boxSettings('image\ncircle(1,1,5)\n')).toEqual({});
});
