import { clamp } from '@faintline/kernels/statistics';
import type { Band } from './band.ts';
import { measureTrack } from './measure.ts';
import { profileAt, type RowSpan, type Track } from './track.ts';

export interface Fitted {
  track: Track;
  snr: number;
}

export interface FitOptions {
  /** What may change besides the frequency. By default, the slope and the width. */
  free?: readonly ('slope' | 'bow' | 'width')[];
  /** The rows that hold the signal. Steps are sized by their effect there. */
  span?: RowSpan;
  maxWidth?: number;
  /** A faster way to get `measureTrack(band, track).snr`. */
  score?: (track: Track) => number;
}

/** A direction in which to change a track, scaled to move it by about one channel, root mean square. */
type Move = [channel: number, slope: number, bow: number, width: number];

const MOST_ROUNDS = 60;

function pathMove(shift: (row: number) => number, rows: number): Move {
  const [first, middle, last] = [shift(0), shift((rows - 1) / 2), shift(rows - 1)];
  return [first, (last - first) / (rows - 1), middle - (first + last) / 2, 0];
}

// Legendre polynomials over the span are orthogonal, so each can be fitted without disturbing the others.
function movesFor(free: NonNullable<FitOptions['free']>, { firstRow, lastRow }: RowSpan, rows: number): Move[] {
  const along = (row: number): number => (2 * row - firstRow - lastRow) / Math.max(1, lastRow - firstRow);
  const moves: Move[] = [[1, 0, 0, 0]];
  if (free.includes('slope'))
    moves.push([Math.sqrt(3) * along(0), (2 * Math.sqrt(3)) / Math.max(1, lastRow - firstRow), 0, 0]);
  if (free.includes('bow')) moves.push(pathMove((row) => (Math.sqrt(5) * (3 * along(row) ** 2 - 1)) / 2, rows));
  if (free.includes('width')) moves.push([0, 0, 0, 2]);
  return moves;
}

/** Climbs from `seed` to the nearest track of greatest SNR. */
export function fitTrack(band: Band, seed: Track, options: FitOptions = {}): Fitted {
  const { rows } = band;
  const { free = ['slope', 'width'], span = { firstRow: 0, lastRow: rows - 1 }, maxWidth = 64 } = options;
  const score = options.score ?? ((track: Track): number => measureTrack(band, track).snr);
  const moves = movesFor(free, span, rows);

  let best: Fitted = { track: seed, snr: score(seed) };
  const moved = (from: Track, move: Move, size: number): Fitted => {
    const track = {
      channel: from.channel + move[0] * size,
      slope: from.slope + move[1] * size,
      bow: from.bow + move[2] * size,
      width: move[3] === 0 ? from.width : clamp(from.width + move[3] * size, 1, maxWidth),
      smear: from.smear ?? 1,
    };
    return { track, snr: score(track) };
  };

  /** Returns whether a whole step helped. If not, the best lies within one, at the top of a parabola. */
  const tryMove = (move: Move, step: number): boolean => {
    const start = best;
    const up = moved(start.track, move, step);
    const down = up.snr > start.snr ? start : moved(start.track, move, -step);
    if (Math.max(up.snr, down.snr) > start.snr) {
      best = up.snr > down.snr ? up : down;
      return true;
    }
    const size = (step * (up.snr - down.snr)) / (2 * (2 * start.snr - up.snr - down.snr));
    if (Math.abs(size) > step / 16) {
      const top = moved(start.track, move, size);
      if (top.snr > start.snr) best = top;
    }
    return false;
  };

  const fullWidth = (): number => profileAt(best.track, (rows - 1) / 2, rows).full;
  let step = Math.max(0.5, fullWidth() / 4);
  // A track's position is known to about its width over its SNR, so finer steps would only fit noise.
  for (let round = 0; round < MOST_ROUNDS && step > fullWidth() / clamp(3 * best.snr, 12, 100); round++) {
    let climbing = false;
    for (const move of moves) climbing = tryMove(move, step) || climbing;
    if (!climbing) step /= 2.5;
  }
  return best;
}
