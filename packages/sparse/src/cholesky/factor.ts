import type { Heap } from '../heap.js';
import type { CellSlots } from './cell-slots.js';
import { writeFrontTable } from './front-table.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';
import type { Storage } from './storage.js';
import type { SummedMatrix } from './summed-matrix.js';
import { estimateSolveWork } from './tiles.js';
import { Traversal } from './traversal.js';

/**
 * Candidate bounds on the drift, a cell's relative change since it was factored. The largest keeps M within a factor
 * 1.5 of A, cell by cell.
 */
const DRIFT_TOLERANCES = [0, 1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.5];

/**
 * The work before worker threads start: of the process, as V8's compiler needs the other cores at first, and of the
 * solver, for which starting a thread costs about a tenth of this.
 */
const MIN_WORK_FOR_THREADS = { process: 6e9, solver: 1e9 };
let processWork = 0;

/** The iterations that reduce the error by `reduction` if the eigenvalues of M⁻¹A span `drift`. */
export function estimateIterations(drift: number, reduction: number): number {
  return drift === 0 ? 1 : Math.max(1, Math.ceil(Math.log(reduction / 2) / Math.log(drift / 4)));
}

/**
 * M = L Lᵀ, the sum of the cell matrices, each as of its front's last factorisation. Cells are updated as a whole, so
 * M is always positive semi-definite.
 */
export class Factor {
  /** The address of the first front. */
  private readonly table: number;
  /** The maximum relative change of a cell that M does not include, as of the last update. */
  drift = 0;
  /** By slot: the minimum acceptable pivot, or infinity for a fixed or dropped unknown. */
  readonly pivotThresholds: number;
  /** By slot: 1 for a fixed unknown. */
  readonly fixedAddress: number;
  private readonly iterationWork: number;
  /** The addresses of the tolerances, the kernels' output, and a flag for each unknown. */
  private readonly tolerances: number;
  private readonly output: number;
  private readonly flags: number;
  /** Whether an unknown with a positive diagonal has been dropped. */
  hasMechanism = false;
  private needsFullUpdate = true;
  private readonly traversal: Traversal;
  private totalWork = 0;

  constructor(
    private readonly heap: Heap<Kernels>,
    private readonly fronts: Fronts,
    storage: Storage,
    private readonly matrix: SummedMatrix,
    private readonly cellSlots: CellSlots,
  ) {
    const { pivotRows, boundaryRows, slotCount } = fronts;
    this.table = writeFrontTable(heap, fronts, storage, matrix, cellSlots);
    this.pivotThresholds = heap.allocate(8 * slotCount);
    this.fixedAddress = heap.allocate(4 * slotCount);
    const scratchStride = 8 * slotCount + 64;
    const scratch = heap.allocate(heap.threads * scratchStride);
    const bySlot = [matrix.diagonal, this.fixedAddress, this.pivotThresholds] as const;
    heap.kernels.configure(fronts.components, ...bySlot, scratch, scratchStride, matrix.triangles);
    this.traversal = new Traversal(heap, fronts, this.table, cellSlots);
    this.tolerances = heap.storeFloats([...DRIFT_TOLERANCES, Infinity]);
    this.output = heap.allocate(16 * (DRIFT_TOLERANCES.length + 1));
    this.flags = heap.allocate(slotCount);
    this.iterationWork = pivotRows.reduce(
      (sum, k, f) => sum + estimateSolveWork(k, boundaryRows[f]),
      matrix.multiplyWork,
    );
  }

  setFixed(fixed: Uint8Array): void {
    const { heap, flags } = this;
    heap.viewBytes(flags, fixed.length).set(fixed);
    heap.kernels.setFixedFlags(this.table, this.fronts.count, flags, this.cellSlots.slots, fixed.length);
  }

  /** Forces the next update to refactor every stale front. */
  resetHistory(): void {
    this.needsFullUpdate = true;
  }

  /** Refactors the fronts that minimise the work to reduce an error by `reduction`; for 0, all stale fronts. */
  update(reduction: number): void {
    this.matrix.assemble();
    this.heap.kernels.propagateDrifts(this.table, this.fronts.count);
    this.refactor(
      reduction > 0 && !this.hasMechanism && !this.needsFullUpdate ? this.selectDriftTolerance(reduction) : 0,
    );
    this.needsFullUpdate = false;
    // Detecting a mechanism, and a load on it, requires an exact factor.
    if (this.hasMechanism && this.drift > 0) this.refactor(0);
  }

  private selectDriftTolerance(reduction: number): number {
    const bands = this.heap.viewFloats(this.output, 2 * (DRIFT_TOLERANCES.length + 1)).fill(0);
    this.heap.kernels.sumWorkByTolerance(this.table, this.fronts.count, this.tolerances, this.output);
    let best = 0;
    for (let t = 0, minWork = Infinity, savedWork = 0, drift = 0; t < DRIFT_TOLERANCES.length; t++) {
      savedWork += bands[2 * t];
      drift = Math.max(drift, bands[2 * t + 1]);
      const total = this.iterationWork * estimateIterations(drift, reduction) - savedWork;
      if (total < minWork) [minWork, best] = [total, t];
    }
    return DRIFT_TOLERANCES[best];
  }

  private refactor(tolerance: number): void {
    const { heap, output } = this;
    heap.kernels.markDirty(this.table, this.fronts.count, tolerance, Number(this.needsFullUpdate), output);
    const { 0: work, 1: drift } = heap.viewFloats(output, 2);
    this.drift = drift;
    if (work === 0) return;
    this.recordWork(work);
    this.traversal.factorise();
    const bySlot = [this.pivotThresholds, this.matrix.diagonal, this.fixedAddress] as const;
    this.hasMechanism = heap.kernels.hasDroppedPivot(...bySlot, this.fronts.slotCount) !== 0;
  }

  private recordWork(work: number): void {
    processWork += work;
    this.totalWork += work;
    if (processWork > MIN_WORK_FOR_THREADS.process && this.totalWork > MIN_WORK_FOR_THREADS.solver)
      this.heap.startWorkers();
  }

  /** As `Traversal.solveForward`. */
  solveForward(x: number): void {
    this.recordWork(this.iterationWork);
    this.traversal.solveForward(x);
  }

  solveBackward(x: number): void {
    this.traversal.solveBackward(x);
  }
}
