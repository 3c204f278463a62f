import { errorMessage, InputError, programVersion } from '@faintline/artifacts';
import { Command, CommanderError } from 'commander';
import { addCommonOptions } from './terminal/common-options.ts';
import { checkOutFolder } from './terminal/out-folder.ts';
import { EXIT, printable } from './terminal/output.ts';

/** The files in `commands/`, listed by the build. */
declare const COMMAND_NAMES: string[];

async function main(args: string[]): Promise<void> {
  const program = new Command('faintline')
    .description('Finds faint signals in large observations.')
    .version(programVersion())
    .enablePositionalOptions()
    .exitOverride()
    .hook('preAction', (_, command) => checkOutFolder(command.opts<{ out?: string }>().out));
  // Loading only the command that was asked for keeps start-up short.
  for (const name of COMMAND_NAMES.includes(args[0]) ? [args[0]] : COMMAND_NAMES) {
    const loaded = (await import(new URL(`commands/${name}.js`, import.meta.url).href)) as {
      default(program: Command): void;
    };
    loaded.default(program);
  }
  addCommonOptions(program);
  await program.parseAsync(args, { from: 'user' });
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else {
    console.error(process.argv.includes('--verbose') ? error : printable(errorMessage(error)));
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
