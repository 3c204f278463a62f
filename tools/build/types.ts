// Bundles the declarations of each public entry into dist/types/<name>.d.ts.
import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { glob } from 'tinyglobby';

const sources = await glob('{apps,packages}/*/src/**/*.public.ts', { ignore: ['**/node_modules'] });

await rm('dist/types', { recursive: true, force: true });
const bundle = await rollup({
  input: Object.fromEntries(sources.sort().map((source) => [basename(source, '.public.ts'), source])),
  external: (id) => !/^(\.|\/|[A-Z]:|@faintline\/)/i.test(id) && !sources.includes(id),
  treeshake: { moduleSideEffects: false },
  // The type checker has its own step, so declarations are emitted without checking the bodies again.
  plugins: [dts({ tsconfig: 'tsconfig.base.json', compilerOptions: { stripInternal: true, noCheck: true } })],
});
await bundle.write({ dir: 'dist/types', entryFileNames: '[name].d.ts', chunkFileNames: 'shared/[name].d.ts' });
