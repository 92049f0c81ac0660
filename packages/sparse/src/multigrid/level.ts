import { Partition } from './partition.js';
import { CellForm } from './cell-form.js';
import type { Grid } from './grid.js';
import {
  allocateLanes,
  CHUNK,
  type GridHeap,
  LANE,
  tagGridAddress,
  type Statement,
  storeProgram,
  type VectorKernels,
} from './kernels.js';

/** A dense cell matrix, row-major, with the index (index in `nodes`) × components + component. */
export interface Patch {
  readonly nodes: readonly number[];
  readonly matrix: Float64Array;
  /** Whether it is too soft to connect its nodes for coarsening. */
  readonly isCracked: boolean;
}

/** The patches and duplicated nodes of a level. */
export interface Irregularities {
  /** By cell. A cell with patches has no coefficients. */
  readonly patches: ReadonlyMap<number, readonly Patch[]>;
  /** The grid node that each further node is a copy of. */
  readonly copies: readonly number[];
}

/** Allocates a number for each cell. */
export function allocateField(heap: GridHeap, grid: Grid): number {
  return heap.allocate(8 * (grid.nodeCount + CHUNK));
}

/** The preconditioner's operator on one grid, A = Σ_cells Σ_terms c K + Σ patches, with its smoother. */
export class Level {
  readonly forms: readonly CellForm[];
  readonly nodeCount: number;
  /** From one component of a vector to the next, in numbers. */
  readonly stride: number;
  /** The length of a vector, including padding. */
  readonly length: number;
  /** The addresses of the `Layout` that kernels take, and of some of its members. */
  readonly layout: number;
  readonly modes: number;
  readonly inverse: number;
  readonly product: number;
  readonly vectors: VectorKernels;
  private readonly partition: Partition;
  private readonly forces: number;
  private readonly program: number;
  private readonly diagonalProgram: number;
  private readonly packedPatches: readonly number[];

  /** Each term has its M in `matrices` and the address of its coefficients in `fields`. */
  constructor(
    readonly heap: GridHeap,
    readonly grid: Grid,
    readonly components: number,
    readonly matrices: readonly (readonly number[])[],
    readonly fields: readonly number[],
    readonly irregular: Irregularities = { patches: new Map(), copies: [] },
  ) {
    this.forms = matrices.map((matrix) => new CellForm(grid, matrix));
    this.nodeCount = grid.nodeCount + irregular.copies.length;
    this.stride = CHUNK * (Math.ceil(this.nodeCount / CHUNK) + 2);
    this.length = components * this.stride;
    this.partition = new Partition(heap, grid, this.stride, components);
    this.vectors = this.partition.vectors;
    const modes = grid.corners.length;
    this.modes = allocateLanes(heap, components * modes);
    this.forces = allocateLanes(heap, components * modes);
    this.inverse = this.allocateVector();
    this.product = this.allocateVector();
    const states = heap.allocate(this.stride);
    const row = heap.allocate(8 * grid.nodes[0]);
    const members = [this.modes, this.forces, this.inverse, this.product, states, row];
    this.layout = heap.storeIntegers([...grid.nodes, components, 8 * this.stride, ...members]);

    this.program = storeProgram(
      heap,
      this.forms.flatMap(({ modal }, term) => this.createStatements(modal, fields[term], 1)),
    );
    // A force in the sum mode is distributed equally to all corners.
    const ones = heap.storeFloats(new Float64Array(CHUNK).fill(1));
    this.diagonalProgram = storeProgram(
      heap,
      this.forms.flatMap(({ bounds }, term) =>
        bounds.map((bound, component) => ({
          target: this.forces + component * modes * LANE,
          factor: tagGridAddress(fields[term]),
          lanes: ones,
          weights: [bound],
        })),
      ),
    );
    this.packedPatches = this.packPatches();
  }

  allocateVector(): number {
    return this.heap.allocate(8 * this.length);
  }

  /** forces += scale × field × (rows · modes) */
  createStatements(rows: readonly (readonly number[])[], field: number, scale: number): Statement[] {
    return rows.map((row, i) => ({
      target: this.forces + i * LANE,
      factor: tagGridAddress(field),
      lanes: this.modes,
      weights: row.map((entry) => scale * entry),
    }));
  }

  /** The indices in a vector of the rows of a patch with these nodes. */
  getUnknowns(nodes: readonly number[]): number[] {
    const unknowns: number[] = [];
    for (const node of nodes) {
      for (let c = 0; c < this.components; c++) unknowns.push(c * this.stride + node);
    }
    return unknowns;
  }

  /** The grid node at which a node lies. */
  getPosition(node: number): number {
    return node < this.grid.nodeCount ? node : this.irregular.copies[node - this.grid.nodeCount];
  }

  /** Finds a diagonal D ≥ A. `fixed` is the address of a byte for each unknown, interleaved. */
  prepareSmoother(fixed = 0): void {
    const diagonal = this.heap.viewFloats(this.product, this.length);
    for (const { nodes, matrix } of this.listPatches()) {
      // D_ii = Σ_j |K_ij| √(K_ii / K_jj), which does not depend on how the shape functions are scaled.
      const unknowns = this.getUnknowns(nodes);
      const size = unknowns.length;
      const roots = unknowns.map((_, i) => Math.sqrt(Math.max(0, matrix[i * size + i])));
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = 0; j < size; j++) if (roots[j] > 0) sum += Math.abs(matrix[i * size + j]) / roots[j];
        diagonal[unknowns[i]] += sum * roots[i];
      }
    }
    // This program ignores the vector that it is given.
    this.heap.kernels.addProduct(0, 8 * this.stride, this.layout, this.diagonalProgram, this.product);
    this.heap.kernels.invertDiagonal(this.layout, this.nodeCount, fixed);
  }

  /** product += A x, for the regular cells of another program. */
  addProduct(program: number, x: number): void {
    this.partition.runSweep('addProduct', this.layout, program, x);
  }

  /** x = ω D⁻¹ b */
  relaxFromZero(x: number, b: number, omega: number): void {
    const { partition, inverse } = this;
    partition.runOverBlocks('scale', (offset, n) => [x + offset, inverse + offset, b + offset, omega, n]);
  }

  /** x += ω D⁻¹ (b − A x) */
  relax(x: number, b: number, omega: number): void {
    this.heap.kernels.addPatches(this.layout, ...this.packedPatches, x);
    this.partition.runSweep('relax', this.layout, this.program, x, b, omega);
  }

  /** product = b − A x */
  computeResidual(x: number, b: number): void {
    this.heap.kernels.addPatches(this.layout, ...this.packedPatches, x);
    this.partition.runSweep('computeResidual', this.layout, this.program, x, b);
  }

  private listPatches(): Patch[] {
    return [...this.irregular.patches.values()].flat();
  }

  /** The arguments of the kernel `addPatches`. */
  private packPatches(): number[] {
    const patches = this.listPatches();
    const indices: number[] = [];
    let entries = 0;
    let maxSize = 0;
    for (const { nodes, matrix } of patches) {
      const size = nodes.length * this.components;
      indices.push(size, ...this.getUnknowns(nodes));
      entries += matrix.length;
      maxSize = Math.max(maxSize, size);
    }
    indices.push(0);
    const matrices = this.heap.allocate(8 * entries);
    const packed = this.heap.viewFloats(matrices, entries);
    let next = 0;
    for (const { matrix } of patches) {
      packed.set(matrix, next);
      next += matrix.length;
    }
    return [this.heap.storeIntegers(indices), matrices, this.heap.allocate(8 * maxSize)];
  }
}
