import { InputError } from '@eigenfracture/core';
import { numberIn, suggestion } from '@eigenfracture/io';
import type { Panel } from '@eigenfracture/study';

const KEYS: readonly (keyof Panel)[] = ['E', 'nu', 'sigma', 'crackLength', 'size'];

export function parseNumber(text: string, name: string): number {
  const value = numberIn(text);
  if (value !== undefined) return value;
  const hint = /\d,\d/.test(text) ? ' Write decimals with a point.' : '';
  throw new InputError(`${name} must be a number, not "${text}".${hint}`);
}

export function parseSettings(settings: readonly string[]): Partial<Panel> {
  return Object.fromEntries(
    settings.map((setting) => {
      const [, key, value] = /^\s*(.*?)\s*=(.*)$/s.exec(setting) ?? [];
      if (key === undefined) throw new InputError(`--set needs key=value, as in nu=0.3, not "${setting}".`);
      if (key === 'Gc')
        throw new InputError('Gc cannot be set: the study takes the one that makes the crack critical.');
      if (!KEYS.some((known) => known === key))
        throw new InputError(`The panel has no key "${key}". ${suggestion(key, KEYS, 'keys')}`);
      return [key, parseNumber(value, key)];
    }),
  );
}
