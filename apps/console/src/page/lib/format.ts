import { formatNumber } from '@faintline/artifacts/wording';

/** Empty for an empty cell, and never "-0.0". */
export function fixed(value: number | null | undefined, decimals: number): string {
  return formatNumber(value, decimals, '');
}

export function brief(value: number | null): string {
  return value === null ? '' : Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** Short enough for a narrow column. */
export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.round(1000 * seconds)} ms`;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export const fileName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Typed numbers may have a decimal comma, or the minus sign of a paper. NaN if it is not a number. */
export function parseNumber(text: string): number {
  const plain = text.trim().replace('−', '-');
  // "1,420" could be either.
  if (plain === '' || /^-?[1-9]\d{0,2},\d{3}$/.test(plain)) return NaN;
  const value = Number(plain.replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}
