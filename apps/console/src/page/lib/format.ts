const compactFormat = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const whole = (count: number): string => count.toLocaleString('en');

export const compact = (count: number): string => compactFormat.format(count);

export const counted = (count: number, noun: string): string => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export const percent = (fraction: number): string => `${Math.floor(100 * fraction + 1e-9)}%`;

/** Empty for an empty cell, and never "-0.0". */
export function fixed(value: number | null | undefined, decimals: number): string {
  return value === null || value === undefined ? '' : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

export function brief(value: number | null): string {
  return value === null ? '' : Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.round(1000 * seconds)} ms`;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function size(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return `${brief(bytes / 1024 ** power)} ${['bytes', 'KiB', 'MiB', 'GiB'][power]}`;
}

/** In UTC, as the command line prints it. */
export function time(isoTime: string | null): string {
  return isoTime ? `${isoTime.slice(0, 10)} ${isoTime.slice(11, 19)}` : '';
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
