/* eslint-disable @nx/enforce-module-boundaries -- the command has no entry for others to import */
import { pathToFileURL } from 'node:url';
import { packagePath } from '@faintline/artifacts';
import { Command } from 'commander';
import { glob } from 'tinyglobby';
import { addCommonOptions } from '../../apps/cli/src/terminal/common-options.ts';
import { groupCommands } from '../../apps/cli/src/terminal/help-groups.ts';

/** `faintline` with every command, loaded from the source. */
export async function loadProgram(): Promise<Command> {
  const program = new Command('faintline').enablePositionalOptions().exitOverride();
  const cwd = packagePath('apps/cli/src/commands');
  for (const path of (await glob('*.ts', { cwd, absolute: true, ignore: '*.test.ts' })).sort()) {
    const loaded = (await import(pathToFileURL(path).href)) as { default(program: Command): void };
    loaded.default(program);
  }
  addCommonOptions(program);
  groupCommands(program);
  return program;
}

/** The commands that do something, as opposed to those that only hold others. */
export function leavesOf(command: Command): Command[] {
  if (command.commands.length === 0) return [command];
  return command
    .createHelp()
    .visibleCommands(command)
    .filter((child) => command.commands.includes(child))
    .flatMap(leavesOf);
}

/** Such as "xray find". */
export function fullName(command: Command): string {
  return command.parent?.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}
