import type { Heap } from '../heap.js';
import { checkCellMatrix, checkIndex } from '../validation.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';
import type { SummedMatrix } from './summed-matrix.js';
import { countLowerEntries } from './tiles.js';

/** The offset of each cell's packed entries, followed by their total, with cells in front order. */
function computeEntryStarts({ mesh, cells, components }: Fronts): Float64Array {
  const start = new Float64Array(cells.members.length + 1);
  cells.members.forEach((cell, i) => {
    start[i + 1] =
      start[i] + countLowerEntries(components * (mesh.cellStart[cell + 1] - mesh.cellStart[cell]));
  });
  return start;
}

function countEntries({ mesh: { cellStart, cellNodes }, components }: Fronts): number {
  let squares = 0;
  for (let cell = 1; cell < cellStart.length; cell++) {
    const nodes = cellStart[cell] - cellStart[cell - 1];
    squares += nodes * nodes;
  }
  return (components * (components * squares + cellNodes.length)) / 2;
}

const countBlocks = ({ graph }: Fronts): number => graph.size + graph.neighbours.length / 2;

/** Per cell: the address of its entries, its matrix size, and the address of its drift. */
const RECORD_LENGTH = 3;

/**
 * The cell matrices and their sum. Each is stored as S with A = S + Sᵀ: a lower triangle with half the diagonal.
 * That needs no special case for the diagonal in a product, or for a collapsed cell that names a node twice.
 */
export class CellMatrix implements SummedMatrix {
  readonly entries: number;
  readonly triangles = 0;
  readonly diagonal: number;
  readonly driftAddress: number;
  private readonly entryStart: Float64Array;
  private readonly cellCount: number;
  private readonly records: Int32Array;
  private readonly targets: number;
  private readonly blocks: number;
  private readonly columns: number;
  private readonly rows: number;
  /** The address of each slot's index of its diagonal entry in `blocks`, or −1. */
  private readonly diagonalEntry: number;
  /** The buffer through which a cell's matrix is passed to the kernel. */
  private readonly inputAddress: number;
  private inputBuffer: Float64Array = new Float64Array(0);
  private maxCellEntries = 0;
  private oversizedSource = this.inputBuffer;
  private oversizedSourcePrefix = this.inputBuffer;
  private readonly replaceCell: Kernels['replaceCell'];
  version = 0;
  private assembledVersion = 0;
  /** The addresses that `scale` allocates at its first call. */
  private scaling?: { records: number; base: number; current: number; previous: number };

  /** Includes the factor's table of targets for the same entries. */
  static estimateBytes(fronts: Fronts): number {
    const blockBytes = (8 * fronts.components ** 2 + 4) * countBlocks(fronts);
    return 16 * countEntries(fronts) + 8 * fronts.cells.members.length + blockBytes + 12 * fronts.slotCount;
  }

  /** The bytes that `scale` allocates. */
  static estimateScalingBytes(fronts: Fronts): number {
    return 8 * countEntries(fronts) + 16 * fronts.cells.members.length;
  }

  constructor(
    private readonly heap: Heap<Kernels>,
    private readonly fronts: Fronts,
  ) {
    const { mesh, cells, components } = fronts;
    const cellCount = cells.members.length;
    this.entryStart = computeEntryStarts(fronts);
    this.entries = heap.allocate(8 * this.entryStart[cellCount]);
    this.targets = heap.allocate(4 * this.entryStart[cellCount]);
    this.blocks = heap.allocate(8 * components ** 2 * countBlocks(fronts));
    this.rows = heap.allocate(4 * countBlocks(fronts));
    this.columns = heap.allocate(4 * (mesh.nodeCount + 1));
    this.diagonal = heap.allocate(8 * fronts.slotCount);
    this.cellCount = cellCount;
    this.driftAddress = heap.allocate(8 * cellCount);
    this.records = new Int32Array(RECORD_LENGTH * cellCount);
    cells.members.forEach((cell, i) => {
      const size = components * (mesh.cellStart[cell + 1] - mesh.cellStart[cell]);
      this.records[RECORD_LENGTH * cell] = this.entries + 8 * this.entryStart[i];
      this.records[RECORD_LENGTH * cell + 1] = size;
      this.records[RECORD_LENGTH * cell + 2] = this.driftAddress + 8 * i;
      this.maxCellEntries = Math.max(this.maxCellEntries, size ** 2);
    });
    this.inputAddress = heap.allocate(8 * this.maxCellEntries);
    this.replaceCell = heap.kernels.replaceCell;
    this.diagonalEntry = heap.allocate(4 * fronts.slotCount);
    this.findTargets(this.listBlocks());
  }

  /** Lists the node blocks column by column, the diagonal one first. Returns each slot's first block. */
  private listBlocks(): Int32Array {
    const { graph, nodes, slot, components, slotCount } = this.fronts;
    const rows = this.heap.viewIntegers(this.rows, countBlocks(this.fronts));
    const columns = this.heap.viewIntegers(this.columns, graph.size + 1);
    const diagonalEntry = this.heap.viewIntegers(this.diagonalEntry, slotCount).fill(-1);
    const firstBlock = new Int32Array(slotCount);
    for (let j = 0, count = 0; j < graph.size; j++) {
      const node = nodes.members[j];
      const firstSlot = slot[components * node];
      for (let c = 0; c < components; c++) {
        firstBlock[firstSlot + c] = count;
        diagonalEntry[firstSlot + c] = (count * components + c) * components + c;
      }
      rows[count++] = 8 * firstSlot;
      for (let e = graph.start[node]; e < graph.start[node + 1]; e++) {
        const other = slot[components * graph.neighbours[e]];
        if (other > firstSlot) rows[count++] = 8 * other;
      }
      columns[j + 1] = count;
    }
    return firstBlock;
  }

  private findTargets(firstBlock: Int32Array): void {
    const { cells, components } = this.fronts;
    const rows = this.heap.viewIntegers(this.rows, countBlocks(this.fronts));
    const targets = this.heap.viewIntegers(this.targets, this.entryStart[cells.members.length]);
    const slots: number[] = [];
    for (let i = 0; i < cells.members.length; i++) {
      const size = this.fronts.getCellSlots(cells.members[i], slots);
      for (let a = 0; a < size; a += components) {
        for (let b = 0; b <= a; b += components) {
          let block = firstBlock[Math.min(slots[a], slots[b])];
          for (const row = 8 * Math.max(slots[a], slots[b]); rows[block] !== row;) block++;
          const address = this.blocks + 8 * components * components * block;
          const rowStride = slots[a] < slots[b] ? 8 * components : 8;
          const columnStride = slots[a] < slots[b] ? 8 : 8 * components;
          for (let r = 0; r < components; r++) {
            const first = this.entryStart[i] + countLowerEntries(a + r) + b;
            for (let c = 0; c < components && b + c <= a + r; c++)
              targets[first + c] = address + r * rowStride + c * columnStride;
          }
        }
      }
    }
  }

  setCell(cell: number, matrix: Float64Array): void {
    const { records } = this;
    const size = records[RECORD_LENGTH * cell + 1];
    if (!(size > 0 && matrix.length >= size * size)) {
      checkIndex('cell', cell, this.cellCount);
      return checkCellMatrix(cell, matrix, size);
    }
    this.copyToInputBuffer(matrix);
    const drift = records[RECORD_LENGTH * cell + 2];
    if (this.replaceCell(records[RECORD_LENGTH * cell], this.inputAddress, size, drift)) this.version++;
  }

  /** As `LinearSolver.setScaledCells`. The first call stores a copy of the base matrices. */
  scale(factors: Float64Array, getBaseMatrix: (cell: number) => Float64Array): void {
    const { heap, cellCount, entries, driftAddress } = this;
    const { records, base, current, previous } = (this.scaling ??= this.createScaling(getBaseMatrix));
    heap.viewFloats(current, cellCount).set(factors);
    if (heap.kernels.scaleCells(records, cellCount, entries, driftAddress, base, current, previous))
      this.version++;
  }

  private createScaling(getBaseMatrix: (cell: number) => Float64Array): NonNullable<CellMatrix['scaling']> {
    const { heap, cellCount } = this;
    for (let cell = 0; cell < cellCount; cell++) this.setCell(cell, getBaseMatrix(cell));
    const records = new Int32Array(2 * cellCount);
    this.fronts.cells.members.forEach((cell, i) => {
      records[2 * i] = cell;
      records[2 * i + 1] = this.records[RECORD_LENGTH * cell + 1];
    });
    return {
      records: heap.storeIntegers(records),
      base: heap.storeFloats(heap.viewFloats(this.entries, this.entryStart[cellCount]).slice()),
      current: heap.allocate(8 * cellCount),
      previous: heap.storeFloats(new Float64Array(cellCount).fill(1)),
    };
  }

  private copyToInputBuffer(matrix: Float64Array): void {
    // Growing the heap detaches its views.
    if (this.inputBuffer.length === 0)
      this.inputBuffer = this.heap.viewFloats(this.inputAddress, this.maxCellEntries);
    const { inputBuffer } = this;
    if (matrix.length <= inputBuffer.length) inputBuffer.set(matrix);
    else {
      // Callers reuse one buffer, and a new view of it would cost more than the copy.
      if (matrix !== this.oversizedSource)
        this.oversizedSourcePrefix = matrix.subarray(0, inputBuffer.length);
      this.oversizedSource = matrix;
      inputBuffer.set(this.oversizedSourcePrefix);
    }
  }

  getTargetStart(index: number): number {
    return this.entryStart[index];
  }

  /** Reassembles all cells from zero if any has changed, so that round-off does not accumulate. */
  assemble(): void {
    if (this.assembledVersion === this.version) return;
    this.assembledVersion = this.version;
    const { heap, fronts } = this;
    heap.kernels.clear(this.blocks, 8 * fronts.components ** 2 * countBlocks(fronts));
    heap.kernels.scatter(this.entries, this.targets, this.entryStart[this.cellCount]);
    heap.kernels.readDiagonal(this.blocks, this.diagonalEntry, fronts.slotCount, this.diagonal);
  }

  multiply(x: number, y: number): void {
    const { components, mesh, slotCount } = this.fronts;
    this.assemble();
    this.heap.kernels.clear(y, 8 * slotCount);
    this.heap.kernels.multiply(components, this.columns, mesh.nodeCount, this.rows, this.blocks, x, y);
  }

  get multiplyWork(): number {
    return (20 + 8 * this.fronts.components ** 2) * countBlocks(this.fronts);
  }
}
