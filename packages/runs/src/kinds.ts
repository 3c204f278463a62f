import { InputError } from '@faintline/artifacts';
import type { Kind } from './kind.ts';

const KINDS: Record<string, () => Promise<{ default: unknown }>> = {
  radio: () => import('./radio/kind.ts'),
  audio: () => import('./audio/kind.ts'),
  xray: () => import('./xray/kind.ts'),
  training: () => import('./training/kind.ts'),
};

export const KIND_NAMES = Object.keys(KINDS);

export async function loadKind(name: string, source = 'kind'): Promise<Kind> {
  if (Object.hasOwn(KINDS, name)) return (await KINDS[name]()).default as Kind;
  throw new InputError(source, `there is no kind "${name}". The kinds are ${KIND_NAMES.join(', ')}.`);
}
