import { invertLeadingBlock } from '../../base/small-matrices.js';
import type { Anisotropy } from '../body.js';
import type { Analysis, Material, Orthotropy } from '../problem.js';

const ZZ = 2;

/** Keeps the equivalent nu in the valid isotropic range. It is used only in estimates. */
const MAX_EQUIVALENT_NU = 0.49;

/**
 * The elastic values of an orthotropic material, to be spread into it. E is the modulus with G = K²/E for a crack
 * along axis 1 in plane stress, and nu = √(ν12 ν21). Both are exact if the constants are isotropic.
 */
export function orthotropic(constants: Orthotropy): Pick<Material, 'E' | 'nu' | 'orthotropic'> {
  const { E1, E2, G12, nu12 } = constants;
  const ratio = Math.sqrt(E1 / E2);
  return {
    E: Math.sqrt((2 * E1 * E2) / (ratio + E1 / (2 * G12) - nu12)),
    nu: Math.min(nu12 / ratio, MAX_EQUIVALENT_NU),
    orthotropic: constants,
  };
}

/** The normal stresses under unit normal strains along the material's axes, or undefined unless positive definite. */
export function computeNormalModuli(constants: Orthotropy, analysis: Analysis): number[][] | undefined {
  const { E1, E2, nu12 } = constants;
  // Plane stress eliminates axis 3, so any positive definite values are equivalent.
  const outOfPlane = analysis === 'plane-stress' ? { nu13: 0, nu23: 0, E3: E2 } : constants;
  const { E3 = E2, nu13 = nu12, nu23 = nu12 } = outOfPlane;
  const [a, b, c, ab, ac, bc] = [1 / E1, 1 / E2, 1 / E3, -nu12 / E1, -nu13 / E1, -nu23 / E2];
  const minor = a * b - ab * ab;
  const determinant = c * minor + 2 * ab * ac * bc - a * bc * bc - b * ac * ac;
  if (!(minor > 0 && determinant > 0)) return undefined;
  const [C12, C13, C23] = [ac * bc - ab * c, ab * bc - ac * b, ab * ac - a * bc];
  return [
    [b * c - bc * bc, C12, C13],
    [C12, a * c - ac * ac, C23],
    [C13, C23, minor],
  ].map((row) => row.map((cofactor) => cofactor / determinant));
}

/**
 * The elastic law, σ = C (ε − ΔT α), for one material at a time. Components are xx, yy, zz, xy, yz, xz, with
 * engineering shear strains. The xy plane is a symmetry plane of the material, so yz and xz are uncoupled.
 */
export class HookeLaw {
  /** The Lamé constants, which cracked laws and the isotropic fast paths use. */
  lambda = NaN;
  mu = NaN;
  /** C, 6 × 6. */
  readonly stiffness3D = new Float64Array(36);
  /** Present if the material is orthotropic. */
  anisotropy?: Anisotropy = undefined;
  private readonly tensors = { stiffness: this.stiffness3D, compliance: new Float64Array(36) };
  /** C, but in plane stress with ε_zz eliminated. */
  readonly matrix: Float64Array;
  /** α. In plane strain it is the strain that leaves no stress in the plane, and has no zz component. */
  readonly expansion = new Float64Array(6);
  /**
   * In plane strain, the σ_zz and the elastic ε_zz per degree at that strain. They do no work on in-plane strains, so
   * no crack relieves them.
   */
  outOfPlaneStress = 0;
  outOfPlaneStrain = 0;

  constructor(private readonly analysis: Analysis) {
    this.matrix = analysis === 'plane-stress' ? new Float64Array(36) : this.stiffness3D;
  }

  /** σ = λ tr ε I + 2μ ε */
  setIsotropic(E: number, nu: number, expansion: number): void {
    const { stiffness3D: C } = this;
    const mu = (this.mu = E / (2 * (1 + nu)));
    const lambda = (this.lambda = (E * nu) / ((1 + nu) * (1 - 2 * nu)));
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) C[6 * i + j] = i === j ? lambda + 2 * mu : lambda;
      C[6 * i + 3] = C[18 + i] = 0;
      C[7 * i + 21] = mu;
      this.expansion[i] = expansion;
    }
    this.expansion[3] = 0;
    this.anisotropy = undefined;
    this.reduceToPlane(E, nu, nu, 0);
  }

  /** C = Tᵀ C' T, where T rotates a strain into the material's axes. */
  setOrthotropic(constants: Orthotropy, expansion: number): void {
    const { E1, E2, G12, nu12, angle = 0, expansion1 = expansion } = constants;
    const { E3 = E2, nu13 = nu12, nu23 = nu12 } = constants;
    const { stiffness3D: C } = this;
    const normal = computeNormalModuli(constants, this.analysis);
    if (!normal) throw new RangeError('The orthotropic constants are not positive definite.');
    const [c, s] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    const T = [
      [c * c, s * s, 0, c * s],
      [s * s, c * c, 0, -c * s],
      [0, 0, 1, 0],
      [-2 * c * s, 2 * c * s, 0, c * c - s * s],
    ];
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = G12 * T[3][i] * T[3][j];
        for (let k = 0; k < 3; k++) for (let l = 0; l < 3; l++) sum += T[k][i] * normal[k][l] * T[l][j];
        C[6 * i + j] = C[6 * j + i] = sum;
      }
    }
    this.lambda = this.mu = NaN;
    C[28] = C[35] = 0;
    invertLeadingBlock(C, this.tensors.compliance);
    this.anisotropy = this.tensors;
    const excess = expansion1 - expansion;
    const [alphaX, alphaY] = [expansion + excess * c * c, expansion + excess * s * s];
    this.expansion.set([alphaX, alphaY, expansion, 2 * excess * c * s]);
    const [nu31, nu32] = [(nu13 * E3) / E1, (nu23 * E3) / E2];
    const [nuX, nuY] = [c * c * nu31 + s * s * nu32, s * s * nu31 + c * c * nu32];
    this.reduceToPlane(E3, nuX, nuY, 2 * c * s * (nu31 - nu32));
  }

  /** The ε_zz at which σ_zz = 0. */
  getPlaneStressStrainZZ(strain: Float64Array): number {
    const { stiffness3D: C } = this;
    return -(C[12] * strain[0] + C[13] * strain[1] + C[15] * strain[3]) / C[14];
  }

  /** Writes Cε. */
  computeStress(strain: Float64Array, out: Float64Array): void {
    const { stiffness3D: C, lambda, mu } = this;
    if (!this.anisotropy) {
      const pressure = lambda * (strain[0] + strain[1] + strain[2]);
      for (let i = 0; i < 3; i++) {
        out[i] = pressure + 2 * mu * strain[i];
        out[3 + i] = mu * strain[3 + i];
      }
      return;
    }
    const xx = strain[0];
    const yy = strain[1];
    const zz = strain[2];
    const xy = strain[3];
    for (let i = 0, k = 0; i < 4; i++, k += 6)
      out[i] = C[k] * xx + C[k + 1] * yy + C[k + 2] * zz + C[k + 3] * xy;
    out[4] = out[5] = 0;
  }

  /** Eliminates the z direction in a plane analysis. A uniaxial stress along z gives ε_i = −ν_i σ_zz / E_z. */
  private reduceToPlane(Ez: number, nuX: number, nuY: number, nuXY: number): void {
    const { stiffness3D: C, matrix, expansion, analysis } = this;
    if (analysis === 'plane-stress') {
      for (let i = 0; i < 4; i++) {
        const factor = C[6 * i + ZZ] / C[7 * ZZ];
        for (let j = 0; j < 4; j++) matrix[6 * i + j] = j === ZZ ? 0 : C[6 * i + j] - factor * C[6 * ZZ + j];
      }
    } else if (analysis === 'plane-strain') {
      const alpha = expansion[ZZ];
      expansion[0] += nuX * alpha;
      expansion[1] += nuY * alpha;
      expansion[ZZ] = 0;
      expansion[3] += nuXY * alpha;
      this.outOfPlaneStrain = -alpha;
      this.outOfPlaneStress = -alpha * Ez;
    }
  }
}
