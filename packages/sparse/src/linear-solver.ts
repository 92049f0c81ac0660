/** Cell-to-node connectivity, of any element. A cell couples all its nodes. */
export interface Connectivity {
  readonly dimension: number;
  readonly nodeCount: number;
  /** `dimension` numbers per node. */
  readonly coordinates: Float64Array;
  /** Cell c has the entries of `cellNodes` from `cellStart[c]` up to `cellStart[c + 1]`. */
  readonly cellStart: Int32Array;
  readonly cellNodes: Int32Array;
}

/** A solve has converged when its residual is at most max(`relative` × its initial residual, `absolute`). */
export interface SolveTolerance {
  readonly relative: number;
  readonly absolute: number;
}

/**
 * `singular`: the system has no solution, because b has a component in the null space of A. A solver that cannot
 * distinguish that from slow convergence reports `not-converged`.
 */
export type SolveStatus = 'converged' | 'not-converged' | 'singular';

/** Residuals are in the preconditioned norm √(rᵀM⁻¹r), which estimates the energy norm of the error. */
export interface SolveResult {
  readonly status: SolveStatus;
  /** 0 if the initial guess met the tolerance. */
  readonly iterations: number;
  readonly initialResidual: number;
  readonly residual: number;
}

/** A symmetric positive semi-definite matrix A that can be applied and inverted. Vectors interleave the components. */
export interface LinearOperator {
  /** y = A x, in all rows and columns, including the fixed ones. */
  multiply(x: Float64Array, y: Float64Array): void;
  /**
   * Solves A x = b in the free rows, from the initial guess in x. Fixed unknowns, and those with a zero diagonal
   * entry, keep their values.
   */
  solve(b: Float64Array, x: Float64Array, tolerance: SolveTolerance): SolveResult;
  /** Discards state from earlier solves, such as a stale preconditioner, so that later results are reproducible. */
  resetHistory(): void;
}

/**
 * An operator whose matrix is a sum of cell matrices, initially zero. A caller defines them in one way only: with
 * `setCell`, with `setScaledCells`, or with the three triangle methods. Array arguments may be overwritten after a
 * call returns. Extend `BaseLinearSolver`, which requires only `setCell`, `setFixed`, `multiply` and `solve`.
 */
export interface LinearSolver extends LinearOperator {
  /**
   * Replaces one cell's matrix: square, row-major, in the order of the cell's nodes with components interleaved.
   * Only its lower triangle is valid, and the array may be longer than the matrix.
   */
  setCell(cell: number, matrix: Float64Array): void;
  /** @param fixed 1 for each unknown that `solve` leaves at its value in x. */
  setFixed(fixed: Uint8Array): void;
  /**
   * Sets each cell's matrix to `factors[cell]` ≥ 0 times `getBaseMatrix(cell)`, which has the layout of `setCell`
   * and must be the same in every call.
   */
  setScaledCells(factors: Float64Array, getBaseMatrix: (cell: number) => Float64Array): void;
  /** The additional bytes that `setScaledCells` allocates. */
  estimateScaledCellBytes(): number;
  /**
   * Sets all cells of a plane mesh of 3-node triangles, from six numbers per cell. For one component they are the
   * lower triangle of the cell's matrix. For two, the matrix is BᵀDB, where B gives ε_xx, ε_yy and γ_xy, and they
   * are the lower triangle of D.
   */
  setTriangles(values: Float64Array): void;
  /** Sets the factor, initially 1, that multiplies each triangle's six numbers. */
  setTriangleFactors(factors: Float64Array): void;
  /** For one component: sets each triangle's mass m, initially 0, which adds m (1 + δ_ab)/12 to its matrix. */
  setTriangleMasses(masses: Float64Array): void;
}

/**
 * Creates the solver of one system, with `components` unknowns per node.
 * @param threads The maximum number of threads that it should use.
 */
export type LinearSolverFactory = (mesh: Connectivity, components: number, threads: number) => LinearSolver;
