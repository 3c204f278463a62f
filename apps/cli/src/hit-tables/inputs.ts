import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@faintline/artifacts';
import type { FilterSettings, HitGroup } from '@faintline/artifacts/events';
import { LayoutSettings } from '@faintline/artifacts/groups';
import { hasManifest, readManifest, type RadioManifest } from '@faintline/artifacts/run';
import { loadHits, type LoadedHits } from '@faintline/formats/hit-tables';
import { Option, type Command } from 'commander';
import { closest } from 'fastest-levenshtein';
import { settingsFromFlags } from '../terminal/flags.ts';
import { EXIT, note, warn, type CommonOptions } from '../terminal/output.ts';

export interface TableOptions extends CommonOptions {
  out?: string;
  format: 'faintline' | 'mswnet';
}

/** A command that reads runs or tables of hits, and may write a folder. */
export function tableCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument(
      '<inputs...>',
      "runs, or tables of hits: Faintline's, MSWNet's, or the .dat of turboSETI, bliss or seticore",
    )
    .option('--out <dir>', 'the folder for the results; without it, only a summary is printed')
    .addOption(
      new Option('--format <name>', 'whose columns to write').choices(['faintline', 'mswnet']).default('faintline'),
    );
}

const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));

function checkOutput(out: string, { runs, tables }: LoadedHits, writesVerdicts: boolean): void {
  const refuse = (cause: string): never => {
    throw new InputError(out, `${cause}. Choose another folder for --out.`);
  };
  if (hasManifest(out) || existsSync(join(out, '.faintline')))
    refuse('this folder holds a run, whose tables would be overwritten');
  const holders = new Set([...runs, ...tables.map((table) => dirname(table))]);
  if ([...holders].map(realPath).includes(realPath(out)))
    refuse('this folder holds the input, which could be overwritten');
  if (!writesVerdicts && existsSync(join(out, 'events.parquet'))) refuse('this folder holds verdicts on other hits');
}

/** What the flags ask for, over the settings of the one run that is given. */
async function layoutFromFlags(inputs: string[], command: Command): Promise<LayoutSettings | undefined> {
  if (!Object.keys(LayoutSettings.shape).some((key) => command.getOptionValueSource(key) === 'cli')) return undefined;
  const run = inputs.length === 1 && hasManifest(inputs[0]) && (await readManifest<RadioManifest>(inputs[0], 'radio'));
  return settingsFromFlags(command, LayoutSettings.strip(), run ? run.settings.veto : {});
}

/** Loads a command's inputs, and reports those that failed. A run keeps its groups unless a flag asks for others. */
export async function loadInputs(inputs: string[], command: Command): Promise<LoadedHits> {
  const { out } = command.opts<TableOptions>();
  const loaded = await loadHits(inputs, await layoutFromFlags(inputs, command), out);
  if (out !== undefined) checkOutput(out, loaded, command.name() === 'veto');
  loaded.warnings.forEach(warn);
  loaded.failures.forEach(({ message }) => note(message));
  if (loaded.failures.length > 0) process.exitCode = EXIT.someInputsFailed;
  return loaded;
}

/** A mistyped name would otherwise just remove every hit. */
export function checkGroupNames({ groups: wanted = [] }: FilterSettings, groups: HitGroup[]): void {
  const names = groups.map(({ name }) => name);
  for (const name of wanted.filter((each) => !names.includes(each))) {
    warn(`there is no group "${name}". The nearest is "${closest(name, names)}".`);
  }
}
