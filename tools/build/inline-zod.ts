import { fileURLToPath } from 'node:url';
import type { Plugin } from 'esbuild';

/** Every command and thread loads zod, which is nearly a hundred files, most of them translations. Inlined, it is one. */
export const inlineZod: Plugin = {
  name: 'inline-zod',
  setup(build) {
    build.onResolve({ filter: /^zod$/ }, () => ({ path: fileURLToPath(import.meta.resolve('zod')) }));
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};
