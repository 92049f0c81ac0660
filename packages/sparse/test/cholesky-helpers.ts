import { DirectSolver } from '../src/cholesky/direct-solver.js';
import type { Connectivity } from '../src/index.js';

export const TIGHT_TOLERANCE = { relative: 1e-12, absolute: 0 };

/** Uniform in [0, 1). */
export function createRandom(seed: number) {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let hash = Math.imul(seed ^ (seed >>> 16), 0x21f0aaad);
    hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
    return ((hash ^ (hash >>> 15)) >>> 0) / 2 ** 32;
  };
}

export const createRandomVector = (length: number, random: () => number) =>
  Float64Array.from({ length }, () => random() - 0.5);

export function createMesh(points: number[][], cells: number[][]): Connectivity {
  const cellStart = new Int32Array(cells.length + 1);
  cells.forEach((cell, i) => (cellStart[i + 1] = cellStart[i] + cell.length));
  return {
    dimension: points[0]?.length ?? 2,
    nodeCount: points.length,
    coordinates: Float64Array.from(points.flat()),
    cellStart,
    cellNodes: Int32Array.from(cells.flat()),
  };
}

/** Quadrilaterals or hexahedra, with x running fastest in nodes and in cells. */
export function createGrid(counts: number[], transform = (point: number[]) => point): Connectivity {
  let points: number[][] = [[]];
  let cells = [[0]];
  for (const count of counts) {
    const stride = points.length;
    const layers = Array.from({ length: count + 1 }, (_, i) => i);
    points = layers.flatMap((i) => points.map((point) => [...point, i]));
    cells = layers
      .slice(1)
      .flatMap((i) => cells.map((cell) => [i - 1, i].flatMap((j) => cell.map((v) => v + j * stride))));
  }
  return createMesh(points.map(transform), cells);
}

export const getCellNodes = (mesh: Connectivity, cell: number) => [
  ...mesh.cellNodes.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]),
];

/** B Bᵀ + I / 10 for a random B. */
export function createRandomCell(size: number, random: () => number) {
  const b = createRandomVector(size * size, random);
  return b.map((_, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    let sum = i === j ? 0.1 : 0;
    for (let k = 0; k < size; k++) sum += b[i * size + k] * b[j * size + k];
    return sum;
  });
}

/** Bars between all nodes of a cell: its null space is the rigid motions, as in elasticity. */
export function createTrussCell(mesh: Connectivity, cell: number, stiffness: number) {
  const { dimension, coordinates } = mesh;
  const nodes = getCellNodes(mesh, cell);
  const size = dimension * nodes.length;
  const matrix = new Float64Array(size * size);
  for (let a = 0; a < nodes.length; a++) {
    for (let b = 0; b < a; b++) {
      const stretch = new Float64Array(size);
      for (let k = 0; k < dimension; k++) {
        stretch[dimension * a + k] =
          coordinates[dimension * nodes[a] + k] - coordinates[dimension * nodes[b] + k];
        stretch[dimension * b + k] = -stretch[dimension * a + k];
      }
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) matrix[i * size + j] += stiffness * (stretch[i] * stretch[j]);
    }
  }
  return matrix;
}

/** A solver, with plain copies of what it was given to check it against. */
export class System {
  readonly solver: DirectSolver;
  readonly size: number;
  readonly cells: Float64Array[] = [];
  readonly fixed: Uint8Array;

  constructor(
    readonly mesh: Connectivity,
    readonly components: number,
    getMatrix: (cell: number, size: number) => Float64Array,
  ) {
    this.solver = new DirectSolver(mesh, components);
    this.size = components * mesh.nodeCount;
    this.fixed = new Uint8Array(this.size);
    for (let cell = 0; cell + 1 < mesh.cellStart.length; cell++)
      this.setCell(cell, getMatrix(cell, components * getCellNodes(mesh, cell).length));
  }

  setCell(cell: number, matrix: Float64Array) {
    this.cells[cell] = matrix;
    this.solver.setCell(cell, matrix);
  }

  scaleCell(cell: number, factor: number) {
    this.setCell(
      cell,
      this.cells[cell].map((value) => factor * value),
    );
  }

  setFixed(isFixed: (unknown: number) => boolean) {
    this.fixed.forEach((_, i) => (this.fixed[i] = +isFixed(i)));
    this.solver.setFixed(this.fixed);
    return this;
  }

  clone() {
    return new System(this.mesh, this.components, (cell) => this.cells[cell]).setFixed(
      (i) => this.fixed[i] === 1,
    );
  }

  private forEachEntry(visit: (i: number, j: number, value: number) => void) {
    const { components } = this;
    this.cells.forEach((matrix, cell) => {
      const unknowns = getCellNodes(this.mesh, cell).flatMap((v) =>
        Array.from({ length: components }, (_, c) => components * v + c),
      );
      unknowns.forEach((i, a) => unknowns.forEach((j, b) => visit(i, j, matrix[a * unknowns.length + b])));
    });
  }

  multiply(x: Float64Array) {
    const y = new Float64Array(this.size);
    this.forEachEntry((i, j, value) => (y[i] += value * x[j]));
    return y;
  }

  /** Gaussian elimination. Fixed unknowns and those of no cell keep their guess. */
  solveDense(b: Float64Array, guess: Float64Array) {
    const n = this.size;
    const rows = Array.from(b, (value) => new Float64Array(n + 1).fill(value, n));
    this.forEachEntry((i, j, value) => (rows[i][j] += value));
    rows.forEach((row, i) => {
      if (this.fixed[i] || row[i] === 0)
        row
          .fill(0)
          .fill(1, i, i + 1)
          .fill(guess[i], n);
    });
    rows.forEach((pivot, k) => {
      for (const row of rows) {
        const factor = row[k] / pivot[k];
        if (row !== pivot && factor !== 0) for (let j = k; j <= n; j++) row[j] -= factor * pivot[j];
      }
    });
    return Float64Array.from(rows, (row, i) => row[n] / row[i]);
  }
}

export const getMaxNorm = (x: Float64Array) =>
  x.reduce((maximum, value) => Math.max(maximum, Math.abs(value)), 0);

export const getMaxDifference = (x: Float64Array, y: Float64Array) =>
  getMaxNorm(x.map((value, i) => value - y[i]));
