// Multifrontal Cholesky. Fronts are stored as tiles in the order that the kernels read them, so nothing is repacked.
// Fronts cache their Schur complements where that saves work (storage.ts). Changing a cell, or fixing or freeing an
// unknown, then refactors only the path to the root, and the result is bitwise equal to a full factorisation.
// A stale factor preconditions conjugate gradients (factor.ts). For cells that change by a factor, the estimate
// √(rᵀM⁻¹r) is then within 23 % of the true energy norm.
// To solve a singular system, pass the total load or an `absolute` tolerance: round-off in a small residual can be
// mistaken for a load on a mechanism. A soft piece attached to a stiff one is solved at any stiffness ratio.
import { BaseLinearSolver } from '../base-linear-solver.js';
import { binary, sharedBinary } from '../generated/cholesky.js';
import { CapacityError, Heap } from '../heap.js';
import type { Connectivity, SolveResult, SolveTolerance } from '../linear-solver.js';
import { supportsThreads } from '../worker-pool.js';
import { checkLength, checkScalarMasses } from '../validation.js';
import { CellSlots } from './cell-slots.js';
import { Factor } from './factor.js';
import { estimateTableBytes } from './front-table.js';
import { Fronts } from './fronts.js';
import { FactorConjugateGradients } from './conjugate-gradients.js';
import type { Kernels } from './kernels.js';
import { CellMatrix } from './cell-matrix.js';
import { planStorage, type Storage } from './storage.js';
import type { SummedMatrix } from './summed-matrix.js';
import { countFactorFlops } from './tiles.js';
import { TriangleMatrix } from './triangle-matrix.js';

/** One WebAssembly memory, less a margin for alignment. */
const MAX_BYTES = 2 ** 32 - 2 ** 20;
/** The serial work in the fronts above the subtrees limits the speed-up beyond this. */
const MAX_THREADS = 8;

/** Conjugate gradients, preconditioned by a sparse Cholesky factor. */
export class DirectSolver extends BaseLinearSolver {
  /** The solver's peak memory, and the flops of a full factorisation. Both are known after the symbolic analysis. */
  readonly cost: { readonly bytes: number; readonly flops: number };
  private readonly fronts: Fronts;
  private readonly storage: Storage;
  private readonly fixed: Uint8Array;
  private readonly threads: number;
  private readonly matrixBytes: number;
  // Each is created lazily, so that querying `cost` allocates little.
  private cachedHeap?: Heap<Kernels>;
  private cachedCellSlots?: CellSlots;
  private matrix?: SummedMatrix;
  private conjugateGradients?: FactorConjugateGradients;
  private factor?: Factor;

  /**
   * Performs the symbolic analysis. Solvers of one mesh object share its ordering, so the mesh must not change.
   * @param threads The maximum thread count; browsers use one. Results are bitwise independent of it.
   */
  constructor(mesh: Connectivity, components: number, threads = 1) {
    super(mesh, components);
    if (!Number.isInteger(components) || components < 1)
      throw new RangeError(`components is ${components}; expected a positive integer.`);
    const fronts = (this.fronts = new Fronts(mesh, components));
    const vectorBytes =
      8 * (FactorConjugateGradients.VECTOR_COUNT + 5 + MAX_THREADS) * (fronts.slotCount + fronts.copyCount);
    this.threads = supportsThreads() && fronts.subtrees.length > 0 ? Math.min(threads, MAX_THREADS) : 1;
    this.matrixBytes = CellMatrix.estimateBytes(fronts);
    const tableBytes = CellSlots.estimateBytes(fronts) + estimateTableBytes(fronts);
    const otherBytes = this.matrixBytes + tableBytes + vectorBytes;
    this.storage = planStorage(fronts, MAX_BYTES - otherBytes);
    this.cost = {
      bytes: otherBytes + this.storage.bytes,
      flops: fronts.pivotRows.reduce((sum, k, f) => sum + countFactorFlops(k, fronts.boundaryRows[f]), 0),
    };
    this.fixed = new Uint8Array(fronts.slot.length);
  }

  setCell(cell: number, matrix: Float64Array): void {
    this.requireMatrix(CellMatrix).setCell(cell, matrix);
  }

  override setScaledCells(factors: Float64Array, getBaseMatrix: (cell: number) => Float64Array): void {
    checkLength('factors', factors, this.cellCount);
    this.requireMatrix(CellMatrix).scale(factors, getBaseMatrix);
  }

  override estimateScaledCellBytes(): number {
    return CellMatrix.estimateScalingBytes(this.fronts);
  }

  override setTriangles(values: Float64Array): void {
    this.requireMatrix(TriangleMatrix).setValues(values);
  }

  override setTriangleFactors(factors: Float64Array): void {
    this.requireMatrix(TriangleMatrix).setFactors(factors);
  }

  override setTriangleMasses(masses: Float64Array): void {
    checkScalarMasses(this.components);
    this.requireMatrix(TriangleMatrix).setMasses(masses);
  }

  setFixed(fixed: Uint8Array): void {
    checkLength('fixed', fixed, this.unknownCount);
    this.factor?.setFixed(fixed);
    this.fixed.set(fixed);
  }

  /** The next solve refactors every stale front. */
  override resetHistory(): void {
    this.factor?.resetHistory();
    this.conjugateGradients?.resetHistory();
  }

  multiply(x: Float64Array, y: Float64Array): void {
    checkLength('x', x, this.unknownCount);
    checkLength('y', y, this.unknownCount);
    this.getConjugateGradients().multiply(x, y);
  }

  /**
   * Unknowns with a null pivot keep their initial values. The last resort is an exact factor, so every failure is
   * reported as `singular`, including that from non-finite input.
   */
  solve(b: Float64Array, x: Float64Array, tolerance: SolveTolerance): SolveResult {
    checkLength('b', b, this.unknownCount);
    checkLength('x', x, this.unknownCount);
    return this.getConjugateGradients().solve(this.getFactor(), this.fixed, b, x, tolerance);
  }

  private get heap(): Heap<Kernels> {
    const { threads, cost } = this;
    const code = threads > 1 ? sharedBinary : binary;
    return (this.cachedHeap ??= new Heap(code, cost.bytes + this.matrixBytes, threads, false));
  }

  private get cellSlots(): CellSlots {
    return (this.cachedCellSlots ??= new CellSlots(this.heap, this.fronts));
  }

  private getMatrix(): SummedMatrix {
    return this.matrix ?? this.requireMatrix(CellMatrix);
  }

  private requireMatrix<Matrix extends SummedMatrix>(
    MatrixClass: new (heap: Heap<Kernels>, fronts: Fronts, cellSlots: CellSlots) => Matrix,
  ): Matrix {
    const matrix = (this.matrix ??= new MatrixClass(this.heap, this.fronts, this.cellSlots));
    if (matrix instanceof MatrixClass) return matrix;
    throw new RangeError(
      'A DirectSolver accepts either setTriangles, from its first call on, or setCell and setScaledCells.',
    );
  }

  private getConjugateGradients(): FactorConjugateGradients {
    const { heap, fronts, cellSlots } = this;
    this.conjugateGradients ??= new FactorConjugateGradients(heap, fronts, this.getMatrix(), cellSlots.slots);
    return this.conjugateGradients;
  }

  private getFactor(): Factor {
    if (this.factor) return this.factor;
    if (this.cost.bytes > MAX_BYTES) {
      throw new CapacityError(
        `Factoring ${this.fixed.length} unknowns needs ${(this.cost.bytes / 2 ** 30).toFixed(1)} GiB, ` +
          'and the solver can address 4 GiB. Use a coarser mesh.',
      );
    }
    this.factor = new Factor(this.heap, this.fronts, this.storage, this.getMatrix(), this.cellSlots);
    this.factor.setFixed(this.fixed);
    return this.factor;
  }
}
