import { InputError } from '../../base/errors.js';
import type { Field } from '../problem.js';

/** @param path Names the field in the error if it has no finite value. */
export function evaluateField(
  field: Field,
  position: ArrayLike<number>,
  t: number,
  path: readonly string[],
): number {
  const value = typeof field === 'number' ? field : field(position[0], position[1], position[2] ?? 0, t);
  if (Number.isFinite(value)) return value;
  const location = `(${Array.from(position).join(', ')}) and t = ${t}`;
  throw new InputError(`${path.join('.')} is ${value} at ${location}; it must be finite.`, path);
}

export function checkComponentCount(
  vector: readonly unknown[] | undefined,
  dimension: number,
  path: string[],
): void {
  if (vector && vector.length !== dimension) {
    throw new InputError(`${path.join('.')} needs ${dimension} components, not ${vector.length}.`, path);
  }
}
