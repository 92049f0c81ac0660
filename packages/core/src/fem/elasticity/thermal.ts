import type { SolveTolerance } from '@eigenfracture/sparse';
import type { DiscretizedBody } from '../discretized-body.js';
import { dot } from '../../base/arrays.js';
import type { Assembly } from './assembly.js';
import type { Stiffness } from './stiffness.js';

/**
 * Linear thermoelasticity. The temperature does not change the matrix, and adds forces proportional to the integrity.
 */
export class ThermalStiffness implements Stiffness {
  readonly needsPins: boolean;
  private readonly integrity: Float64Array;
  private readonly forces: Float64Array;

  constructor(
    private readonly assembly: Assembly,
    private readonly isothermal: Stiffness,
  ) {
    this.needsPins = isothermal.needsPins;
    this.integrity = new Float64Array(assembly.integrityLength);
    this.forces = new Float64Array(assembly.space.dofMap.dofCount);
  }

  update(integrity: Float64Array, cellStates: Uint8Array, fixed: Uint8Array): void {
    this.integrity.set(integrity);
    this.isothermal.update(integrity, cellStates, fixed);
  }

  solve(forces: Float64Array, u: Float64Array, tolerance: SolveTolerance): ReturnType<Stiffness['solve']> {
    this.forces.set(forces);
    this.assembly.addThermalForces(this.integrity, this.forces);
    return this.isothermal.solve(this.forces, u, tolerance);
  }

  /** Integrated by cell, because ½ u·Ku minus the thermal terms cancels catastrophically under free expansion. */
  computeInternalForces(u: Float64Array, out: Float64Array): number {
    return this.assembly.evaluate(u, this.integrity, { force: out });
  }

  computeDrivingEnergy(u: Float64Array, out: Float64Array): void {
    this.assembly.evaluateFields(u, this.integrity, { drivingEnergy: out });
  }
}

/** The thermal terms that do not depend on the displacement, for linear elements. */
export class ThermalState {
  /** The energy of σ_zz in plane strain, which no in-plane strain, and so no crack, relieves. */
  readonly outOfPlaneEnergy: number = 0;
  /** The energy of the intact body at zero displacement. */
  readonly restrainedEnergy: number = 0;

  constructor(
    private readonly body: DiscretizedBody,
    readonly temperatures: Float64Array,
  ) {
    const { materials, volumes } = body;
    const stress = new Float64Array(6);
    for (let cell = 0; cell < temperatures.length; cell++) {
      const law = materials.getHookeLaw(cell);
      const weight = volumes[cell] * temperatures[cell] ** 2;
      this.outOfPlaneEnergy += (weight * law.outOfPlaneStress * law.outOfPlaneStrain) / 2;
      law.computeStress(law.expansion, stress);
      this.restrainedEnergy += (weight * dot(law.expansion, stress)) / 2;
    }
  }

  addOutOfPlaneStress(stress: Float64Array): void {
    const { temperatures, body } = this;
    for (let cell = 0; cell < temperatures.length; cell++)
      stress[6 * cell + 2] += temperatures[cell] * body.materials.getHookeLaw(cell).outOfPlaneStress;
  }

  /**
   * The derivative of the elastic energy by each cell's temperature, −∫σ:α. `stress` excludes the out-of-plane term.
   */
  computeConjugateForces(stress: Float64Array): Float64Array {
    const { materials, volumes } = this.body;
    return this.temperatures.map((temperature, cell) => {
      const { expansion, outOfPlaneStress, outOfPlaneStrain } = materials.getHookeLaw(cell);
      let sum = temperature * outOfPlaneStress * outOfPlaneStrain;
      for (let i = 0; i < 4; i++) sum -= stress[6 * cell + i] * expansion[i];
      return volumes[cell] * sum;
    });
  }
}
