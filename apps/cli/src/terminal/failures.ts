import type { InputError } from '@faintline/artifacts';

/** Inputs that failed, as every command's `--json` lists them. */
export function failuresOf(errors: readonly InputError[]): { file: string; message: string }[] {
  return errors.map(({ subject, message }) => ({ file: subject, message }));
}
