import type { SerializedState } from '../../fem/model.js';

/** The namespace of the model's arrays in a serialized state. */
export const MODEL_PREFIX = 'model.';

export function addPrefix(prefix: string, arrays: SerializedState = {}): SerializedState {
  return Object.fromEntries(Object.entries(arrays).map(([name, values]) => [prefix + name, values]));
}

/** The arrays whose names start with `prefix`, with that removed. Undefined if there are none. */
export function selectPrefix(prefix: string, arrays: SerializedState): SerializedState | undefined {
  const entries = Object.entries(arrays).filter(([name]) => name.startsWith(prefix));
  if (entries.length === 0) return undefined;
  return Object.fromEntries(entries.map(([name, values]) => [name.slice(prefix.length), values]));
}
