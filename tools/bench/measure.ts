import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '@faintline/artifacts';

export interface Measured {
  seconds: number;
  stdout: string;
}

export interface Usage extends Measured {
  cpuSeconds: number;
  peakMib: number;
}

/** Where a benchmark keeps its inputs between runs. `FAINTLINE_BENCH_DIR` moves it. */
export function benchFolder(...parts: string[]): string {
  const folder = join(process.env.FAINTLINE_BENCH_DIR ?? join(tmpdir(), 'faintline-bench'), ...parts);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A folder with nothing in it, so that no earlier result is reused. */
export function emptyFolder(...parts: string[]): string {
  rmSync(benchFolder(...parts), { recursive: true });
  return benchFolder(...parts);
}

/** Wall time of a whole process, which must succeed. */
export function timeProcess(command: string, args: string[], env: NodeJS.ProcessEnv = {}): Measured {
  const start = performance.now();
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 30, env: { ...process.env, ...env } });
  if (result.status !== 0)
    throw new Error(`${command} ${args.join(' ')} failed:\n${result.error?.message ?? result.stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout: result.stdout };
}

/** Wall time, CPU time and peak resident memory of a whole Node process. */
export function timeNode(args: string[], env: NodeJS.ProcessEnv = {}): Usage {
  const report = join(benchFolder(), `usage-${process.pid}.json`);
  const hook = pathToFileURL(packagePath('tools/bench/report-usage.mjs')).href;
  const measured = timeProcess(process.execPath, ['--import', hook, ...args], { ...env, USAGE_REPORT: report });
  const usage = JSON.parse(readFileSync(report, 'utf8')) as NodeJS.ResourceUsage;
  rmSync(report);
  return { ...measured, cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakMib: usage.maxRSS / 1024 };
}

export function timeFaintline(args: string[], env: NodeJS.ProcessEnv = {}): Usage {
  return timeNode([packagePath('bin/faintline.js'), ...args], env);
}

export function describeMachine(): string {
  return `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`;
}

/** Prints whether a target was met. A miss fails the benchmark. */
export function checkTarget(target: string, met: boolean, measured: string): void {
  console.log(`${met ? 'met   ' : 'MISSED'} ${target}: ${measured}`);
  if (!met) process.exitCode = 1;
}
