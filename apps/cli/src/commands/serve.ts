import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { errorMessage, InputError } from '@faintline/artifacts';
import type { Command } from 'commander';
import { addServingFlags, parsePort, serveUntilStopped, type ServingFlags } from '../runs/serving.ts';
import { printResult } from '../terminal/output.ts';

/** The web UI's own port is whichever was free, so this gives it an address that can be bookmarked. */
async function forward(port: number, to: string | null): Promise<string> {
  if (!to)
    throw new InputError('--port', "the cluster's web UI is not known. Set FAINTLINE_TEMPORAL_UI to its address.");
  const server = createServer((_, response) => response.writeHead(302, { location: to, connection: 'close' }).end());
  server.on('connection', (socket) => socket.unref()).unref();
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw new InputError('--port', `${errorMessage(error)}. Choose another port.`);
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export default function (program: Command): void {
  const command = program
    .command('serve')
    .description('keep the embedded server and a worker up for schedules, until stopped')
    .option('--port <n>', 'the port on loopback to open in a browser', parsePort);
  addServingFlags(command).action((options: ServingFlags & { port?: number }) =>
    serveUntilStopped(options, async ({ connectionOptions: { address }, uiUrl }) => {
      const url = options.port === undefined ? uiUrl : await forward(options.port, uiUrl);
      const lines = [
        `Temporal is at ${address}, and a worker is taking work.`,
        url && `Open ${url}`,
        'Stop with Ctrl-C.',
      ];
      printResult(options, { address, url, pid: process.pid }, () => lines.filter(Boolean).join('\n'));
    }),
  );
}
