export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** A fixed number of decimals, with a dash where there is no value. */
export function formatNumber(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '–';
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
}
