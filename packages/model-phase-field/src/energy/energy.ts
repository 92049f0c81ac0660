import type { Bounds, Quadrature } from '@eigenfracture/core';

/** The energy at a fixed displacement, as a function of the nodal field v = 1 − d: ∫ g H dx + Eⁱ. */
export interface DamageEnergy {
  readonly quadrature: Quadrature;
  /** Whether g and H are given for each cell, and not at each point. */
  readonly isByCell: boolean;
  /** If so, a round of `minimise` that changes little has come as near to the minimum. */
  readonly isQuadratic: boolean;
  /** g */
  integrity(v: Float64Array, out: Float64Array): void;
  /** Eⁱ */
  fracture(v: Float64Array): number;
  /** Takes the driving energy H, and owns the array until the next call. */
  drive(H: Float64Array): void;
  /** As `FieldSolver.minimise`. */
  minimise(v: Float64Array, bounds: Bounds, tolerance?: number): boolean;
  /** How far apart two values of v are: their difference, or half that of g if that is more. */
  gap(a: number, b: number): number;
}

/** The largest gap at any node. */
export function distance(energy: DamageEnergy, a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const gap = a[i] === b[i] ? 0 : energy.gap(a[i], b[i]);
    if (!(gap <= largest)) largest = Math.max(largest, gap);
  }
  return largest;
}

export function damageOf(v: Float64Array, damage = new Float64Array(v.length)): Float64Array {
  for (let node = 0; node < v.length; node++) damage[node] = 1 - v[node];
  return damage;
}
