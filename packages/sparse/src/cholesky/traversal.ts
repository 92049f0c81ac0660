import type { Heap } from '../heap.js';
import { MAX_TASKS } from '../worker-pool.js';
import type { CellSlots } from './cell-slots.js';
import { FRONT_BYTES, IS_DIRTY_WORD } from './front-table.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';
import type { FrontRange } from './subtrees.js';
import { countFactorFlops } from './tiles.js';

/** A front with fewer flops is factored on one thread. */
const MIN_PARALLEL_FLOPS = 2e5;
/** The tile columns that are eliminated between two synchronisations of the threads. */
const COLUMNS_PER_BARRIER = 8;

/** Runs the kernels over the tree of fronts, in parallel over the subtrees and the rows of large fronts above them. */
export class Traversal {
  /** @param table The address of the first front. */
  constructor(
    private readonly heap: Heap<Kernels>,
    private readonly fronts: Fronts,
    private readonly table: number,
    private readonly cellSlots: CellSlots,
  ) {}

  /** Factors the dirty fronts. */
  factorise(): void {
    const { heap, fronts } = this;
    if (!heap.hasWorkers) return heap.kernels.factorise(this.table, fronts.count);
    const words = heap.viewIntegers(this.table, (FRONT_BYTES / 4) * fronts.count);
    const isDirty = (front: number): boolean => words[(FRONT_BYTES / 4) * front + IS_DIRTY_WORD] === 1;
    const dirtySubtrees = fronts.subtrees.filter(({ last }) => isDirty(last));
    heap.runParallel('factorise', this.createTasks(dirtySubtrees));
    for (const { first, last } of fronts.topRanges) {
      for (let f = first; f <= last; f++) {
        if (!isDirty(f)) continue;
        if (countFactorFlops(fronts.pivotRows[f], fronts.boundaryRows[f]) > MIN_PARALLEL_FLOPS)
          this.factoriseInParallel(f);
        else heap.kernels.factorise(this.getAddress(f), 1);
      }
    }
  }

  /** x ← L⁻¹ x, with 0 for fixed and dropped unknowns. x must have zeroed entries for the subtrees' copies. */
  solveForward(x: number): void {
    const { heap, fronts } = this;
    heap.runParallel('solveForward', this.createTasks(fronts.subtrees, x));
    this.cellSlots.sumCopies(x);
    heap.runSerial('solveForward', this.createTasks(fronts.topRanges, x));
  }

  /** x ← L⁻ᵀ x, for a result of `solveForward`. */
  solveBackward(x: number): void {
    const { heap, fronts } = this;
    if (!heap.hasWorkers) return heap.kernels.solveBackward(this.table, fronts.count, x);
    heap.runSerial('solveBackward', this.createTasks(fronts.topRanges, x).reverse());
    heap.runParallel('solveBackward', this.createTasks(fronts.subtrees, x));
  }

  /** Each tile gets the same operations in the same order as on one thread. */
  private factoriseInParallel(f: number): void {
    const { heap, fronts } = this;
    const front = this.getAddress(f);
    const [k, b] = [fronts.pivotRows[f], fronts.boundaryRows[f]];
    /** In ascending row order: the pool claims the last task first, and its rows may be the longest. */
    const splitRows = (from: number, to: number, ...rest: number[]): number[][] => {
      const rows = Math.ceil((to - from) / Math.min(MAX_TASKS, 4 * heap.threads));
      const tasks: number[][] = [];
      for (let row = from; row < to; row += rows) tasks.push([front, row, Math.min(row + rows, to), ...rest]);
      return tasks;
    };
    if (heap.kernels.beginFront(front)) {
      for (let from = 0; from < k; from += COLUMNS_PER_BARRIER) {
        const to = Math.min(from + COLUMNS_PER_BARRIER, k);
        heap.kernels.eliminateBlock(front, from, to, from, to);
        heap.runParallel('eliminateBlock', splitRows(to, k + b, from, to));
      }
      heap.runParallel('updateRows', splitRows(0, b));
    }
    heap.kernels.finishFront(front);
  }

  private getAddress(front: number): number {
    return this.table + FRONT_BYTES * front;
  }

  /** For each range: the address of its first front, its front count, and `parameters`. */
  private createTasks(ranges: readonly FrontRange[], ...parameters: number[]): number[][] {
    return ranges.map(({ first, last }) => [this.getAddress(first), last + 1 - first, ...parameters]);
  }
}
