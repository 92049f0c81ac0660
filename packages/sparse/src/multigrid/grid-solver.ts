// A cell's matrix is Hᵀ (Σₖ sₖ Rₖ) H, where H takes sums and differences of the corner values and the sₖ are the
// Legendre moments of c (cell-form.ts). The Rₖ are sparse, and are compiled to statements that one SIMD kernel runs on
// 64 cells at a time. The product is exact to round-off.
// The V-cycle uses only the mean s₀, and dense Galerkin matrices where a mean is inaccurate: at fixed unknowns,
// overhang, a contrast above 8, or a crack. Those cost far more to set up and store.
// Mark cells below about c = 0.1 in `isCracked`. A singular system's result has an arbitrary rigid motion, and
// round-off limits its relative tolerance to about 1e-11.
import type { LinearOperator, SolveResult, SolveTolerance } from '../linear-solver.js';
import { supportsThreads } from '../worker-pool.js';
import { checkLength } from '../validation.js';
import { countBlocks } from './partition.js';
import { checkGrid, checkMeans, checkTerm } from './validation.js';
import { ConjugateGradients } from './conjugate-gradients.js';
import { type Cracks, findCracks } from './cracks.js';
import { createCycle, type Preconditioner } from './cycle.js';
import { Grid } from './grid.js';
import { createHeap, storeProgram } from './kernels.js';
import { allocateField, Level } from './level.js';
import { Term } from './term.js';

/**
 * Around a crack, building the coarse levels can cost more than the solve. A solve whose relative tolerance is at
 * least `INEXACT_TOLERANCE` reuses them for `MAX_HIERARCHY_AGE` updates, unless it exceeds `MAX_STALE_ITERATIONS`.
 */
const INEXACT_TOLERANCE = 0.01;
const MAX_HIERARCHY_AGE = 8;
const MAX_STALE_ITERATIONS = 8;

/** ∫ c(x) (Du)ᵀ M (Dv) dx */
export interface GridTerm {
  /**
   * M, symmetric and positive semi-definite, row by row. Du lists, component by component, the value and then the
   * derivative along each axis: index = component × (1 + dimension) + (0 | 1 + axis).
   */
  readonly matrix: ArrayLike<number>;
  /**
   * 1: c is constant on each cell and the integral is exact. 2 or 3: c is given at that many Gauss points per axis,
   * and the integral is that Gauss rule. The points of a cell are consecutive, x fastest, ascending.
   */
  readonly order: 1 | 2 | 3;
}

/**
 * Matrix-free conjugate gradients with geometric multigrid, for a sum of terms on a uniform grid of multilinear cells.
 * Nodes and cells are numbered along x, then y, then z; vectors hold `components` numbers per node, interleaved.
 */
export class GridSolver implements LinearOperator {
  private readonly level: Level;
  private readonly terms: readonly Term[];
  private readonly program: number;
  private readonly conjugateGradients: ConjugateGradients;
  private readonly unknownCount: number;
  /** The heap address of the coarse levels. */
  private readonly coarseHeapStart: number;
  private cracks?: Cracks;
  private cycle?: Preconditioner;
  /** The updates since the coarse levels were built. */
  private hierarchyAge = 0;
  private needsRebuild = false;

  /** @param threads The maximum thread count; browsers use one. Results are bitwise independent of it. */
  constructor(
    grid: { cells: readonly number[]; spacing: readonly number[] },
    components: number,
    terms: readonly GridTerm[],
    threads = 1,
  ) {
    checkGrid(grid.cells, grid.spacing, components);
    const finest = new Grid([...grid.cells], [...grid.spacing]);
    const matrices = terms.map(({ matrix }) => Array.from(matrix));
    terms.forEach(({ order }, term) => checkTerm(matrices[term], order, components * (1 + finest.dimension)));
    const coefficientCount = terms.reduce((sum, { order }) => sum + order ** finest.dimension, 0);
    const threadCount = supportsThreads() ? Math.min(threads, countBlocks(finest)) : 1;
    const heap = createHeap(finest, components, coefficientCount, threadCount);
    const means = terms.map(() => allocateField(heap, finest));
    this.unknownCount = components * finest.nodeCount;
    this.level = new Level(heap, finest, components, matrices, means);
    this.terms = terms.map(({ order }, term) => new Term(this.level, matrices[term], order, means[term]));
    const statements = this.terms.flatMap((term) => term.statements);
    this.program = storeProgram(heap, statements);
    this.conjugateGradients = new ConjugateGradients(this.level, (x) =>
      this.level.addProduct(this.program, x),
    );
    this.coarseHeapStart = heap.top;
  }

  /**
   * Sets the operator. The arrays are not kept.
   * @param coefficients c ≥ 0 for each term; exact zeros are allowed.
   * @param fixed 1 for each unknown that `solve` leaves at its value in x.
   * @param isCracked 1 for cells so much softer than the body that they act as a crack. Only a hint for the
   *   preconditioner; cells with c = 0 need none.
   */
  update(coefficients: readonly Float64Array[], fixed: Uint8Array, isCracked?: Uint8Array): void {
    const { heap, grid } = this.level;
    checkLength('coefficients', coefficients, this.terms.length);
    this.terms.forEach(({ pointCount }, term) =>
      checkLength(`coefficients[${term}]`, coefficients[term], pointCount * grid.cellCount),
    );
    checkLength('fixed', fixed, this.unknownCount);
    if (isCracked) checkLength('isCracked', isCracked, grid.cellCount);
    this.cracks = undefined;
    this.hierarchyAge++;
    this.terms.forEach((term, index) => term.setCoefficients(coefficients[index]));
    checkMeans(this.level);
    heap.viewBytes(this.conjugateGradients.p, this.unknownCount).set(fixed);
    this.level.prepareSmoother(this.conjugateGradients.p);
    this.cracks = findCracks(this.level, isCracked);
  }

  multiply(x: Float64Array, y: Float64Array): void {
    const { heap, product, length } = this.level;
    this.requireCracks();
    checkLength('y', y, this.unknownCount);
    this.level.addProduct(this.program, this.copyIn('x', x, this.conjugateGradients.x));
    this.copyOut(product, y);
    heap.kernels.clear(product, length);
  }

  /** (Du)ᵀ M (Du) of one term at the Gauss points of every cell, without c. For order 1, the exact cell mean. */
  computeDensity(term: number, x: Float64Array, out: Float64Array): void {
    if (!(term in this.terms)) throw new RangeError(`There is no term ${term} among ${this.terms.length}.`);
    checkLength('out', out, this.terms[term].pointCount * this.level.grid.cellCount);
    this.terms[term].computeDensity(this.copyIn('x', x, this.conjugateGradients.x), out);
  }

  /** A singular system must be consistent to converge. Without convergence, x has the minimum residual. */
  solve(b: Float64Array, x: Float64Array, tolerance: SolveTolerance): SolveResult {
    const cracks = this.requireCracks();
    this.copyIn('b', b, this.conjugateGradients.r);
    this.copyIn('x', x, this.conjugateGradients.x);
    const maxAge = tolerance.relative >= INEXACT_TOLERANCE && !this.needsRebuild ? MAX_HIERARCHY_AGE : 0;
    if (!this.cycle || this.hierarchyAge > maxAge) {
      this.level.heap.top = this.coarseHeapStart;
      this.cycle = createCycle(this.level, cracks);
      this.hierarchyAge = 0;
    }
    this.needsRebuild = false;
    const isStale = this.hierarchyAge > 0;
    const maxIterations = isStale ? MAX_STALE_ITERATIONS : undefined;
    const solution = this.conjugateGradients.solve(this.cycle, tolerance, maxIterations);
    if (isStale && solution.status !== 'converged') {
      this.resetHistory();
      return this.solve(b, x, tolerance);
    }
    this.copyOut(this.conjugateGradients.x, x);
    return solution;
  }

  /** The next solve rebuilds stale coarse levels. */
  resetHistory(): void {
    this.needsRebuild = true;
  }

  private requireCracks(): Cracks {
    if (!this.cracks) throw new Error('The solver has no coefficients. Call update() first.');
    return this.cracks;
  }

  private copyIn(name: string, values: Float64Array, vector: number): number {
    const { heap, layout } = this.level;
    checkLength(name, values, this.unknownCount);
    heap.viewFloats(this.conjugateGradients.p, this.unknownCount).set(values);
    heap.kernels.deinterleave(layout, this.conjugateGradients.p, vector);
    return vector;
  }

  private copyOut(vector: number, values: Float64Array): void {
    const { heap, layout } = this.level;
    heap.kernels.interleave(layout, vector, this.conjugateGradients.p);
    values.set(heap.viewFloats(this.conjugateGradients.p, this.unknownCount));
  }
}
