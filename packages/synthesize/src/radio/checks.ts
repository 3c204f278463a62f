import { InputError } from '@faintline/artifacts';

type Values = Record<string, number | undefined>;

function check(values: Values, holds: (value: number) => boolean, expected: string): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || !Number.isFinite(value) || !holds(value))
      throw new InputError(name, `it must be ${expected}, not ${value}.`);
  }
}

export function checkFinite(values: Values): void {
  check(values, () => true, 'a finite number');
}

export function checkPositive(values: Values): void {
  check(values, (value) => value > 0, 'a number above 0');
}

export function checkNotNegative(values: Values): void {
  check(values, (value) => value >= 0, 'a number, 0 or more');
}

export function checkCount(values: Values, least = 1): void {
  check(values, (value) => Number.isInteger(value) && value >= least, `a whole number, ${least} or more`);
}
