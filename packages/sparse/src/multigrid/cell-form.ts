// A term on one cell, in the basis of sums and differences. With ξ ∈ [−1, 1]^d and û = H u,
// u(ξ) = 2^−d Σ_m û_m ξ^m, where bit a of the mode m is the power of ξ_a. An unknown's index is component × 2^d + m.
import type { Grid } from './grid.js';

/** Row p holds the coefficients of ξ^p in the Legendre polynomials P₀, P₁ and P₂. */
const LEGENDRE_COEFFICIENTS = [
  [1, 0, 0],
  [0, 1, 0],
  [1 / 3, 0, 2 / 3],
];

export function getCellVolume(grid: Grid): number {
  return grid.spacing.reduce((product, h) => product * h);
}

/** The rows of Q_k in (Du)ᵀ M (Du) = Σ_k P_k(ξ) ûᵀ Q_k û, for the given degree k along each axis. */
export function computeModalMatrix(
  grid: Grid,
  matrix: readonly number[],
  degrees: readonly number[],
): number[][] {
  const modes = grid.corners.length;
  const slots = 1 + grid.dimension;
  const width = Math.sqrt(matrix.length);
  // What each unknown adds to Du: factor × ξ^power at the index `slot`.
  const parts = Array.from({ length: (width / slots) * modes }, (_, unknown) => {
    const mode = unknown % modes;
    const slot = Math.floor(unknown / modes) * slots;
    const derivatives = grid.spacing.flatMap((h, axis) =>
      mode & (1 << axis) ? { slot: slot + 1 + axis, power: mode - (1 << axis), factor: 2 / h / modes } : [],
    );
    return [{ slot, power: mode, factor: 1 / modes }, ...derivatives];
  });
  return parts.map((left) =>
    parts.map((right) => {
      let sum = 0;
      for (const a of left) {
        for (const b of right) {
          let product = matrix[a.slot * width + b.slot] * (a.factor * b.factor);
          for (let axis = 0; axis < grid.dimension; axis++) {
            product *=
              LEGENDRE_COEFFICIENTS[((a.power >> axis) & 1) + ((b.power >> axis) & 1)][degrees[axis]];
          }
          sum += product;
        }
      }
      return sum;
    }),
  );
}

/** A term on a cell with c = 1. */
export class CellForm {
  /** The rows of R = volume × Q₀. */
  readonly modal: readonly (readonly number[])[];
  /** K = Hᵀ R H, row by row, with the index corner × components + component. */
  readonly nodal: Float64Array;
  /** A diagonal D ≥ K, by component: Gershgorin's bound, which is tight for R, times HᵀH = 2^d. */
  readonly bounds: readonly number[];

  constructor(grid: Grid, matrix: readonly number[]) {
    const modes = grid.corners.length;
    const volume = getCellVolume(grid);
    this.modal = computeModalMatrix(grid, matrix, [0, 0, 0]).map((row) => row.map((entry) => volume * entry));
    const size = this.modal.length;
    const components = size / modes;
    const sums = this.modal.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0));
    this.bounds = Array.from(
      { length: components },
      (_, component) => modes * Math.max(...sums.slice(component * modes, (component + 1) * modes)),
    );
    this.nodal = new Float64Array(size * size);
    this.modal.forEach((row, i) =>
      row.forEach((entry, j) => {
        if (entry === 0) return;
        for (let a = 0; a < modes; a++) {
          const start = (a * components + Math.floor(i / modes)) * size + Math.floor(j / modes);
          for (let b = 0; b < modes; b++) {
            this.nodal[start + b * components] +=
              entry * getHadamardSign(i % modes, a) * getHadamardSign(j % modes, b);
          }
        }
      }),
    );
  }
}

/** The entry of H: ξ^mode at a corner. */
function getHadamardSign(mode: number, corner: number): number {
  const low = mode & ~corner;
  return (low ^ (low >> 1) ^ (low >> 2)) & 1 ? -1 : 1;
}
