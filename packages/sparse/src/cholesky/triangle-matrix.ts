import type { Heap } from '../heap.js';
import { checkLength, checkTriangles } from '../validation.js';
import type { CellSlots } from './cell-slots.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';
import type { FrontRange } from './subtrees.js';
import type { SummedMatrix } from './summed-matrix.js';

/** The matrix of a mesh of triangles, which is never assembled: each cell is six numbers and a factor. */
export class TriangleMatrix implements SummedMatrix {
  readonly diagonal: number;
  readonly driftAddress: number;
  readonly multiplyWork: number;
  readonly entries = 0;
  readonly triangles: number;
  version = 0;
  private assembledVersion = 0;
  private readonly count: number;
  /** The buffer through which values and factors are passed to the kernels. */
  private readonly inputBuffer: number;

  constructor(
    private readonly heap: Heap<Kernels>,
    private readonly fronts: Fronts,
    private readonly cellSlots: CellSlots,
  ) {
    const { components, slotCount, copyCount, cells } = fronts;
    const count = (this.count = cells.members.length);
    checkTriangles(fronts.mesh, components);
    const sizes = [12, 32 * (components - 1), 8 * (2 - components), 48, 8, 8];
    const [localSlots, gradients, masses, values, scales, drifts] = sizes.map((bytes) =>
      heap.allocate(bytes * count),
    );
    if (components === 2) this.computeGradients(gradients);
    heap.viewIntegers(localSlots, 3 * count).set(heap.viewIntegers(cellSlots.list, 3 * count));
    cellSlots.redirectToCopies((front) => localSlots + 12 * cells.start[front]);
    const tables = [localSlots, cellSlots.members, gradients, masses, values, scales, drifts];
    this.triangles = heap.storeIntegers([components, ...tables]);
    this.driftAddress = drifts;
    this.diagonal = heap.allocate(8 * (slotCount + copyCount));
    this.inputBuffer = heap.allocate(48 * count);
    this.multiplyWork = 40 * components * count;
    heap.viewFloats(scales, count).fill(1);
  }

  private computeGradients(gradients: number): void {
    const { heap, cellSlots } = this;
    const { mesh, slot, slotCount } = this.fronts;
    const { top } = heap;
    const address = heap.allocate(8 * slotCount);
    const points = heap.viewFloats(address, slotCount);
    for (let i = 0; i < slot.length; i++) points[slot[i]] = mesh.coordinates[i];
    heap.kernels.computeTriangleGradients(cellSlots.list, this.count, address, gradients);
    heap.top = top;
  }

  getTargetStart(index: number): number {
    return 6 * index;
  }

  setValues(values: Float64Array): void {
    if (this.runOverCells('replaceTriangles', this.copyIn('values', values, 6)) > 0) this.version++;
  }

  setFactors(factors: Float64Array): void {
    const address = this.copyIn('factors', factors, 1);
    if (this.heap.kernels.scaleTriangles(this.triangles, this.count, address)) this.version++;
  }

  setMasses(masses: Float64Array): void {
    const address = this.copyIn('masses', masses, 1);
    if (this.heap.kernels.setTriangleMasses(this.triangles, this.count, address)) this.version++;
  }

  private copyIn(name: string, values: Float64Array, valuesPerCell: number): number {
    checkLength(name, values, valuesPerCell * this.count);
    this.heap.viewFloats(this.inputBuffer, values.length).set(values);
    return this.inputBuffer;
  }

  assemble(): void {
    if (this.assembledVersion === this.version) return;
    this.assembledVersion = this.version;
    this.heap.kernels.clear(this.diagonal, 8 * this.fronts.slotCount);
    this.runOverCells('addTriangleDiagonals', this.diagonal);
    this.cellSlots.sumCopies(this.diagonal);
  }

  multiply(x: number, y: number): void {
    this.heap.kernels.clear(y, 8 * this.fronts.slotCount);
    this.cellSlots.fillCopies(x);
    this.runOverCells('multiplyTriangles', x, y);
    this.cellSlots.sumCopies(y);
  }

  /** Calls a kernel for all cells, and returns the sum of its results. */
  private runOverCells(name: keyof Kernels, ...addresses: number[]): number {
    const { heap, triangles } = this;
    const { cells, subtrees, topRanges } = this.fronts;
    const createTasks = (ranges: readonly FrontRange[]): number[][] =>
      ranges.map(({ first, last }) => [triangles, cells.start[first], cells.start[last + 1], ...addresses]);
    return heap.runParallel(name, createTasks(subtrees)) + heap.runSerial(name, createTasks(topRanges));
  }
}
