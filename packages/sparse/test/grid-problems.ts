import { GridSolver, type GridTerm } from '../src/multigrid/grid-solver.js';

export interface Box {
  cells: number[];
  spacing: number[];
}

export const multiplyAll = (numbers: number[]) => numbers.reduce((a, b) => a * b, 1);
export const dot = (x: Float64Array, y: Float64Array) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const createUnitBox = (...cells: number[]): Box => ({ cells, spacing: cells.map(() => 1 / cells[0]) });

/** Numbers in [0, 1) from a seed. */
export function createRandom(seed: number) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** The coordinates of an index, first axis fastest. */
export const getGridCoordinates = (index: number, counts: number[]) =>
  counts.map((count, axis) => Math.floor(index / multiplyAll(counts.slice(0, axis))) % count);

export const GAUSS = {
  1: [{ at: 0.5, weight: 1 }],
  2: [-1, 1].map((side) => ({ at: 0.5 + side / Math.sqrt(12), weight: 0.5 })),
  3: [-1, 0, 1].map((side) => ({ at: 0.5 + side * Math.sqrt(0.15), weight: side ? 5 / 18 : 4 / 9 })),
};

/** A function of position at the Gauss points of all cells. */
export function sampleAtPoints({ cells, spacing }: Box, order: 1 | 2 | 3, f: (x: number[]) => number) {
  const points = Array.from({ length: order ** cells.length }, (_, g) =>
    getGridCoordinates(
      g,
      cells.map(() => order),
    ),
  );
  const values = new Float64Array(multiplyAll(cells) * points.length);
  for (let cell = 0; cell < multiplyAll(cells); cell++) {
    const corner = getGridCoordinates(cell, cells);
    points.forEach((point, g) => {
      values[cell * points.length + g] = f(
        corner.map((i, a) => (i + GAUSS[order][point[a]].at) * spacing[a]),
      );
    });
  }
  return values;
}

/** A function of position and component at all nodes. */
export function sampleAtNodes(
  { cells, spacing }: Box,
  components: number,
  f: (x: number[], c: number) => number,
) {
  const nodes = cells.map((count) => count + 1);
  return Float64Array.from({ length: multiplyAll(nodes) * components }, (_, i) =>
    f(
      getGridCoordinates(Math.floor(i / components), nodes).map((k, axis) => k * spacing[axis]),
      i % components,
    ),
  );
}

/** M for λ (tr ε)² + 2 μ ε : ε. */
export function createElasticityMatrix(dimension: number, lambda = 1, mu = 1) {
  const width = dimension * (1 + dimension);
  const matrix = new Float64Array(width * width);
  const at = (component: number, axis: number) => component * (1 + dimension) + 1 + axis;
  for (let i = 0; i < dimension; i++) {
    for (let j = 0; j < dimension; j++) {
      matrix[at(i, i) * width + at(j, j)] += lambda;
      matrix[at(i, j) * width + at(i, j)] += mu;
      matrix[at(i, j) * width + at(j, i)] += mu;
    }
  }
  return matrix;
}

/** M for mass u² + diffusion |∇u|². */
export function createScalarMatrix(dimension: number, mass: number, diffusion: number) {
  return Float64Array.from({ length: (1 + dimension) ** 2 }, (_, i) =>
    i === 0 ? mass : i % (2 + dimension) === 0 ? diffusion : 0,
  );
}

export interface System {
  box: Box;
  components: number;
  terms: GridTerm[];
  coefficients: Float64Array[];
  fixed?: ArrayLike<number>;
  isCracked?: ArrayLike<number>;
}

export function createSolver({ box, components, terms, coefficients, fixed, isCracked }: System) {
  const size = components * multiplyAll(box.cells.map((count) => count + 1));
  const solver = new GridSolver(box, components, terms);
  solver.update(
    coefficients,
    Uint8Array.from(fixed ?? new Uint8Array(size)),
    isCracked && Uint8Array.from(isCracked),
  );
  const multiply = (x: Float64Array) => {
    const y = new Float64Array(size);
    solver.multiply(x, y);
    return y;
  };
  return { solver, size, multiply };
}

/** Elasticity with λ = μ and the stiffness c(x). */
export function createElasticSystem(box: Box, order: 1 | 2 | 3, c: (x: number[]) => number): System {
  const components = box.cells.length;
  return {
    box,
    components,
    terms: [{ matrix: createElasticityMatrix(components), order }],
    coefficients: [sampleAtPoints(box, order, c)],
  };
}

/** Solves for a known field from its forces. `error` is the true relative error in the energy norm. */
export function solveManufactured(
  system: System,
  field: (x: number[], component: number) => number,
  relative = 1e-8,
) {
  const { solver, multiply } = createSolver(system);
  const exact = sampleAtNodes(system.box, system.components, field);
  const x = exact.map((value, i) => (system.fixed?.[i] ? value : 0));
  const norm = () => {
    const error = x.map((value, i) => value - exact[i]);
    return Math.sqrt(Math.abs(dot(error, multiply(error))));
  };
  const before = norm();
  const result = solver.solve(multiply(exact), x, { relative, absolute: 0 });
  return { ...result, error: norm() / before };
}
