import { fuzz } from './fuzz.ts';
import { Supervisor } from './supervisor.ts';
import { REGISTRY, TARGETS } from './targets/index.ts';

const supervisor = new Supervisor(REGISTRY);
afterAll(() => supervisor.close());

it.each(Object.keys(TARGETS))('%s: a damaged input is read, or clearly refused', async (name) => {
  const cases = TARGETS[name].quickCases;
  const { read, refused, faults } = await fuzz(supervisor, name, TARGETS[name], { seed: 1420, cases });
  expect(faults).toEqual([]);
  // Damage that always breaks the file, or never does, would test little.
  expect(Math.min(read, refused)).toBeGreaterThan(0);
});
