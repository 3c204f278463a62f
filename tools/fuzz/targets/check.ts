import assert from 'node:assert';

/** Asserts that no number anywhere in `value` is NaN or infinite. */
export function assertFinite<Value>(value: Value): Value {
  const entries: [string, unknown][] = [['the result', value]];
  for (const [key, inner] of entries) {
    if (typeof inner === 'number') assert(Number.isFinite(inner), `${key} is ${inner}`);
    if (typeof inner === 'object' && inner !== null) for (const entry of Object.entries(inner)) entries.push(entry);
  }
  return value;
}
