import { loadProgram } from '../../../../tools/docs/program.ts';

it('lists every command under a heading that says what it is for, with the demo first', async () => {
  const help = (await loadProgram()).helpInformation();
  expect(help).toMatch(/^Find signals:\n {2}demo /m);
  expect(help).not.toMatch(/^Commands:/m);
});
