import { SearchSettings } from '../radio/search-settings.ts';
import { parseSettings } from '../settings/parse.ts';
import { detailsOf, locateModel } from './locate.ts';
import { RadioDetails } from './radio.ts';

/** The search settings on a radio model's card that `stated` leaves open. */
export async function searchDefaultsOf(model: string, stated: string[]): Promise<Record<string, unknown>> {
  const located = await locateModel(model, 'radio');
  const { search } = detailsOf(located, RadioDetails);
  parseSettings(SearchSettings, search, `${located.cardPath}, under "details.search"`);
  return Object.fromEntries(Object.entries(search).filter(([key]) => key !== 'model' && !stated.includes(key)));
}
