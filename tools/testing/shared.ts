import { existsSync } from 'node:fs';
import { packagePath } from '@faintline/artifacts';

type Describe = (name: string, body: () => void) => void;
declare const describe: Describe & { skip: Describe };

/** A path among the real observations that may lie beside the checkout. */
export function sharedData(...parts: string[]): string {
  return packagePath('../shared/data', ...parts);
}

/** A `describe` for tests that need those observations. */
export function describeShared(name: string, body: () => void): void {
  if (existsSync(sharedData())) return describe(name, body);
  process.stderr.write(`skipped, as ../shared/data is missing: ${name}\n`);
  describe.skip(name, body);
}
