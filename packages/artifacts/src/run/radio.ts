import { z } from 'zod';
import type { Hit } from '../radio/hits.ts';
import type { Group } from '../radio/observation.ts';
import { SearchSettings } from '../radio/search-settings.ts';
import type { Manifest } from './manifest.ts';

export const RadioSections = z.strictObject({
  search: SearchSettings.prefault({}),
});
export type RadioSections = z.output<typeof RadioSections>;

export interface RadioResults {
  /** The first rows of `hits`. */
  strongest: Hit[];
}

export type RadioManifest = Manifest<RadioSections, Group, RadioResults>;
