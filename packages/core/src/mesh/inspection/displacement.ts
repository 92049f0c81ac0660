import { getComponentBounds } from '../../base/arrays.js';

/** Whether the displacement u differs from a rigid translation. */
export function isNonUniform(u: Readonly<Float64Array>, dimension: number): boolean {
  for (let i = dimension; i < u.length; i++) if (Math.abs(u[i] - u[i - dimension]) > 0) return true;
  return false;
}

/** The largest range, max − min, of any component of u. */
export function getMaxComponentRange(u: Readonly<Float64Array>, dimension: number): number {
  const { from, to } = getComponentBounds(u, dimension);
  return Math.max(0, ...to.map((high, axis) => high - from[axis]));
}
