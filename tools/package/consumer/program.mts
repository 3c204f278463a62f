// A user's program, which the check compiles against the installed types and then runs.
import { InputError, readTable, type HitRow } from 'faintline';
import { detectCalls } from 'faintline/audio';
import { openFilterbank } from 'faintline/formats';
import { search } from 'faintline/radio';
import { Frame } from 'faintline/synthesize';
import { train } from 'faintline/train';
import { findCavities } from 'faintline/xray';

const frame = new Frame({ channels: 4096, fch1Mhz: 1420.005, seed: 1 }).addNoise({ kind: 'chi2', mean: 10 });
frame.addSignal({ frequencyMhz: 1420, driftHzPerS: 0.3, snr: 30 });
await frame.save('tone.h5');
const file = await openFilterbank('tone.h5');
file.close();

const { folder } = await search('tone.h5', 'tone', { detector: 'dedoppler', threads: 1 });
const hits: HitRow[] = await readTable(folder, 'hits');

const refusals = await Promise.allSettled([
  // @ts-expect-error: the types know the settings of every call.
  search('tone.h5', 'none', { detector: 'magic' }),
  // @ts-expect-error: as above.
  findCavities('tone.h5', 'none', { scales: 'all' }),
  // @ts-expect-error: as above.
  detectCalls('tone.h5', 'none', { treshold: 0.5 }),
  // @ts-expect-error: as above.
  train('radio-compact', 'none', { epochs: '3' }),
]);

console.log(
  JSON.stringify({
    channels: file.header.channels,
    hitsMhz: hits.map((hit) => hit.frequency_mhz.toFixed(4)),
    refused: refusals.filter((each) => each.status === 'rejected' && each.reason instanceof InputError).length,
  }),
);
