import type { Connectivity, LinearSolver } from './linear-solver.js';
import { checkLength, checkTriangles } from './validation.js';

/** Expands the arguments of the triangle methods of `LinearSolver` to cell matrices, for the cells that changed. */
export class TriangleAssembler {
  private readonly parameters: Record<'values' | 'factors' | 'masses', Float64Array>;
  private readonly cellCount: number;
  private readonly matrix = new Float64Array(36);
  /** ∇N of the three corners. */
  private readonly gradients = new Float64Array(6);

  constructor(
    private readonly mesh: Connectivity,
    private readonly components: number,
    private readonly solver: Pick<LinearSolver, 'setCell'>,
  ) {
    checkTriangles(mesh, components);
    const cellCount = (this.cellCount = mesh.cellNodes.length / 3);
    this.parameters = {
      values: new Float64Array(6 * cellCount),
      factors: new Float64Array(cellCount).fill(1),
      masses: new Float64Array(cellCount),
    };
  }

  setParameter(name: 'values' | 'factors' | 'masses', next: Float64Array): void {
    const { cellCount, components, matrix, solver } = this;
    const current = this.parameters[name];
    checkLength(name, next, current.length);
    const stride = current.length / cellCount;
    for (let cell = 0, i = 0; cell < cellCount; cell++) {
      let hasChanged = false;
      for (const end = i + stride; i < end; i++) {
        hasChanged ||= current[i] !== next[i];
        current[i] = next[i];
      }
      if (!hasChanged) continue;
      if (components === 1) this.computeScalarMatrix(cell);
      else this.computeElasticMatrix(cell);
      solver.setCell(cell, matrix);
    }
  }

  private computeScalarMatrix(cell: number): void {
    const { values, factors, masses } = this.parameters;
    for (let a = 0, i = 6 * cell; a < 3; a++)
      for (let b = 0; b <= a; b++)
        this.matrix[3 * a + b] = factors[cell] * values[i++] + masses[cell] / (a === b ? 6 : 12);
  }

  /** BᵀDB, in the node blocks on and below the diagonal. */
  private computeElasticMatrix(cell: number): void {
    const { matrix, gradients } = this;
    const { values: D, factors } = this.parameters;
    const i = 6 * cell;
    this.computeGradients(cell);
    for (let a = 0; a < 6; a += 2) {
      const x = factors[cell] * gradients[a];
      const y = factors[cell] * gradients[a + 1];
      for (let axis = 0; axis < 2; axis++) {
        // The stress from a unit displacement of corner a along the axis.
        const xx = axis === 0 ? D[i] * x + D[i + 3] * y : D[i + 1] * y + D[i + 3] * x;
        const yy = axis === 0 ? D[i + 1] * x + D[i + 4] * y : D[i + 2] * y + D[i + 4] * x;
        const xy = axis === 0 ? D[i + 3] * x + D[i + 5] * y : D[i + 4] * y + D[i + 5] * x;
        for (let b = 0, entry = 6 * (a + axis); b <= a; b += 2) {
          matrix[entry++] = xx * gradients[b] + xy * gradients[b + 1];
          matrix[entry++] = xy * gradients[b] + yy * gradients[b + 1];
        }
      }
    }
  }

  private computeGradients(cell: number): void {
    const { gradients } = this;
    const { coordinates, cellNodes } = this.mesh;
    for (let a = 0; a < 3; a++) {
      const next = 2 * cellNodes[3 * cell + ((a + 1) % 3)];
      const previous = 2 * cellNodes[3 * cell + ((a + 2) % 3)];
      gradients[2 * a] = coordinates[next + 1] - coordinates[previous + 1];
      gradients[2 * a + 1] = coordinates[previous] - coordinates[next];
    }
    const determinant = gradients[2] * gradients[5] - gradients[3] * gradients[4];
    for (let k = 0; k < 6; k++) gradients[k] /= determinant;
  }
}
