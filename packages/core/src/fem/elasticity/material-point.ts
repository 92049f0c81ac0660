import type { HookeLaw } from './hooke-law.js';
import type { CrackedLaw } from '../model.js';
import type { Analysis } from '../problem.js';

const ZZ = 2;
/** Added to the integrity in the tangent only, so that Newton's matrix stays regular at open cracks. */
export const TANGENT_FLOOR = 1e-10;

/** ψ = g W(ε) + (1 − g) W_cracked(ε) at one point, in the components of `CrackedLaw`. */
export class MaterialPoint {
  /** The inputs: ε minus the thermal strain, g and W_cracked. */
  readonly strain = new Float64Array(6);
  integrity = NaN;
  crackedLaw?: CrackedLaw = undefined;

  energy = NaN;
  readonly stress = new Float64Array(6);
  readonly tangent = new Float64Array(36);
  /** W − W_cracked */
  drivingEnergy = NaN;

  private readonly intactStress = new Float64Array(6);

  private readonly isPlaneStress: boolean;
  /** In 2D, yz and xz are never strained. */
  private readonly componentCount: number;

  constructor(analysis: Analysis) {
    this.isPlaneStress = analysis === 'plane-stress';
    this.componentCount = analysis === 'solid' ? 6 : 4;
  }

  /** In plane stress, first solves σ_zz = 0 for ε_zz, and condenses it out of the tangent. */
  evaluate(hooke: HookeLaw, withTangent: boolean, withDrivingEnergy: boolean): void {
    const law = this.integrity < 1 || withDrivingEnergy ? this.crackedLaw : undefined;
    if (!this.isPlaneStress) return this.evaluateLaw(hooke, law, withTangent);
    const { strain, stress, tangent } = this;
    strain[ZZ] = hooke.getPlaneStressStrainZZ(strain);
    this.evaluateLaw(hooke, law, withTangent || law !== undefined);

    // σ_zz is monotonic in ε_zz, so Newton's method is safeguarded by bisection.
    const strainMagnitude = Math.abs(strain[0]) + Math.abs(strain[1]) + Math.abs(strain[3]);
    let bracketLimit = 4 * strainMagnitude;
    let high = bracketLimit;
    let low = -high;
    let previousError = Infinity;
    for (let i = 0; law && i < 60 && Math.abs(stress[ZZ]) > 1e-13 * strainMagnitude * tangent[7 * ZZ]; i++) {
      const error = Math.abs(stress[ZZ]);
      // A numerically differentiated law has a noise floor, at which the error stagnates.
      if (error < 1e-8 * strainMagnitude * tangent[7 * ZZ] && error > previousError / 2) break;
      previousError = error;
      if (stress[ZZ] > 0) high = strain[ZZ];
      else low = strain[ZZ];
      // With a dilatant law, the root may lie above the initial bracket.
      if (high === bracketLimit && low > 0.7 * bracketLimit) high = bracketLimit *= 8;
      const next = strain[ZZ] - stress[ZZ] / tangent[7 * ZZ];
      strain[ZZ] = next > low && next < high ? next : (low + high) / 2;
      this.evaluateLaw(hooke, law, true);
    }
    stress[ZZ] = 0;
    for (let i = 0; withTangent && i < 4; i++) {
      if (i === ZZ) continue;
      const factor = tangent[6 * i + ZZ] / tangent[7 * ZZ];
      for (let j = 0; j < 4; j++) tangent[6 * i + j] -= factor * tangent[6 * ZZ + j];
    }
  }

  private evaluateLaw(hooke: HookeLaw, law: CrackedLaw | undefined, withTangent: boolean): void {
    const { strain, stress, tangent, intactStress, componentCount, integrity: g } = this;
    const { lambda, mu, anisotropy, stiffness3D } = hooke;
    const crackedEnergy = law
      ? law(strain, lambda, mu, stress, withTangent ? tangent : undefined, anisotropy)
      : 0;
    const damage = 1 - g;
    hooke.computeStress(strain, intactStress);
    let intactEnergy = 0;
    for (let i = 0; i < componentCount; i++) {
      const sigma = intactStress[i];
      intactEnergy += 0.5 * sigma * strain[i];
      stress[i] = law ? g * sigma + damage * stress[i] : g * sigma;
    }
    if (withTangent) {
      const regularizedIntegrity = g + TANGENT_FLOOR;
      for (let i = 0, lastIndex = 7 * (componentCount - 1); i <= lastIndex; i++)
        tangent[i] = regularizedIntegrity * stiffness3D[i] + (law ? damage * tangent[i] : 0);
    }
    const releasedEnergy = intactEnergy - crackedEnergy;
    // W_cracked may exceed W, but a negative value within round-off is clamped to zero.
    this.drivingEnergy = releasedEnergy > 0 || releasedEnergy < -1e-9 * intactEnergy ? releasedEnergy : 0;
    this.energy = g * intactEnergy + damage * crackedEnergy;
  }
}
