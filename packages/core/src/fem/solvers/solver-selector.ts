import {
  AggregationSolver,
  DirectSolver,
  GridSolver,
  estimateMinFactorisationCost,
  type Connectivity,
  type GridTerm,
  type LinearOperator,
  type LinearSolver,
  type LinearSolverFactory,
} from '@eigenfracture/sparse';
import { InputError } from '../../base/errors.js';
import {
  MAX_WASM_MEMORY_BYTES,
  formatBytes,
  estimateGridSolverBytes,
  createAddressSpaceError,
} from '../../base/memory.js';
import { getGridLayout } from '../../mesh/grid.js';
import type { Grid, Mesh } from '../../mesh/mesh.js';
import { estimateEngineBytes } from '../memory-estimates.js';

export interface SolverOptions {
  /**
   * By default a grid with a linear law uses geometric multigrid. Any other system uses sparse Cholesky while that
   * fits in memory and is faster, and otherwise smoothed aggregation. `direct` and `aggregation` force one of these
   * two. A factory creates the solver of every system, on grids too.
   */
  readonly solver?: 'automatic' | 'direct' | 'aggregation' | LinearSolverFactory;
  /** The memory limit in bytes. A simulation whose estimate exceeds it throws an `InputError`. */
  readonly memory?: number;
  /** The maximum thread count of geometric multigrid and Cholesky, in Node; by default 1. It changes no result. */
  readonly threads?: number;
}

/** The equivalent formulations of a system. The selector builds the one that its solver requires. */
export interface Formulations<System> {
  /** As a sum of cell matrices. */
  assembled(solver: LinearSolver): System;
  /** As terms on a uniform grid; undefined if the system has no such form. It is called only for a grid. */
  matrixFree?(): GridFormulation<System> | undefined;
}

export interface GridFormulation<System> {
  readonly terms: readonly GridTerm[];
  create(solver: GridSolver): System;
}

/** Cholesky is faster up to this many flops per factorisation, per entry of the nodes' diagonal blocks. */
const BREAK_EVEN_FLOPS = 130_000;
/** Up to this node count, ordering costs no more than the estimate that could avoid it. */
const MAX_UNSCREENED_NODE_COUNT = 20_000;

/** Selects the solvers of one simulation, and checks their memory against the limit before it is allocated. */
export class SolverSelector {
  /** Present if systems with a matrix-free formulation use geometric multigrid. */
  private readonly grid?: Grid;
  private readonly threads: number;
  private readonly method: NonNullable<SolverOptions['solver']>;
  private readonly maxBytes: number;
  private readonly resettables: Pick<LinearOperator, 'resetHistory'>[] = [];
  private reservedBytes = 0;
  /** A lower bound for the displacement's solver, until that is selected. */
  private pendingBytes = 0;

  constructor(
    private readonly mesh: Mesh,
    { solver = 'automatic', memory = Infinity, threads = 1 }: SolverOptions,
  ) {
    if (!(memory > 0)) throw new InputError(`The memory must be a positive number of bytes, not ${memory}.`);
    if (!(Number.isInteger(threads) && threads > 0))
      throw new InputError(`The number of threads must be a positive integer, not ${threads}.`);
    this.threads = threads;
    this.method = solver;
    this.maxBytes = memory;
    if (solver === 'automatic') this.grid = mesh.grid;
    if (this.grid) this.pendingBytes = estimateGridSolverBytes(this.grid.cells, mesh.dimension, 1);
    else if (typeof solver !== 'function')
      this.pendingBytes = AggregationSolver.estimateMemory(mesh, mesh.dimension).bytes;
    this.reserveMemory(estimateEngineBytes(mesh));
  }

  /** Counts bytes that are about to be allocated. Throws an `InputError` if the total exceeds the limit. */
  reserveMemory(bytes: number): void {
    this.checkMemory(this.mesh, bytes);
    this.reservedBytes += bytes;
  }

  /** Builds a system on the simulation's mesh. Its solver lasts as long as the simulation. */
  createSystem<System>(components: number, formulations: Formulations<System>): System {
    const { mesh, grid } = this;
    const matrixFree = grid && formulations.matrixFree?.();
    if (components === mesh.dimension) this.pendingBytes = 0;
    if (!grid || !matrixFree) {
      const { solver, bytes } = this.selectSolver(mesh, components);
      this.reservedBytes += bytes;
      return formulations.assembled(this.register(solver));
    }
    const { terms } = matrixFree;
    const coefficientCount = terms.reduce((count, { order }) => count + order ** mesh.dimension, 0);
    const bytes = estimateGridSolverBytes(grid.cells, components, coefficientCount);
    this.checkMemory(mesh, bytes, bytes);
    this.reservedBytes += bytes;
    const solver = new GridSolver(getGridLayout(grid), components, terms, this.threads);
    return matrixFree.create(this.register(solver));
  }

  /**
   * Creates a solver for any other mesh, such as one that a model regenerates at each step. The caller owns it: its
   * memory is checked but not reserved, and `resetHistory` does not reach it.
   */
  createSolver(mesh: Connectivity, components: number): LinearSolver {
    return this.selectSolver(mesh, components).solver;
  }

  /** Includes an object in `resetHistory`, and returns it. */
  register<Resettable extends Pick<LinearOperator, 'resetHistory'>>(resettable: Resettable): Resettable {
    this.resettables.push(resettable);
    return resettable;
  }

  /** A stale factor or hierarchy affects the rounding, and a resumed run would not have it. */
  resetHistory(): void {
    for (const resettable of this.resettables) resettable.resetHistory();
  }

  /** The memory of a factory's solver is unknown, and counts as 0. */
  private selectSolver(mesh: Connectivity, components: number): { solver: LinearSolver; bytes: number } {
    const { method } = this;
    if (typeof method === 'function') return { solver: method(mesh, components, this.threads), bytes: 0 };
    const direct = method === 'aggregation' ? undefined : this.tryDirectSolver(mesh, components);
    const { bytes, wasmBytes } = direct
      ? { bytes: direct.cost.bytes, wasmBytes: direct.cost.bytes }
      : AggregationSolver.estimateMemory(mesh, components);
    this.checkMemory(mesh, bytes, wasmBytes);
    return { solver: direct ?? new AggregationSolver(mesh, components), bytes };
  }

  private tryDirectSolver(mesh: Connectivity, components: number): DirectSolver | undefined {
    const isAcceptable = ({ bytes, flops }: DirectSolver['cost']): boolean =>
      this.method === 'direct' ||
      (bytes <= Math.min(MAX_WASM_MEMORY_BYTES, this.maxBytes - this.reservedBytes - this.pendingBytes) &&
        flops <= BREAK_EVEN_FLOPS * components ** 2 * mesh.nodeCount);
    const isScreened = mesh.nodeCount > MAX_UNSCREENED_NODE_COUNT;
    if (isScreened && !isAcceptable(estimateMinFactorisationCost(mesh, components))) return undefined;
    const solver = new DirectSolver(mesh, components, this.threads);
    return isAcceptable(solver.cost) ? solver : undefined;
  }

  /** @param wasmBytes The part of `bytes` that must fit in one WebAssembly memory. */
  private checkMemory(mesh: Connectivity, bytes: number, wasmBytes = 0): void {
    const subject = `A mesh of ${mesh.cellStart.length - 1} cells and ${mesh.dimension * mesh.nodeCount} unknowns`;
    if (wasmBytes > MAX_WASM_MEMORY_BYTES) throw createAddressSpaceError(subject, wasmBytes);
    const totalBytes = this.reservedBytes + bytes + this.pendingBytes;
    if (totalBytes <= this.maxBytes) return;
    throw new InputError(
      `${subject} needs about ${formatBytes(totalBytes)} of memory, and the limit is ${formatBytes(this.maxBytes)}. ` +
        'Use a coarser mesh, or a machine with more memory.',
    );
  }
}
