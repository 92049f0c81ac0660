import { BaseLinearSolver, type SolveResult, type SolveTolerance } from '@eigenfracture/core';

const dot = (x: Float64Array, y: Float64Array): number => x.reduce((sum, xi, i) => sum + xi * y[i], 0);

/** Jacobi-preconditioned conjugate gradients, with a cell-by-cell matrix-vector product. */
export class JacobiSolver extends BaseLinearSolver {
  private readonly cells: { unknowns: number[]; matrix: Float64Array }[] = [];
  private readonly fixed = new Uint8Array(this.unknownCount);

  setCell(cell: number, matrix: Float64Array): void {
    const { mesh, components } = this;
    const unknowns: number[] = [];
    for (const node of mesh.cellNodes.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]))
      for (let c = 0; c < components; c++) unknowns.push(components * node + c);
    this.cells[cell] = { unknowns, matrix: matrix.slice(0, unknowns.length ** 2) };
  }

  setFixed(fixed: Uint8Array): void {
    this.fixed.set(fixed);
  }

  multiply(x: Float64Array, y: Float64Array): void {
    y.fill(0);
    this.cells.forEach(({ unknowns, matrix }) => {
      for (let i = 0, size = unknowns.length; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          y[unknowns[i]] += matrix[i * size + j] * x[unknowns[j]];
          if (j < i) y[unknowns[j]] += matrix[i * size + j] * x[unknowns[i]];
        }
      }
    });
  }

  solve(b: Float64Array, x: Float64Array, { relative, absolute }: SolveTolerance): SolveResult {
    const [diagonal, r, p, q] = [0, 1, 2, 3].map(() => new Float64Array(x.length));
    this.cells.forEach(({ unknowns, matrix }) =>
      unknowns.forEach((unknown, i) => (diagonal[unknown] += matrix[i * unknowns.length + i])),
    );
    this.multiply(x, q);
    q.forEach((qi, i) => (r[i] = b[i] - qi));
    for (let iterations = 0, initialResidual = 0, previousRho = Infinity; ; iterations++) {
      const z = r.map((ri, i) => (this.fixed[i] || diagonal[i] === 0 ? 0 : ri / diagonal[i]));
      const rho = dot(r, z);
      const residual = Math.sqrt(rho);
      initialResidual ||= residual;
      const isConverged = residual <= Math.max(relative * initialResidual, absolute);
      if (isConverged || iterations === 10 * x.length)
        return { status: isConverged ? 'converged' : 'not-converged', iterations, initialResidual, residual };
      z.forEach((zi, i) => (p[i] = zi + (rho / previousRho) * p[i]));
      this.multiply(p, q);
      const alpha = rho / dot(p, q);
      p.forEach((pi, i) => (x[i] += alpha * pi));
      q.forEach((qi, i) => (r[i] -= alpha * qi));
      previousRho = rho;
    }
  }
}
