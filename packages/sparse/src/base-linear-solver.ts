import type { Connectivity, LinearSolver, SolveResult, SolveTolerance } from './linear-solver.js';
import { TriangleAssembler } from './triangle-assembler.js';
import { checkLength, checkScalarMasses } from './validation.js';

/** Implements all of `LinearSolver` with its four abstract methods. Override any other to make it faster. */
export abstract class BaseLinearSolver implements LinearSolver {
  protected readonly unknownCount: number;
  protected readonly cellCount: number;
  #triangleAssembler?: TriangleAssembler;
  #cellFactors?: Float64Array;

  constructor(
    protected readonly mesh: Connectivity,
    protected readonly components: number,
  ) {
    this.unknownCount = components * mesh.nodeCount;
    this.cellCount = Math.max(0, mesh.cellStart.length - 1);
  }

  abstract setCell(cell: number, matrix: Float64Array): void;
  abstract setFixed(fixed: Uint8Array): void;
  abstract multiply(x: Float64Array, y: Float64Array): void;
  abstract solve(b: Float64Array, x: Float64Array, tolerance: SolveTolerance): SolveResult;

  resetHistory(): void {
    // The default methods keep no state that affects a solve.
  }

  setScaledCells(factors: Float64Array, getBaseMatrix: (cell: number) => Float64Array): void {
    const { cellCount, components } = this;
    const { cellStart } = this.mesh;
    checkLength('factors', factors, cellCount);
    const previous = (this.#cellFactors ??= new Float64Array(cellCount));
    let matrix = new Float64Array();
    for (let cell = 0; cell < cellCount; cell++) {
      const factor = factors[cell];
      if (factor === previous[cell]) continue;
      const size = components * (cellStart[cell + 1] - cellStart[cell]);
      const base = getBaseMatrix(cell);
      if (matrix.length < size * size) matrix = new Float64Array(size * size);
      for (let row = 0; row < size; row++)
        for (let i = row * size, last = i + row; i <= last; i++) matrix[i] = factor * base[i];
      this.setCell(cell, matrix);
    }
    previous.set(factors);
  }

  estimateScaledCellBytes(): number {
    return 8 * this.cellCount;
  }

  setTriangles(values: Float64Array): void {
    this.#getTriangleAssembler().setParameter('values', values);
  }

  setTriangleFactors(factors: Float64Array): void {
    this.#getTriangleAssembler().setParameter('factors', factors);
  }

  setTriangleMasses(masses: Float64Array): void {
    checkScalarMasses(this.components);
    this.#getTriangleAssembler().setParameter('masses', masses);
  }

  #getTriangleAssembler(): TriangleAssembler {
    return (this.#triangleAssembler ??= new TriangleAssembler(this.mesh, this.components, this));
  }
}
