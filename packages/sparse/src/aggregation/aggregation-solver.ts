// The coarse unknowns are each aggregate's rigid motions, as bending needs the rotations, smoothed by one block Jacobi
// step. The smoother is block Gauss–Seidel, forwards before the coarse correction and backwards after it, which is
// definite without a bound on the spectrum. Small levels are visited twice, so that the iterations do not grow with the
// levels. Every cell's matrix is kept, which takes over half the memory.
import { BaseLinearSolver } from '../base-linear-solver.js';
import { binary } from '../generated/aggregation.js';
import { Heap } from '../heap.js';
import type { Connectivity, SolveResult, SolveTolerance } from '../linear-solver.js';
import { ConjugateGradients } from '../multigrid/conjugate-gradients.js';
import type { Preconditioner } from '../multigrid/cycle.js';
import { checkLength } from '../validation.js';
import { BlockMatrix, type Kernels } from './block-matrix.js';
import { CellMatrixStore } from './cell-matrix-store.js';
import { createCycle } from './cycle.js';
import { Level } from './level.js';
import { estimateMemoryParts } from './memory.js';
import { computeRigidModes } from './modes.js';

/** Coarse levels count as fresh while no cell's relative change exceeds this. */
const MAX_FRESH_DRIFT = 0.5;
/** The total iterations allowed on stale coarse levels. A rebuild costs about 30. */
const MAX_STALE_ITERATIONS = 50;
/** A solve that exceeds this on fresh coarse levels rebuilds them. */
const MAX_FRESH_ITERATIONS = 150;
/** A load on an unknown without stiffness is ignored below this fraction of the largest load. */
const NEGLIGIBLE_LOAD = 1e-8;
/** A smaller diagonal counts as zero, since its inverse would overflow. */
const MIN_DIAGONAL = 1e-290;

/**
 * Conjugate gradients with smoothed-aggregation multigrid. If `components` equals the dimension, the near null
 * space is that of a displacement.
 */
export class AggregationSolver extends BaseLinearSolver {
  private readonly cells: CellMatrixStore;
  private readonly level: Level;
  private readonly conjugateGradients: ConjugateGradients;
  /** The level's index of each of the caller's unknowns. */
  private readonly slot: Int32Array;
  private readonly fixed: Uint8Array;
  /** The heap address of the coarse levels. */
  private readonly coarseHeapStart: number;
  private isSmootherCurrent = false;
  private cycle?: Preconditioner;
  private staleIterations = 0;
  private needsRebuild = false;

  /** Estimates a solver's bytes: in total, and in the larger of its WebAssembly memories. */
  static estimateMemory(mesh: Connectivity, components: number): { bytes: number; wasmBytes: number } {
    const { cells, levels, tables } = estimateMemoryParts(mesh, components);
    return { bytes: cells + levels + tables, wasmBytes: Math.max(cells, levels) };
  }

  constructor(mesh: Connectivity, components: number) {
    super(mesh, components);
    if (![1, 2, 3].includes(components))
      throw new RangeError(`components is ${components}; expected 1, 2 or 3.`);
    const { pattern, rowOf } = (this.cells = new CellMatrixStore(mesh, components));
    const heap = new Heap<Kernels>(binary, 1.5 * estimateMemoryParts(mesh, components).levels);
    const level = (this.level = new Level(new BlockMatrix(heap, pattern, components)));
    this.conjugateGradients = new ConjugateGradients(level, (x) => level.addProduct(x));
    this.coarseHeapStart = level.heap.top;
    this.fixed = new Uint8Array(level.unknownCount);
    this.slot = new Int32Array(level.unknownCount).map(
      (_, i) => components * rowOf[Math.floor(i / components)] + (i % components),
    );
  }

  setCell(cell: number, matrix: Float64Array): void {
    this.cells.setCell(cell, matrix);
  }

  setFixed(fixed: Uint8Array): void {
    checkLength('fixed', fixed, this.fixed.length);
    let isUnchanged = true;
    for (let i = 0; isUnchanged && i < fixed.length; i++) isUnchanged = fixed[i] === this.fixed[i];
    if (isUnchanged) return;
    this.fixed.set(fixed);
    this.isSmootherCurrent = false;
  }

  /** The next solve rebuilds stale coarse levels. */
  override resetHistory(): void {
    this.needsRebuild = true;
  }

  multiply(x: Float64Array, y: Float64Array): void {
    const { level, conjugateGradients } = this;
    checkLength('y', y, level.unknownCount);
    this.assemble();
    this.copyIn('x', x, conjugateGradients.x);
    level.addProduct(conjugateGradients.x);
    this.copyOut(level.product, y);
    level.viewVector(level.product).fill(0);
  }

  /** A load on a mechanism, or non-finite input, gives `not-converged`. */
  solve(b: Float64Array, x: Float64Array, tolerance: SolveTolerance): SolveResult {
    this.prepareSmoother();
    if (this.needsRebuild && this.cells.maxDrift > 0) this.cycle = undefined;
    this.needsRebuild = false;
    const isStale = this.cells.maxDrift > MAX_FRESH_DRIFT;
    if (this.staleIterations >= MAX_STALE_ITERATIONS) this.cycle = undefined;
    if (!this.cycle || this.cells.maxDrift === 0) return this.iterate(b, x, tolerance);

    const maxIterations = isStale ? MAX_STALE_ITERATIONS - this.staleIterations : MAX_FRESH_ITERATIONS;
    const first = this.iterate(b, x, tolerance, maxIterations);
    if (isStale) this.staleIterations += first.iterations;
    if (first.status === 'converged' || first.initialResidual === Infinity) return first;
    this.cycle = undefined;
    const { initialResidual } = first;
    const absolute = Math.max(tolerance.relative * initialResidual, tolerance.absolute);
    const retry = this.iterate(b, x, { relative: 0, absolute });
    return { ...retry, initialResidual, iterations: first.iterations + retry.iterations };
  }

  private assemble(): void {
    if (this.cells.assemble(this.level.matrix)) this.isSmootherCurrent = false;
  }

  /** The finest level always has the current matrix. The coarse levels must have the same free unknowns. */
  private prepareSmoother(): void {
    this.assemble();
    if (this.isSmootherCurrent) return;
    const { level, slot, fixed, components: n } = this;
    const { start } = level.matrix.pattern;
    const [values, weights] = [level.matrix.viewValues(), level.viewVector(level.weights)];
    for (let i = 0; i < slot.length; i++) {
      const block = start[Math.floor(slot[i] / n) + 1] - 1;
      const diagonal = 2 * values[n * n * block + (n + 1) * (i % n)];
      const isFree = !fixed[i] && diagonal > MIN_DIAGONAL;
      if (isFree !== weights[slot[i]] > 0) this.cycle = undefined;
      weights[slot[i]] = isFree ? diagonal : 0;
    }
    level.prepareSmoother();
    this.isSmootherCurrent = true;
  }

  private iterate(
    b: Float64Array,
    x: Float64Array,
    tolerance: SolveTolerance,
    maxIterations?: number,
  ): SolveResult {
    const { level, conjugateGradients, slot, fixed } = this;
    this.copyIn('b', b, conjugateGradients.r);
    this.copyIn('x', x, conjugateGradients.x);
    if (!this.cycle) {
      level.heap.top = this.coarseHeapStart;
      this.cycle = createCycle(level, computeRigidModes(this.mesh, this.components, this.cells.order));
      this.cells.resetDrift();
      this.staleIterations = 0;
    }
    const [r, weights] = [level.viewVector(conjugateGradients.r), level.viewVector(level.weights)];
    let maxLoad = 0;
    let maxNullLoad = 0;
    for (let i = 0; i < slot.length; i++) {
      if (fixed[i]) r[slot[i]] = 0;
      else if (weights[slot[i]] > 0) maxLoad = Math.max(maxLoad, Math.abs(b[i]));
      else maxNullLoad = Math.max(maxNullLoad, Math.abs(b[i]));
    }
    const solution = conjugateGradients.solve(this.cycle, tolerance, maxIterations);
    this.copyOut(conjugateGradients.x, x);
    return maxNullLoad <= NEGLIGIBLE_LOAD * maxLoad ? solution : { ...solution, status: 'not-converged' };
  }

  private copyIn(name: string, values: Float64Array, vector: number): void {
    const { slot } = this;
    checkLength(name, values, slot.length);
    const view = this.level.viewVector(vector);
    for (let i = 0; i < slot.length; i++) view[slot[i]] = values[i];
  }

  private copyOut(vector: number, values: Float64Array): void {
    const { slot } = this;
    const view = this.level.viewVector(vector);
    for (let i = 0; i < slot.length; i++) values[i] = view[slot[i]];
  }
}
