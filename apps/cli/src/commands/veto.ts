import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { explainWrite } from '@faintline/artifacts';
import { compareEvents, Events, FilterSettings, VetoSettings, type HitGroup } from '@faintline/artifacts/events';
import { collectRows } from '@faintline/artifacts/tables';
import { HitFilter } from '@faintline/filter/radio';
import { judgeTables, noVerdicts, rowsOfAll } from '@faintline/veto/radio';
import type { Command } from 'commander';
import { describeFilter } from '../hit-tables/deliver.ts';
import { checkGroupNames, loadInputs, tableCommand, type TableOptions } from '../hit-tables/inputs.ts';
import { observedGroup, vetoOnSamples, type Resampled } from '../hit-tables/resample.ts';
import { describeVerdicts, writeVerdicts, writeVerdictsAsMswnet, type Verdicts } from '../hit-tables/verdicts.ts';
import { interruptible } from '../runs/interrupt.ts';
import { addResourceFlags, addSettingFlags, settingsFromFlags, type ResourceOptions } from '../terminal/flags.ts';
import { counted, printResult, warn } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';

type Options = TableOptions & ResourceOptions & { tablesOnly?: boolean };

async function withStore<T>(parent: string, work: (store: string) => Promise<T>): Promise<T> {
  const store = await mkdir(parent, { recursive: true })
    .then(() => mkdtemp(join(parent, '.faintline-veto-')))
    .catch((error: unknown) => Promise.reject(explainWrite(parent, error)));
  return work(store).finally(() => rm(store, { recursive: true, force: true }));
}

async function judge(
  groups: HitGroup[],
  { keeps }: HitFilter,
  veto: VetoSettings,
  options: Options,
  store: string,
): Promise<Verdicts> {
  // The other rules read samples only for cut-outs.
  const useSamples =
    !options.tablesOnly && (veto.rule === 'evidence' || (!!options.out && options.format === 'faintline'));
  const resampled: Resampled[] = [];
  const fromTables: Verdicts['fromTables'] = [];
  for (const withHits of groups) {
    const group = useSamples && (await observedGroup(withHits));
    if (group) resampled.push({ group, withHits });
    else fromTables.push(judgeTables(withHits, keeps, veto));
  }

  const fromSamples =
    resampled.length === 0
      ? []
      : await withProgress('Vetoing', 'scans', (progress) =>
          interruptible((signal) => vetoOnSamples(resampled, keeps, veto, options, { store, signal, progress })),
        );
  [...fromTables, ...fromSamples].flatMap(({ warnings }) => warnings).forEach(warn);

  const stored = await collectRows(
    rowsOfAll(
      fromSamples.map(({ events }) => events),
      Events,
    ),
  );
  const events = fromTables
    .flatMap(({ judged }) => judged.map(({ event }) => event))
    .concat(stored)
    .sort(compareEvents);
  return { events, candidates: events.filter(({ verdict }) => verdict === 'candidate'), fromTables, fromSamples };
}

export default function (program: Command): void {
  const command = tableCommand(program, 'veto', 'judge each ON signal against the OFF scans or beams');
  addSettingFlags(addSettingFlags(command, VetoSettings), FilterSettings);
  addResourceFlags(command.option('--tables-only', "do not go back to a run's samples"));
  command.action(async (inputs: string[], options: Options) => {
    const { groups, manifests, failures, warnings } = await loadInputs(inputs, command);
    const ofRun = manifests.length === 1 ? manifests[0].settings : undefined;
    const veto = settingsFromFlags(command, VetoSettings, ofRun?.veto);
    const limits = settingsFromFlags(command, FilterSettings, ofRun?.filter);
    checkGroupNames(limits, groups);
    const filter = await HitFilter.from(limits);
    const { out, format } = options;

    await withStore(out ?? tmpdir(), async (store) => {
      const verdicts = await judge(groups, filter, veto, options, store);
      const write = format === 'mswnet' ? writeVerdictsAsMswnet : writeVerdicts;
      const files = out === undefined ? [] : await write(out, groups, verdicts);
      const { events, candidates } = verdicts;
      const counts = noVerdicts();
      for (const { verdict } of events) counts[verdict]++;
      const filtered = filter.summary();
      filtered.warnings.forEach(warn);
      if (out !== undefined && format === 'faintline') {
        const { writeRadioReport } = await import('@faintline/report/radio');
        const name = ofRun?.name ?? basename(resolve(out));
        const settings = { search: ofRun?.search, filter: limits, veto };
        await writeRadioReport(out, { name, settings, groups, failures, warnings, filter: filtered });
        files.push(join(out, 'report.html'));
      }
      printResult(options, { rule: veto.rule, filter: filtered, verdicts: counts, candidates, files }, () =>
        [
          `Read ${counted(filtered.total, 'hit')} in ${counted(groups.length, 'group')}.`,
          ...(filter.isEmpty ? [] : [describeFilter(filtered)]),
          ...describeVerdicts(counts, candidates),
          out === undefined
            ? 'Add --out DIR to write the tables.'
            : `Wrote ${format === 'mswnet' ? 'the tables' : 'the tables and report.html'} to ${out}.`,
        ].join('\n\n'),
      );
    });
  });
}
