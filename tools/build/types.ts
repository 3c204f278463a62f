// Rolls the declarations of each public entry up into dist/types/<name>.d.ts, and reports its API in dist/api.
import { mkdirSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { glob } from 'tinyglobby';
import base from '../../tsconfig.base.json' with { type: 'json' };
import { declarationPath, DECLARATIONS, writeDeclarations } from '../api/declarations.ts';

const entries = (await glob('apps/library/src/*.public.ts')).sort();
writeDeclarations(entries);

const paths = Object.entries(base.compilerOptions.paths).map(([alias, sources]) => [
  alias,
  sources.map(declarationPath),
]);
const tsconfig = {
  compilerOptions: { ...base.compilerOptions, types: [], paths: Object.fromEntries(paths) as object },
  files: entries.map(declarationPath),
};

function configOf(entry: string): ExtractorConfig {
  const name = basename(entry, '.public.ts');
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: declarationPath(entry),
      compiler: { overrideTsconfig: tsconfig },
      newlineKind: 'lf',
      dtsRollup: { enabled: true, untrimmedFilePath: resolve('dist/types', `${name}.d.ts`) },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve('dist/api'),
        reportTempFolder: DECLARATIONS,
      },
      tsdocMetadata: { enabled: false },
      // A type that an export mentions is public too, so it must have a name and be in the report.
      messages: { extractorMessageReporting: { 'ae-forgotten-export': { logLevel: ExtractorLogLevel.Error } } },
    },
  });
}

for (const folder of ['dist/types', 'dist/api']) rmSync(folder, { recursive: true, force: true });
mkdirSync('dist/api', { recursive: true });
const configs = entries.map(configOf);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: tsconfig.files });
for (const config of configs) {
  const { errorCount } = Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback: (message) => void (message.handled = message.logLevel !== ExtractorLogLevel.Error),
  });
  if (errorCount > 0) process.exitCode = 1;
}
