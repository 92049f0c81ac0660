import type { Connectivity } from '../linear-solver.js';
import { type Graph, invertPermutation, orderBreadthFirst } from '../cholesky/graph.js';
import { loadGraph } from '../cholesky/node-graph.js';
import type { Kernels } from '../cholesky/kernels.js';
import { countLowerEntries } from '../cholesky/tiles.js';
import { binary } from '../generated/cholesky.js';
import { Heap } from '../heap.js';
import { checkCellMatrix, checkIndex } from '../validation.js';
import { type BlockMatrix, PatternBuilder } from './block-matrix.js';

/** The cell matrices, in a separate memory, each as the lower triangle S with half the diagonal. */
export class CellMatrixStore {
  /** The mesh node of each row of the assembled matrix, and the inverse permutation. */
  readonly order: Int32Array;
  readonly rowOf: Int32Array;
  readonly pattern: Graph;
  private readonly heap: Heap<Kernels>;
  private readonly entryStart: Int32Array;
  private readonly entries: Float64Array;
  private readonly inputBuffer: Float64Array;
  /** Each cell's summed relative change since `resetDrift`. */
  private readonly drifts: Float64Array;
  /** The maximum of `drifts`. */
  maxDrift = 0;
  /** 1 for the rows whose cells changed since the last assembly. */
  private readonly isRowDirty: Uint8Array;
  private isDirty = false;

  constructor(
    private readonly mesh: Connectivity,
    private readonly components: number,
  ) {
    const { graph } = loadGraph(mesh);
    // This order keeps neighbours close in memory, and packs aggregates tightly.
    this.order = orderBreadthFirst(graph);
    const rowOf = (this.rowOf = invertPermutation(this.order));
    const pattern = new PatternBuilder(graph.size, graph.size);
    this.order.forEach((node, row) => {
      for (let e = graph.start[node]; e < graph.start[node + 1]; e++)
        if (rowOf[graph.neighbours[e]] < row) pattern.add(rowOf[graph.neighbours[e]]);
      pattern.add(row);
      pattern.endRow();
    });
    this.pattern = pattern.build();
    this.isRowDirty = new Uint8Array(graph.size);

    const count = Math.max(0, mesh.cellStart.length - 1);
    this.entryStart = new Int32Array(count + 1);
    let maxCellEntries = 0;
    let total = 0;
    for (let cell = 0; cell < count; cell++) {
      this.entryStart[cell + 1] = total += countLowerEntries(this.getCellSize(cell));
      maxCellEntries = Math.max(maxCellEntries, this.getCellSize(cell) ** 2);
    }
    const lengths = [total, maxCellEntries, count];
    this.heap = new Heap(binary, 8 * (total + maxCellEntries + count));
    [this.entries, this.inputBuffer, this.drifts] = lengths
      .map((length) => this.heap.allocate(8 * length))
      .map((address, i) => this.heap.viewFloats(address, lengths[i]));
  }

  resetDrift(): void {
    this.drifts.fill((this.maxDrift = 0));
  }

  setCell(cell: number, matrix: Float64Array): void {
    const { inputBuffer, drifts, mesh } = this;
    checkIndex('cell', cell, drifts.length);
    const cellSize = this.getCellSize(cell);
    checkCellMatrix(cell, matrix, cellSize);
    inputBuffer.set(matrix.length > inputBuffer.length ? matrix.subarray(0, inputBuffer.length) : matrix);
    const entries = this.entries.byteOffset + 8 * this.entryStart[cell];
    const drift = drifts.byteOffset + 8 * cell;
    if (!this.heap.kernels.replaceCell(entries, inputBuffer.byteOffset, cellSize, drift)) return;
    this.isDirty = true;
    this.maxDrift = Math.max(this.maxDrift, drifts[cell]);
    for (let i = mesh.cellStart[cell]; i < mesh.cellStart[cell + 1]; i++)
      this.isRowDirty[this.rowOf[mesh.cellNodes[i]]] = 1;
  }

  /** Reassembles the dirty rows from zero, so that round-off does not accumulate. Returns whether there were any. */
  assemble(sum: BlockMatrix): boolean {
    if (!this.isDirty) return false;
    const { isRowDirty, rowOf, entries, components: n } = this;
    const { cellStart, cellNodes } = this.mesh;
    const { size, start, neighbours } = this.pattern;
    const values = sum.viewValues();
    for (let row = 0; row < size; row++)
      if (isRowDirty[row]) values.fill(0, n * n * start[row], n * n * start[row + 1]);
    for (let cell = 0; cell + 1 < cellStart.length; cell++) {
      const first = cellStart[cell];
      for (let a = 0; a < cellStart[cell + 1] - first; a++) {
        const i = rowOf[cellNodes[first + a]];
        for (let b = 0; b <= a; b++) {
          const j = rowOf[cellNodes[first + b]];
          const row = i < j ? j : i;
          if (!isRowDirty[row]) continue;
          let block = start[row];
          while (neighbours[block] !== i + j - row) block++;
          const rowStride = i < j ? 1 : n;
          const columnStride = i < j ? n : 1;
          for (let r = 0; r < n; r++) {
            const from = this.entryStart[cell] + (((n * a + r) * (n * a + r + 1)) >> 1) + n * b;
            const to = n * n * block + r * rowStride;
            for (let c = a === b ? r : n - 1; c >= 0; c--) values[to + c * columnStride] += entries[from + c];
          }
        }
      }
    }
    isRowDirty.fill(0);
    this.isDirty = false;
    return true;
  }

  private getCellSize(cell: number): number {
    return this.components * (this.mesh.cellStart[cell + 1] - this.mesh.cellStart[cell]);
  }
}
