// Bundles the workflows for Temporal's sandbox, which would otherwise cost seconds at every start.
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { writeNotices } from './notices.ts';

const { code } = await bundleWorkflowCode({
  workflowsPath: resolve('workflows/src/temporal/index.ts'),
  logger: new DefaultLogger('WARN'),
});
await mkdir('dist/workflows', { recursive: true });
await writeFile('dist/workflows/bundle.js', code);
// Webpack keeps each module under its path.
await writeNotices('dist/workflows', code.match(/(?<=^\/\*{3}\/ ")[^"]+/gm) ?? []);
