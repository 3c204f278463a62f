import { FilterSettings } from '@faintline/artifacts/events';
import { LayoutSettings } from '@faintline/artifacts/groups';
import { HitFilter } from '@faintline/filter/radio';
import type { Command } from 'commander';
import { deliverHits, describeFilter } from '../hit-tables/deliver.ts';
import { checkGroupNames, loadInputs, tableCommand, type TableOptions } from '../hit-tables/inputs.ts';
import { addSettingFlags, settingsFromFlags } from '../terminal/flags.ts';
import { warn } from '../terminal/output.ts';

export default function (program: Command): void {
  const command = tableCommand(program, 'filter', 'keep the hits within given limits');
  addSettingFlags(addSettingFlags(command, FilterSettings), LayoutSettings);
  command.action(async (inputs: string[], options: TableOptions) => {
    const settings = settingsFromFlags(command, FilterSettings);
    const filter = await HitFilter.from(settings);
    const { groups } = await loadInputs(inputs, command);
    checkGroupNames(settings, groups);
    for (const scan of groups.flatMap(({ scans }) => scans)) scan.hits = scan.hits.filter(filter.keeps);
    const summary = filter.summary();
    summary.warnings.forEach(warn);
    await deliverHits(groups, summary, describeFilter(summary), options);
  });
}
