import { select } from '@faintline/kernels/statistics';
import { channelAt, profileAt, rowsWithin, type Fitted, type RowSpan, type RowSums } from '@faintline/spectrogram';
import { FREER_SNR } from './fit-peak.ts';

/** What leaving out the empty rows must add to the square of the SNR. */
const TRIM_GAIN = 14;
const EMPTY_SNR = 3;
const EMPTY_ROW_SNR = 4.5;

function totals({ signal, norm }: RowSums, firstRow: number, lastRow: number): { snr: number; amplitude: number } {
  let [sum, weight] = [0, 0];
  for (let row = firstRow; row <= lastRow; row++) {
    sum += signal[row];
    weight += norm[row];
  }
  return weight > 0 ? { snr: sum / Math.sqrt(weight), amplitude: sum / weight } : { snr: 0, amplitude: 0 };
}

/** Whether a track is lit in nearly all its rows, and not carried by a few. A masked row is not lit. */
export function isSteady(sums: RowSums): boolean {
  const amplitudes = sums.signal.map((signal, row) => signal / sums.norm[row] || 0);
  return select(amplitudes, amplitudes.length >> 3) > 0.35 * totals(sums, 0, amplitudes.length - 1).amplitude;
}

/** The run of rows that is likeliest to hold a signal of this amplitude, with nothing in the others. */
function likeliestRun({ signal, norm }: RowSums, amplitude: number, within: RowSpan): RowSpan {
  let best = { ...within, evidence: 0 };
  for (let row = within.firstRow, firstRow = row, evidence = 0; row <= within.lastRow; row++) {
    if (evidence <= 0) [firstRow, evidence] = [row, 0];
    evidence += signal[row] - (amplitude / 2) * norm[row];
    if (evidence > best.evidence) best = { firstRow, lastRow: row, evidence };
  }
  return { firstRow: best.firstRow, lastRow: best.lastRow };
}

function isEmpty(sums: RowSums, firstRow: number, lastRow: number): boolean {
  for (let row = firstRow; row <= lastRow; row++)
    if (sums.signal[row] > EMPTY_ROW_SNR * Math.sqrt(sums.norm[row])) return false;
  return totals(sums, firstRow, lastRow).snr < EMPTY_SNR;
}

/** Finds the rows in which a track is in the band and lit. Gaps between pulses count as part of it. */
export function measureExtent(fitted: Fitted, sums: RowSums, fileChannels: number): Fitted & { span: RowSpan } {
  const rows = sums.signal.length;
  const chord = rowsWithin(fitted.track, fileChannels, rows);
  // A curved or wide track can be seen where its chord is outside the band.
  const seen = {
    firstRow: sums.norm.findIndex((norm) => norm > 0),
    lastRow: sums.norm.findLastIndex((norm) => norm > 0),
  };
  const whole = fitted.track.bow === 0 && chord.firstRow <= chord.lastRow ? chord : seen;

  let run = whole;
  for (let pass = 0; pass < 4; pass++)
    run = likeliestRun(sums, totals(sums, run.firstRow, run.lastRow).amplitude, whole);
  const span = {
    firstRow: isEmpty(sums, whole.firstRow, run.firstRow - 1) ? run.firstRow : whole.firstRow,
    lastRow: isEmpty(sums, run.lastRow + 1, whole.lastRow) ? run.lastRow : whole.lastRow,
  };
  const lit = totals(sums, span.firstRow, span.lastRow).snr;
  if (lit < FREER_SNR || lit ** 2 < totals(sums, whole.firstRow, whole.lastRow).snr ** 2 + TRIM_GAIN)
    return { ...fitted, span: whole };

  const length = span.lastRow - span.firstRow + 1;
  if (length === 1) {
    // One row shows no drift.
    const channel = channelAt(fitted.track, span.firstRow, rows);
    return {
      track: { channel, slope: 0, bow: 0, width: profileAt(fitted.track, span.firstRow, rows).full },
      snr: fitted.snr,
      span,
    };
  }
  // A few samples of skewed noise are far from Gaussian, so a short or spiky burst keeps the SNR of the whole line.
  const within = (values: Float64Array): Float64Array => values.subarray(span.firstRow, span.lastRow + 1);
  const lasting = length >= Math.max(4, rows / 4) && isSteady({ signal: within(sums.signal), norm: within(sums.norm) });
  return { track: fitted.track, snr: lasting ? Math.max(lit, fitted.snr) : fitted.snr, span };
}
