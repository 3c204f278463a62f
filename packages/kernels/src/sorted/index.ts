/** The index of the first of the ascending `values` that is at least `least`; their count if none is. */
export function firstAtLeast(values: Float64Array, least: number): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >> 1;
    if (values[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
