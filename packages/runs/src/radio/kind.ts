import type { Group } from '@faintline/artifacts/radio';
import { RadioSections } from '@faintline/artifacts/run';
import type { TableRef } from '@faintline/artifacts/tables';
import type { Kind } from '../kind.ts';
import type { RadioOutcome } from './results.ts';
import { onThread, stages } from './stages.ts';

const radio: Kind<RadioSections, Group, RadioOutcome> = {
  sections: RadioSections,
  workflow: 'campaign',
  unit: 'channels',
  measuredStage: 'infer',
  files: {
    noun: 'filterbank',
    names: /\.(fil|h5|hdf5)$/i,
    recognises: async (path) => (await import('@faintline/formats/filterbank')).isFilterbank(path),
  },
  plan: (files, { campaign, pool, context }, naming) => onThread(pool).planRadio(files, campaign, naming, context),
  stages,
  outcome: async ({ resultOf }) => ({ hits: await resultOf<TableRef>('stitch') }),
  publish: (publication, { campaign, pool, context }) => onThread(pool).writeResults(publication, campaign, context),
};

export default radio;
