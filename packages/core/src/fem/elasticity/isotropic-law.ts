import type { CrackedLaw } from '../model.js';
import { diagonaliseStrain, SHEAR_FIRST_AXIS, SHEAR_SECOND_AXIS } from '../../base/principal-axes.js';

/**
 * An energy density in the principal strains, which come in descending order. Returns it, and writes the three
 * principal stresses and their 3 × 3 derivative.
 */
export type PrincipalLaw = (
  principal: Float64Array,
  lambda: number,
  mu: number,
  stress: Float64Array,
  tangent: Float64Array,
) => number;

/** Extends a law in principal strains to any strain, with a tangent that is also valid for repeated eigenvalues. */
export function isotropicLaw(law: PrincipalLaw): CrackedLaw {
  const spectralLaw = new SpectralLaw(law);
  return (strain, lambda, mu, stress, tangent) =>
    strain[4] === 0 && strain[5] === 0
      ? spectralLaw.evaluatePlane(strain, lambda, mu, stress, tangent)
      : spectralLaw.evaluateSolid(strain, lambda, mu, stress, tangent);
}

/**
 * With M_k = n_k ⊗ n_k and S_kl = n_k ⊗ n_l + n_l ⊗ n_k over the principal axes,
 * σ = Σ σ_k M_k and C = Σ ∂σ_k/∂ε_l M_k ⊗ M_l + Σ G_kl S_kl ⊗ S_kl.
 */
class SpectralLaw {
  private readonly principal = new Float64Array(3);
  private readonly sigma = new Float64Array(3);
  private readonly principalTangent = new Float64Array(9);
  private readonly axes = new Float64Array(9);
  /** The three M and then the three S, a row each. */
  private readonly basis = new Float64Array(36);
  private readonly row = new Float64Array(6);

  constructor(private readonly law: PrincipalLaw) {}

  /** When z is a principal axis, Mohr's circle gives the others. */
  evaluatePlane(
    strain: Float64Array,
    lambda: number,
    mu: number,
    stress: Float64Array,
    C?: Float64Array,
  ): number {
    const { principal, sigma, principalTangent } = this;
    const centre = (strain[0] + strain[1]) / 2;
    const halfDifference = (strain[0] - strain[1]) / 2;
    const radius = Math.sqrt(halfDifference * halfDifference + (strain[3] * strain[3]) / 4);
    // The ranks of the three principal strains.
    const z = strain[2] > centre + radius ? 0 : strain[2] > centre - radius ? 1 : 2;
    const p = z === 0 ? 1 : 0;
    const q = 3 - z - p;
    principal[p] = centre + radius;
    principal[q] = centre - radius;
    principal[z] = strain[2];
    const energy = this.law(principal, lambda, mu, sigma, principalTangent);

    // cos², sin² and sin·cos of the angle to axis p.
    const cc = radius > 0 ? (1 + halfDifference / radius) / 2 : 1;
    const ss = 1 - cc;
    const sc = radius > 0 ? strain[3] / (4 * radius) : 0;
    stress[0] = cc * sigma[p] + ss * sigma[q];
    stress[1] = ss * sigma[p] + cc * sigma[q];
    stress[2] = sigma[z];
    stress[3] = sc * (sigma[p] - sigma[q]);
    stress[4] = stress[5] = 0;
    if (!C) return energy;

    const pp = principalTangent[4 * p];
    const pq = principalTangent[3 * p + q];
    const qq = principalTangent[4 * q];
    const G = this.getShearTangent(p, q);
    const shearTerm = 4 * sc * sc * G;
    C[0] = cc * cc * pp + 2 * cc * ss * pq + ss * ss * qq + shearTerm;
    C[7] = ss * ss * pp + 2 * cc * ss * pq + cc * cc * qq + shearTerm;
    C[1] = C[6] = cc * ss * (pp + qq) + (cc * cc + ss * ss) * pq - shearTerm;
    C[3] = C[18] = sc * (cc * (pp - pq) + ss * (pq - qq) - 2 * (cc - ss) * G);
    C[9] = C[19] = sc * (ss * (pp - pq) + cc * (pq - qq) + 2 * (cc - ss) * G);
    C[21] = sc * sc * (pp - 2 * pq + qq) + (cc - ss) * (cc - ss) * G;
    C[2] = C[12] = cc * principalTangent[3 * p + z] + ss * principalTangent[3 * q + z];
    C[8] = C[13] = ss * principalTangent[3 * p + z] + cc * principalTangent[3 * q + z];
    C[15] = C[20] = sc * (principalTangent[3 * p + z] - principalTangent[3 * q + z]);
    C[14] = principalTangent[4 * z];
    const Gp = this.getShearTangent(p, z);
    const Gq = this.getShearTangent(q, z);
    C[28] = ss * Gp + cc * Gq;
    C[35] = cc * Gp + ss * Gq;
    C[29] = C[34] = sc * (Gp - Gq);
    for (let i = 0; i < 4; i++) C[6 * i + 4] = C[6 * i + 5] = C[24 + i] = C[30 + i] = 0;
    return energy;
  }

  evaluateSolid(
    strain: Float64Array,
    lambda: number,
    mu: number,
    stress: Float64Array,
    C?: Float64Array,
  ): number {
    const { principal, sigma, principalTangent, axes, basis, row } = this;
    diagonaliseStrain(strain, principal, axes);
    const energy = this.law(principal, lambda, mu, sigma, principalTangent);
    for (let k = 0; k < 3; k++) {
      const p = 3 * SHEAR_FIRST_AXIS[k];
      const q = 3 * SHEAR_SECOND_AXIS[k];
      for (let i = 0; i < 3; i++) {
        basis[6 * k + i] = axes[3 * k + i] * axes[3 * k + i];
        basis[6 * k + 3 + i] = axes[3 * k + SHEAR_FIRST_AXIS[i]] * axes[3 * k + SHEAR_SECOND_AXIS[i]];
        basis[6 * k + 18 + i] = 2 * axes[p + i] * axes[q + i];
        basis[6 * k + 21 + i] =
          axes[p + SHEAR_FIRST_AXIS[i]] * axes[q + SHEAR_SECOND_AXIS[i]] +
          axes[q + SHEAR_FIRST_AXIS[i]] * axes[p + SHEAR_SECOND_AXIS[i]];
      }
    }
    for (let i = 0; i < 6; i++) {
      stress[i] = sigma[0] * basis[i] + sigma[1] * basis[6 + i] + sigma[2] * basis[12 + i];
      if (!C) continue;
      for (let k = 0; k < 3; k++) {
        row[k] =
          principalTangent[3 * k] * basis[i] +
          principalTangent[3 * k + 1] * basis[6 + i] +
          principalTangent[3 * k + 2] * basis[12 + i];
        row[3 + k] = this.getShearTangent(SHEAR_FIRST_AXIS[k], SHEAR_SECOND_AXIS[k]) * basis[18 + 6 * k + i];
      }
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let k = 0; k < 6; k++) sum += row[k] * basis[6 * k + j];
        C[6 * i + j] = C[6 * j + i] = sum;
      }
    }
    return energy;
  }

  /** G_kl = (σ_k − σ_l) / 2(ε_k − ε_l), or its limit. */
  private getShearTangent(k: number, l: number): number {
    const { principal, sigma, principalTangent } = this;
    const difference = principal[k] - principal[l];
    return Math.abs(difference) > 1e-9 * (Math.abs(principal[0]) + Math.abs(principal[2]))
      ? (sigma[k] - sigma[l]) / (2 * difference)
      : (principalTangent[4 * k] + principalTangent[4 * l] - 2 * principalTangent[3 * k + l]) / 4;
  }
}
