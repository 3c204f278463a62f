import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '@faintline/artifacts';
import { scratchFolder } from './scratch.ts';

/** A new file that holds `content`. */
export function fileWith(content: string | Uint8Array, name = 'input'): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Copies of `whole` with a few of the first `span` bytes changed, and sometimes cut short. */
export function damaged(whole: Uint8Array, span = whole.length): fc.Arbitrary<Uint8Array> {
  const byte = fc.oneof(fc.constantFrom(0, 0x39, 0x7f, 0xff), fc.nat(255));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(span - 1)), byte), { minLength: 1, maxLength: 4 });
  return fc
    .tuple(
      changes,
      fc.oneof({ arbitrary: fc.constant(null), weight: 4 }, { arbitrary: fc.nat(whole.length), weight: 1 }),
    )
    .map(([edits, length]) => {
      const copy = Uint8Array.from(whole);
      for (const [at, value] of edits) copy[at] = value;
      return copy.subarray(0, length ?? copy.length);
    });
}

/** Checks that `read` gives a result or an InputError that names the file, and that both outcomes occur. */
export async function checkDamage(
  path: string,
  copies: fc.Arbitrary<Uint8Array>,
  read: (path: string) => unknown,
  numRuns = 300,
): Promise<void> {
  let refused = 0;
  const property = fc.asyncProperty(copies, async (content) => {
    writeFileSync(path, content);
    try {
      await read(path);
    } catch (error) {
      if (!(error instanceof InputError && error.subject === path)) throw error;
      refused++;
    }
  });
  await fc.assert(property, { numRuns, endOnFailure: true });
  if (refused === 0 || refused === numRuns) throw new Error(`${refused} of ${numRuns} damaged copies were refused.`);
}
