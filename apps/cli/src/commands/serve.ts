import type { RunningConsole } from '@faintline/console';
import type { Command } from 'commander';
import { controlOptions } from '../runs/control.ts';
import { resourcesOf } from '../runs/options.ts';
import { addServingFlags, parsePort, serveUntilStopped, type ServingFlags } from '../runs/serving.ts';
import { printResult } from '../terminal/output.ts';

interface Options extends ServingFlags {
  port?: number;
  host?: string;
  allowHost?: string[];
}

async function serve(options: Options): Promise<void> {
  let running: RunningConsole | undefined;
  try {
    await serveUntilStopped(options, async (temporal) => {
      const { startConsole } = await import('@faintline/console');
      const { url } = (running = await startConsole({
        temporal,
        control: controlOptions(options),
        resources: resourcesOf(options),
        host: options.host,
        port: options.port,
        allowedHosts: options.allowHost,
        token: process.env.FAINTLINE_CONSOLE_TOKEN || undefined,
      }));
      const [{ address }, temporalUrl] = [temporal.connectionOptions, temporal.uiUrl];
      const lines = [
        `The console is at ${url}`,
        `Temporal is at ${address}${temporalUrl ? `, with its own UI at ${temporalUrl}` : ''}. A worker is taking work.`,
        'Stop with Ctrl-C.',
      ];
      printResult(options, { address, url, temporalUrl, pid: process.pid }, () => lines.join('\n'));
    });
  } finally {
    await running?.close();
  }
}

export default function (program: Command): void {
  const command = program
    .command('serve')
    .description('serve the console, with the embedded server and a worker for schedules, until stopped')
    .option('--port <n>', "the console's port (default: 1420, or any free one if that is taken)", parsePort)
    .option('--host <address>', 'where it listens; any address but loopback needs a token (default: 127.0.0.1)')
    .option('--allow-host <names...>', 'other names that it may be called by, as behind a proxy; needs a token too');
  addServingFlags(command).action(serve);
}
