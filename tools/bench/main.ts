// `npm run bench -- NAME [ARG...]` runs tools/bench/NAME.bench.ts.
import { readdirSync } from 'node:fs';

const SUFFIX = '.bench.ts';
const names = readdirSync(new URL('.', import.meta.url)).flatMap((file) =>
  file.endsWith(SUFFIX) ? [file.slice(0, -SUFFIX.length)] : [],
);
const [name] = process.argv.splice(2, 1);

if (names.includes(name)) {
  await import(`./${name}${SUFFIX}`);
} else {
  console.error(`Name a benchmark: ${names.join(', ')}.`);
  process.exitCode = 2;
}
