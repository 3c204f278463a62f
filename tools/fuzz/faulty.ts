// Readers with one fault each, which the harness must catch.
import { readFileSync } from 'node:fs';
import { InputError } from '@faintline/artifacts';
import { writeFiles, type Targets } from './target.ts';

function refuse(subject: string, problem: string): never {
  throw new InputError(subject, problem);
}

function forever(step: () => unknown): never {
  for (;;) step();
}

const kept: unknown[] = [];

const FAULTS: Record<string, (path: string) => unknown> = {
  none: (path) => refuse(path, 'it is damaged. Copy it again.'),
  throws: () => new Uint8Array(-1),
  nameless: () => refuse('the file', 'it is damaged. Copy it again.'),
  obscure: (path) => refuse(path, "Cannot read properties of undefined (reading 'length')"),
  spins: () => forever(() => {}),
  waits: () => new Promise(() => {}),
  reserves: () => kept.push(new Uint8Array(2 ** 29)),
  fills: () => forever(() => kept.length < 256 && kept.push(Buffer.alloc(2 ** 20, 1))),
  dies: () => process.kill(process.pid, 'SIGKILL'),
};

export const TARGETS: Targets = Object.fromEntries(
  Object.entries(FAULTS).map(([name, fail]) => [
    name,
    {
      seed: (folder: string) => writeFiles(folder, { input: 'sound' }),
      mutations: [() => Buffer.from('damaged')],
      read: (path: string) => readFileSync(path, 'utf8') === 'sound' || fail(path),
      quickCases: 1,
    },
  ]),
);
