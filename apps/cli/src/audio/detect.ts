import { DetectSettings, type AudioSections } from '@faintline/artifacts/audio';
import type { Campaign } from '@faintline/artifacts/run';
import { InputError } from '@faintline/artifacts';
import { makeCampaign, readCampaign, withSections } from '@faintline/runs';
import type { Command } from 'commander';
import { executeLocally } from '../runs/execute.ts';
import type { RunOptions } from '../runs/options.ts';
import { addResourceFlags, addSettingFlags, settingsFromFlags } from '../terminal/flags.ts';

async function campaignOf(inputs: string[]): Promise<Campaign<AudioSections>> {
  const isFile = inputs.length === 1 && /\.ya?ml$/i.test(inputs[0]);
  const campaign = isFile ? await readCampaign(inputs[0]) : await makeCampaign({ kind: 'audio', inputs });
  if (campaign.kind === 'audio') return campaign as Campaign<AudioSections>;
  throw new InputError(inputs[0], `this campaign's kind is ${campaign.kind}. Set "kind: audio".`);
}

export function addDetect(audio: Command): void {
  const command = audio
    .command('detect')
    .description('find calls, with no server')
    .argument('<inputs...>', 'recordings, folders or globs; prepared windows or spectrograms; or one campaign file')
    .requiredOption('--out <dir>', 'the folder for the results')
    .option(
      '--model <dir>',
      'a detector, species or four-class model; give it twice for a cascade (default: the starter)',
      (model: string, earlier: string[] = []) => [...earlier, model],
    );
  addResourceFlags(addSettingFlags(command, DetectSettings));
  command.action(async (inputs: string[], options: RunOptions & { model?: string[] }) => {
    const campaign = await campaignOf(inputs);
    const detect = settingsFromFlags(command, DetectSettings, campaign.detect);
    await executeLocally(await withSections(campaign, { detect, models: options.model ?? campaign.models }), options);
  });
}
