import type { SolveStatus, SolveTolerance } from '@eigenfracture/sparse';

/** The elastic energy of a body as a function of the displacement, at a given integrity. */
export interface Stiffness {
  /** Whether `fixed` must also constrain the rigid motions that the supports leave free. */
  readonly needsPins: boolean;
  /** @param cellStates `INTACT`, `CRACKED` or `VOID` for each cell. */
  update(integrity: Float64Array, cellStates: Uint8Array, fixed: Uint8Array): void;
  /** Solves for the free unknowns of u. Returns `singular` if `forces` load a mechanism. */
  solve(forces: Float64Array, u: Float64Array, tolerance: SolveTolerance): SolveStatus;
  /** Writes the internal forces, and returns the energy. */
  computeInternalForces(u: Float64Array, out: Float64Array): number;
  computeDrivingEnergy(u: Float64Array, out: Float64Array): void;
}
