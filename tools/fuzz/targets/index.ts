import type { Targets } from '../target.ts';
import { ARRAYS } from './arrays.ts';
import { AUDIO } from './audio.ts';
import { FILTERBANKS } from './filterbanks.ts';
import { FITS } from './fits.ts';
import { MODELS } from './models.ts';
import { RECORDS } from './records.ts';
import { REQUESTS } from './requests.ts';
import { SCENES } from './scenes.ts';
import { SETTINGS } from './settings.ts';
import { TABLES } from './tables.ts';

export const REGISTRY = new URL(import.meta.url);

export const TARGETS: Targets = {
  ...{ ...FILTERBANKS, ...FITS, ...AUDIO, ...ARRAYS, ...TABLES },
  ...{ ...SETTINGS, ...SCENES, ...MODELS, ...RECORDS, ...REQUESTS },
};
