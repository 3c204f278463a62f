import { InputError } from '@faintline/artifacts';
import { withFilterbank } from '@faintline/formats/filterbank';
import type { Random } from '@faintline/kernels/random';
import { mirrorRows } from '../radio/file-order.ts';
import { clippedLevel } from '../radio/statistics.ts';

const READ_SAMPLES = 2 ** 23;

interface Size {
  rows: number;
  channels: number;
}

/** A wide stretch of the first rows, so that a stored chunk is not decoded again for every patch. */
function readStretch(path: string, firstChannel: number, patch: Size): Promise<Size & { samples: Float32Array }> {
  return withFilterbank(path, (file) => {
    const { header } = file;
    if (header.rows < patch.rows || header.channels < patch.channels) {
      const sizes = `${header.rows} rows of ${header.channels} channels, but a patch is ${patch.rows} by ${patch.channels}`;
      throw new InputError(path, `it has ${sizes}. Use smaller patches or another file.`);
    }
    const most = Math.max(patch.channels, Math.floor(READ_SAMPLES / patch.rows));
    const size = { rows: patch.rows, channels: Math.min(most, header.channels - firstChannel) };
    const stretch = { ...size, samples: size.channels > 0 ? file.read({ firstChannel, ...size }) : new Float32Array() };
    mirrorRows(stretch, header);
    return stretch;
  });
}

/** Patches from the first rows of real files, 1 to 8 patches apart, without end. Dead stretches are passed over. */
export async function* backgroundPatches(
  paths: string[],
  patch: Size,
  random: Random,
): AsyncGenerator<Float32Array, never> {
  const { rows, channels } = patch;
  for (let found = 0; ; found = 0) {
    for (const path of paths) {
      for (let start = 0, wide = Infinity; wide >= channels; start += wide) {
        const { samples, channels: width } = await readStretch(path, start, patch);
        wide = width;
        let first = random.integer(0, Math.min(channels, wide - channels + 1));
        for (; wide >= channels && first + channels <= wide; first += random.integer(channels, 8 * channels + 1)) {
          const cut = new Float32Array(rows * channels);
          for (let row = 0; row < rows; row++)
            cut.set(samples.subarray(row * wide + first, row * wide + first + channels), row * channels);
          if (!(clippedLevel(cut).deviation > 0)) continue;
          found++;
          yield cut;
        }
      }
    }
    if (found === 0)
      throw new InputError(paths.join(', ') || 'backgrounds', 'no patch holds any noise. Use other files.');
  }
}
