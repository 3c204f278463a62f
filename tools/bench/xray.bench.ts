// The whole `xray find` process on one image at four scales, against pycadet's.
// Options: --image FILE (default: the example galaxy), --backend torch|jax|tensorflow, --no-peer.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packagePath } from '@faintline/artifacts';
import {
  benchFolder,
  checkTarget,
  describeMachine,
  emptyFolder,
  timeFaintline,
  timeProcess,
  type Measured,
} from './measure.ts';
import { pythonWith } from './python.ts';

const { values } = parseArgs({
  options: { image: { type: 'string' }, backend: { type: 'string', default: 'torch' }, 'no-peer': { type: 'boolean' } },
});

function exampleGalaxy(): string {
  timeFaintline(['synthesize', packagePath('examples/scenes/galaxy.yaml'), '--out', benchFolder('xray', 'mocks')]);
  return join(benchFolder('xray', 'mocks'), 'example.fits');
}

const image = values.image ?? exampleGalaxy();
const runs = [1, 2, 3].map(() => timeFaintline(['xray', 'find', image, '--out', emptyFolder('xray', 'ours')]));
const ours = runs.sort((a, b) => a.seconds - b.seconds)[1];
console.log(describeMachine());
console.log(
  `faintline, median of 3: ${ours.seconds.toFixed(2)} s, ${ours.cpuSeconds.toFixed(2)} CPU s, ${ours.peakMib.toFixed(0)} MiB`,
);

if (!values['no-peer']) {
  const python = pythonWith(['pycadet==0.3.5', values.backend]);
  const folder = emptyFolder('xray', 'pycadet');
  copyFileSync(image, join(folder, 'galaxy.fits'));
  const script = packagePath('tools/bench/peers/run_pycadet.py');
  const runPeer = (): Measured =>
    timeProcess(python, [script, folder, 'galaxy.fits'], { KERAS_BACKEND: values.backend, MPLBACKEND: 'Agg' });
  // Its first run builds a font cache and reads its libraries from a cold disk.
  runPeer();
  const peer = runPeer();
  console.log(`pycadet 0.3.5 on ${values.backend}: ${peer.seconds.toFixed(1)} s`);
  const ratio = peer.seconds / ours.seconds;
  checkTarget('at least 10 times faster than pycadet', ratio >= 10, `${ratio.toFixed(1)} times`);
}
