/** The Westergaard function Z = 1/√(2πz) at a point is stored as four values: Re Z, Im Z, y Re Z′ and y Im Z′. */
export const WESTERGAARD_SIZE = 4;

/**
 * Writes those values for z = x + iy, starting at out[k].
 * @param branch 1 or −1. The branch −1 continues the fields past the polar angle ±π, for a curved crack.
 */
export function writeWestergaard(x: number, y: number, branch: number, out: Float64Array, k: number): void {
  const r = Math.sqrt(x * x + y * y) || Number.EPSILON;
  // The components of √z. The smaller one would suffer cancellation if computed as √((r − |x|)/2).
  const major = Math.sqrt((r + Math.abs(x)) / 2);
  const minor = y / (2 * major);
  const scale = (x < 0 && y < 0 ? -branch : branch) / (r * Math.sqrt(2 * Math.PI));
  const re = scale * (x < 0 ? minor : major);
  const im = -scale * (x < 0 ? major : minor);
  // Z′ = −Z/2z
  const factor = -y / (2 * r * r);
  out[k] = re;
  out[k + 1] = im;
  out[k + 2] = factor * (re * x + im * y);
  out[k + 3] = factor * (im * x - re * y);
}

/**
 * The auxiliary fields u′, σ′ of the interaction integral: the singular fields of a straight crack with K = 1 in each
 * mode (Westergaard 1939; Tada, Paris and Irwin 2000). The crack lies along the negative x axis, and its front along z.
 * Matrices are 3 × 3, row-major.
 *
 *     mode I:    σ′_xx = Re Z − y Im Z′     σ′_yy = Re Z + y Im Z′   σ′_xy = −y Re Z′
 *     mode II:   σ′_xx = 2 Im Z + y Re Z′   σ′_yy = −y Re Z′         σ′_xy = Re Z − y Im Z′
 *     mode III:  σ′_xz = Im Z               σ′_yz = Re Z
 */
export class AuxiliaryFields {
  /** For each mode, K²/G. */
  readonly moduli: readonly number[];
  /** Kolosov's constant. */
  private readonly kappa: number;
  /** 1/2μ */
  private readonly compliance: number;
  /** σ_zz / (σ_xx + σ_yy) */
  private readonly outOfPlaneRatio: number;

  constructor(E: number, nu: number, isPlaneStress: boolean) {
    this.compliance = (1 + nu) / E;
    this.kappa = isPlaneStress ? (3 - nu) / (1 + nu) : 3 - 4 * nu;
    this.outOfPlaneRatio = isPlaneStress ? 0 : nu;
    const planeModulus = 4 / (this.compliance * (1 + this.kappa));
    this.moduli = [planeModulus, planeModulus, 1 / this.compliance];
  }

  /**
   * Adds f · ∂u′/∂x + (σ′ ∂u/∂x − (σ′ : ∇u) e) · n to each mode's sum, with e along x. The second term is σ′ : B for
   * B = ∂u/∂x ⊗ n − n_x ∇u, so on a surface with the normal n only derivatives along it enter.
   */
  addFlux(
    Z: Float64Array,
    k: number,
    f: Float64Array,
    H: Float64Array,
    n: Float64Array,
    sums: Float64Array,
  ): void {
    const { kappa, compliance, outOfPlaneRatio } = this;
    const re = Z[k];
    const im = Z[k + 1];
    const yRe = Z[k + 2];
    const yIm = Z[k + 3];
    const xy = H[0] * n[1] - n[0] * H[1];
    const yy = H[3] * n[1] - n[0] * H[4];
    const zz = H[6] * n[2] - n[0] * H[8];
    const xz = H[0] * n[2] - n[0] * H[2];
    const yz = H[3] * n[2] - n[0] * H[5] + H[6] * n[1] - n[0] * H[7];
    const reTerm = ((kappa - 1) / 2) * re;
    const imTerm = ((kappa + 1) / 2) * im;
    sums[0] += compliance * (f[0] * (reTerm - yIm) + f[1] * (imTerm - yRe));
    sums[0] += (re + yIm) * yy - yRe * xy + 2 * outOfPlaneRatio * re * zz;
    sums[1] += compliance * (f[0] * (imTerm + yRe) - f[1] * (reTerm + yIm));
    sums[1] += (re - yIm) * xy - yRe * yy + 2 * outOfPlaneRatio * im * zz;
    sums[2] += 2 * compliance * f[2] * im + im * xz + re * yz;
  }

  /** Adds volume × (σ : ∂ε′/∂x − ∂σ′/∂x : ∇u), which is 0 where the material is that of the auxiliary fields. */
  addMaterialMismatch(
    Z: Float64Array,
    k: number,
    volume: number,
    stress: Float64Array,
    H: Float64Array,
    sums: Float64Array,
  ): void {
    const { kappa, compliance, outOfPlaneRatio } = this;
    // ∂σ′/∂x is σ′ with Z replaced by Z′ = −πZ³, and y Z′ by y Z″ = −3πZ² · y Z′.
    const a = -Math.PI * volume * (Z[k] * Z[k] - Z[k + 1] * Z[k + 1]);
    const b = -Math.PI * volume * 2 * Z[k] * Z[k + 1];
    const re = a * Z[k] - b * Z[k + 1];
    const im = a * Z[k + 1] + b * Z[k];
    const yRe = 3 * (a * Z[k + 2] - b * Z[k + 3]);
    const yIm = 3 * (a * Z[k + 3] + b * Z[k + 2]);
    // The strain that the auxiliary material would have under σ, minus ε.
    const volumetric = ((3 - kappa) / 4) * (stress[0] + stress[4]);
    const xx = compliance * (stress[0] - volumetric) - H[0];
    const yy = compliance * (stress[4] - volumetric) - H[4];
    const xy = 2 * compliance * stress[1] - H[1] - H[3];
    const xz = 2 * compliance * stress[2] - H[2] - H[6];
    const yz = 2 * compliance * stress[5] - H[5] - H[7];
    sums[0] += (re - yIm) * xx + (re + yIm) * yy - yRe * xy - 2 * outOfPlaneRatio * re * H[8];
    sums[1] += (2 * im + yRe) * xx - yRe * yy + (re - yIm) * xy - 2 * outOfPlaneRatio * im * H[8];
    sums[2] += im * xz + re * yz;
  }
}
