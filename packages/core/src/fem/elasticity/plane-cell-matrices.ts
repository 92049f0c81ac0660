import type { LinearSolver } from '@eigenfracture/sparse';
import type { FunctionSpace } from '../elements/function-space.js';
import { TANGENT_FLOOR } from './material-point.js';
import type { PlanePoints } from './plane-points.js';

/** Assembles a plane body's point tangents into cell matrices, for the cells whose change exceeds a tolerance. */
export class PlaneCellMatrices {
  /** The tangents that were last passed to the solver. */
  private readonly assembledTangents: Float64Array;
  private readonly matrix: Float64Array;
  private isInvalidated = true;

  constructor(
    private readonly space: FunctionSpace,
    private readonly points: PlanePoints,
  ) {
    this.matrix = new Float64Array((2 * space.maxNodeCount) ** 2);
    this.assembledTangents = new Float64Array(6 * points.arrays.g.length);
  }

  invalidate(): void {
    this.isInvalidated = true;
  }

  /** @param tolerance The relative change of a tangent up to which its cell is not assembled again. */
  updateSolver(tangents: Float64Array, g: Float64Array, solver: LinearSolver, tolerance: number): void {
    const { assembledTangents, points, isInvalidated } = this;
    const { start, arrays, stride } = points;
    this.isInvalidated = false;
    for (let cell = 0, p = 0; p < g.length; cell++) {
      const maxChange = 4 * tolerance * arrays.moduli[stride * cell + 5];
      let isStale = isInvalidated;
      for (const end = start[cell + 1]; p < end; p++) {
        let change = 0;
        for (let t = 6 * p; t < 6 * p + 6; t++) change += Math.abs(tangents[t] - assembledTangents[t]);
        if (!(change <= maxChange * points.getWeight(p) * (g[p] + TANGENT_FLOOR))) isStale = true;
      }
      if (isStale) solver.setCell(cell, this.computeCellMatrix(cell, tangents));
    }
  }

  /** ∫ BᵀCB in the blocks on and below the diagonal. */
  private computeCellMatrix(cell: number, tangents: Float64Array): Float64Array {
    const { assembledTangents, matrix, space } = this;
    const { start } = this.points;
    const B = space.gradients;
    const size = 2 * space.getElementTable(cell).nodeCount;
    let offset = space.getGradientOffset(cell);
    for (let p = start[cell]; p < start[cell + 1]; p++, offset += size) {
      const t = 6 * p;
      for (let k = t; k < t + 6; k++) assembledTangents[k] = tangents[k];
      const isFirst = p === start[cell];
      for (let a = 0; a < size; a += 2) {
        const x = B[offset + a];
        const y = B[offset + a + 1];
        // The stresses due to a unit displacement of node a: p for one along x, q for one along y.
        const pxx = tangents[t] * x + tangents[t + 3] * y;
        const pyy = tangents[t + 1] * x + tangents[t + 4] * y;
        const pxy = tangents[t + 3] * x + tangents[t + 5] * y;
        const qxx = tangents[t + 1] * y + tangents[t + 3] * x;
        const qyy = tangents[t + 2] * y + tangents[t + 4] * x;
        const qxy = tangents[t + 4] * y + tangents[t + 5] * x;
        for (let b = 0, k = a * size; b <= a; b += 2, k += 2) {
          const bx = B[offset + b];
          const by = B[offset + b + 1];
          matrix[k] = (isFirst ? 0 : matrix[k]) + pxx * bx + pxy * by;
          matrix[k + 1] = (isFirst ? 0 : matrix[k + 1]) + pxy * bx + pyy * by;
          matrix[k + size] = (isFirst ? 0 : matrix[k + size]) + qxx * bx + qxy * by;
          matrix[k + size + 1] = (isFirst ? 0 : matrix[k + size + 1]) + qxy * bx + qyy * by;
        }
      }
    }
    return matrix;
  }
}
