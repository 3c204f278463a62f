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

/** The indices of `values` from the lowest value to the highest. Equal values keep their order. */
export function ascendingOrder(values: Float64Array): Uint32Array {
  // The built-in sort of numbers is several times faster than any sort that calls a comparison.
  const sorted = values.toSorted();
  const order = new Uint32Array(values.length);
  const repeats = new Uint32Array(values.length);
  values.forEach((value, index) => {
    const first = firstAtLeast(sorted, value);
    order[first + repeats[first]++] = index;
  });
  return order;
}
