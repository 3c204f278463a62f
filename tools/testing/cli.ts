import { spawn, type ChildProcess } from 'node:child_process';
import { packagePath } from '@faintline/artifacts';
import { scratchFolder } from './scratch.ts';

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

interface Options {
  env?: NodeJS.ProcessEnv;
  cwd?: string;
}

let home: string | undefined;

/** Starts the built command, away from the developer's own runs and any cluster that their shell selects. */
export function startFaintline(
  args: string[],
  { env, cwd }: Options = {},
): { child: ChildProcess; finished: Promise<Finished> } {
  home ??= scratchFolder();
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('TEMPORAL_'));
  const child = spawn(process.execPath, [packagePath('bin/faintline.js'), ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), FAINTLINE_HOME: home, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  return { child, finished };
}

export function faintline(args: string[], options?: Options): Promise<Finished> {
  return startFaintline(args, options).finished;
}
