import type { FunctionSpace } from '../elements/function-space.js';
import type { Materials } from '../materials.js';

/** What the fast paths read of an `Assembly`. */
export interface AssemblyInputs {
  readonly space: FunctionSpace;
  readonly materials: Materials;
  readonly isPlaneStress: boolean;
  readonly isIntegrityAtPoints: boolean;
  readonly temperatures?: Float64Array;
}

/** Optional outputs in addition to the energy. */
export interface AssemblyOutputs {
  /** ∫ Bᵀσ, by degree of freedom. */
  readonly force?: Float64Array;
  /** Receives the lower triangle of each cell's ∫ BᵀCB. */
  readonly tangent?: { setCell(cell: number, matrix: Float64Array): void };
  /** Has the layout of the integrity. */
  readonly drivingEnergy?: Float64Array;
  /** Each cell's mean stress. */
  readonly stress?: Float64Array;
}
