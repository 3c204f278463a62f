import { MEDIAN_PENALTY } from './common/statistics';
import { fitBandpass } from './flatten/bandpass';
import { block } from './flatten/block';
import { CELL_PROBES, guessBlock } from './flatten/guess';
import { interpolate, normalise } from './flatten/passes';
import { prepare } from './flatten/prepare';
import { refine } from './flatten/refine';

export { blockAddress } from './flatten/block';
export { maskSpike } from './flatten/spike';

/** Takes out the block's bandpass and row gains, and scales it to unit noise. A block with no noise comes out masked. */
export function flatten(descending: bool): void {
  prepare(descending);
  const sigma = guessBlock();
  if (sigma == 0) {
    memory.fill(changetype<usize>(block.samples), 0, 4 * block.rows * block.stride);
    return;
  }
  for (let index = 0; index < block.cells; index++) block.levels[index] = block.guessed[index];
  fitBandpass((MEDIAN_PENALTY * sigma) / sqrt(<f64>CELL_PROBES));
  interpolate();
  normalise(<f32>refine(sigma));
}
