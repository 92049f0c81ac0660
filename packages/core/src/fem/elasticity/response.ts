import type { Assembly } from './assembly.js';
import type { AssemblyOutputs } from './assembly-types.js';

/** The energy of a body with a cracked law, and its derivatives, at one displacement. */
export interface Response {
  /** Retains `integrity` until the next call. Returns whether the last `setDisplacement` is still valid. */
  setIntegrity(integrity: Float64Array): boolean;
  /** Retains `u` until the next call. */
  setDisplacement(u: Float64Array): void;
  /** Writes the internal forces, and returns the energy. */
  computeForces(out: Float64Array): number;
  computeDrivingEnergy(out: Float64Array): void;
  /**
   * Sets the solver's matrix to the tangent, and writes the internal forces to `force` if given.
   * @param tolerance A cell may keep a stale matrix whose error is below about this fraction of its minimum stiffness.
   */
  assembleTangent(tolerance: number, force?: Float64Array): void;
  /** Forces the next `assembleTangent` to update every cell. */
  resetHistory(): void;
}

/** For any element and analysis. It caches little, and evaluates the law separately for forces and tangent. */
export class GeneralResponse implements Response {
  private u: Float64Array = new Float64Array();
  private integrity: Float64Array = new Float64Array();
  private readonly cachedDrivingEnergy: Float64Array;
  private hasDrivingEnergy = false;

  constructor(
    private readonly assembly: Assembly,
    private readonly solver: NonNullable<AssemblyOutputs['tangent']>,
  ) {
    this.cachedDrivingEnergy = new Float64Array(assembly.integrityLength);
  }

  setIntegrity(integrity: Float64Array): boolean {
    this.integrity = integrity;
    return false;
  }

  setDisplacement(u: Float64Array): void {
    this.u = u;
    this.hasDrivingEnergy = false;
  }

  computeForces(force: Float64Array): number {
    this.hasDrivingEnergy = true;
    return this.assembly.evaluate(this.u, this.integrity, { force, drivingEnergy: this.cachedDrivingEnergy });
  }

  computeDrivingEnergy(out: Float64Array): void {
    if (this.hasDrivingEnergy) out.set(this.cachedDrivingEnergy);
    else this.assembly.evaluate(this.u, this.integrity, { drivingEnergy: out });
  }

  assembleTangent(_tolerance: number, force?: Float64Array): void {
    this.assembly.evaluate(this.u, this.integrity, { tangent: this.solver, force });
  }

  resetHistory(): void {
    // Every cell is always updated.
  }
}
