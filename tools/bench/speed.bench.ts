// `speed [--no-peer]`: the whole `faintline search` process on the radio scene, beside turboSETI on the same file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '@faintline/artifacts';
import { tilesOf, withFilterbank } from '@faintline/formats/filterbank';
import { checkTarget, describeMachine, emptyFolder, timeFaintline, timeProcess, type Usage } from './measure.ts';
import { pythonWith, RADIO_PEERS } from './python.ts';
import { radioScene, type RadioScene } from './radio-scene.ts';

const COARSE_CHANNELS = 8;
// A quiet band still has some hits, and they must be paid for.
const USUAL: RadioScene = { coarseChannels: COARSE_CHANNELS, interferers: 10 };
const FAST: RadioScene = { coarseChannels: 2, telescope: 'fast', format: 'fil', interferers: 10 };

interface Searched extends Usage {
  hits: string;
}

/** The run of median time, among `repeats`. */
async function search(label: string, scene: RadioScene, flags: string[] = [], repeats = 3): Promise<Searched> {
  const path = await radioScene(scene);
  const runs = Array.from({ length: repeats }, () => {
    const out = emptyFolder('speed');
    return {
      ...timeFaintline(['search', path, '--out', out, ...flags]),
      hits: readFileSync(join(out, 'hits.csv'), 'utf8'),
    };
  });
  const run = runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
  const each = (run.seconds / (scene.coarseChannels ?? 1)).toFixed(3);
  const hits = run.hits.trimEnd().split('\n').length - 1;
  console.log(
    `${label.padEnd(44)} ${run.seconds.toFixed(2).padStart(6)} s, ${each} s a coarse channel, ${run.peakMib.toFixed(0)} MiB, ${hits} hits`,
  );
  return run;
}

/** Decoding every sample once, on one thread and with no start-up. */
function timeReading(path: string): Promise<number> {
  return withFilterbank(path, (file) => {
    const into = new Float32Array(2 ** 20);
    const start = performance.now();
    for (const tile of tilesOf(
      { firstChannel: 0, channels: file.header.channels, firstRow: 0, rows: file.header.rows, ifIndex: 0 },
      file,
      into.length,
    ))
      file.read(tile, into);
    return (performance.now() - start) / 1000;
  });
}

function timeTurboSeti(path: string): number {
  const args = [
    packagePath('tools/bench/peers/turboseti_time.py'),
    path,
    emptyFolder('speed'),
    String(COARSE_CHANNELS),
  ];
  return Number(timeProcess(pythonWith(RADIO_PEERS), args).stdout.trim().split('\n').at(-1));
}

console.log(describeMachine());
const usual = await search('8 coarse channels, HDF5', USUAL, [], 5);
await search('  on one thread', USUAL, ['--threads', '1']);
await search('  as .fil', { ...USUAL, format: 'fil' });
await search('  with --detector dedoppler', USUAL, ['--detector', 'dedoppler']);
await search('  2,000 interferers each, dedoppler', { ...USUAL, interferers: 2000 }, ['--detector', 'dedoppler']);
console.log(
  `${'  reading alone, on one thread'.padEnd(44)} ${(await timeReading(await radioScene(USUAL))).toFixed(2).padStart(6)} s`,
);
const tenfold = await search('80 coarse channels, HDF5', { ...USUAL, coarseChannels: 10 * COARSE_CHANNELS }, [], 1);
const fast = await search('FAST, 116 x 2^21, .fil', FAST, [], 1);
const bounded = await search('  with --memory 512M', FAST, ['--memory', '512M'], 1);

checkTarget('under 1 GB', Math.max(usual.peakMib, tenfold.peakMib) < 1e9 / 2 ** 20, `${usual.peakMib.toFixed(0)} MiB`);
const growth = tenfold.peakMib / usual.peakMib;
checkTarget('the same memory, within 20%, for ten times the channels', growth < 1.2, `${growth.toFixed(2)} times`);
checkTarget(
  'the same hits within --memory 512M',
  bounded.hits === fast.hits && bounded.peakMib < 512,
  `${bounded.peakMib.toFixed(0)} MiB`,
);
if (!process.argv.includes('--no-peer')) {
  const seconds = timeTurboSeti(await radioScene(USUAL));
  console.log(`${'turboSETI, without its start-up'.padEnd(44)} ${seconds.toFixed(2).padStart(6)} s`);
  checkTarget(
    "25 times turboSETI's speed",
    seconds / usual.seconds >= 25,
    `${(seconds / usual.seconds).toFixed(1)} times`,
  );
}
