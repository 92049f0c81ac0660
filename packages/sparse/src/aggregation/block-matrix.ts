import { type Graph, groupBy } from '../cholesky/graph.js';
import type { Heap } from '../heap.js';
import type { SkylineKernels, VectorKernels } from '../multigrid/kernels.js';

type Procedure =
  | 'addColumns'
  | 'addProduct'
  | 'addRows'
  | 'applyInverse'
  | 'invertBlocks'
  | 'project'
  | 'smooth'
  | 'sweepBackward'
  | 'sweepForward';

/** The exports of kernels/aggregation, where their parameters are described. */
export type Kernels = VectorKernels & SkylineKernels & Record<Procedure, (...parameters: number[]) => void>;

/** Builds a sparsity pattern row by row. Each row is sorted and has no duplicates. */
export class PatternBuilder {
  private readonly start: Int32Array;
  private readonly lastRow: Int32Array;
  private columns: Int32Array;
  private row = 0;
  private count = 0;

  constructor(rows: number, columnCount: number) {
    this.start = new Int32Array(rows + 1);
    this.lastRow = new Int32Array(columnCount).fill(-1);
    this.columns = new Int32Array(8 * rows);
  }

  add(column: number): void {
    if (this.lastRow[column] === this.row) return;
    this.lastRow[column] = this.row;
    if (this.count === this.columns.length) {
      const resized = new Int32Array(2 * this.count);
      resized.set(this.columns);
      this.columns = resized;
    }
    const { columns } = this;
    let index = this.count++;
    for (const first = this.start[this.row]; index > first && columns[index - 1] > column; index--)
      columns[index] = columns[index - 1];
    columns[index] = column;
  }

  endRow(): void {
    this.start[++this.row] = this.count;
  }

  build(): Graph {
    return { size: this.row, start: this.start, neighbours: this.columns.slice(0, this.count) };
  }
}

/** The pattern of the transpose. */
export function transposePattern(
  { size, start: rowStart, neighbours: columns }: Graph,
  columnCount: number,
): Graph {
  const { start, members } = groupBy(columns, columnCount);
  const rowOf = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) for (let k = rowStart[row]; k < rowStart[row + 1]; k++) rowOf[k] = row;
  for (let k = 0; k < members.length; k++) members[k] = rowOf[members[k]];
  return { size: columnCount, start, neighbours: members };
}

/** A block CSR matrix in a heap, initially zero. */
export class BlockMatrix {
  /** The address of the kernels' `BlockMatrix` record. */
  readonly address: number;
  readonly valueCount: number;
  private readonly valuesAddress: number;

  constructor(
    readonly heap: Heap<Kernels>,
    readonly pattern: Graph,
    readonly height: number,
    readonly width = height,
  ) {
    const { size, start, neighbours } = pattern;
    this.valueCount = height * width * neighbours.length;
    this.valuesAddress = heap.allocate(8 * this.valueCount);
    const tables = [heap.storeIntegers(start), heap.storeIntegers(neighbours), this.valuesAddress];
    this.address = heap.storeIntegers([size, height, width, ...tables]);
  }

  /** Valid until the next allocation. */
  viewValues(): Float64Array {
    return this.heap.viewFloats(this.valuesAddress, this.valueCount);
  }
}
