import type { Command } from 'commander';

/** Gives each command under `command` the flags of `CommonOptions`. */
export function addCommonOptions(command: Command): void {
  if (command.commands.length > 0) return command.commands.forEach(addCommonOptions);
  command.option('--json', 'print one JSON value').option('--verbose', 'show the stack trace of an error');
}
