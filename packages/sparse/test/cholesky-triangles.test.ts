import { describe, expect, it } from 'vitest';
import { DirectSolver } from '../src/cholesky/direct-solver.js';
import {
  getMaxDifference,
  createGrid,
  getMaxNorm,
  createMesh,
  getCellNodes,
  createRandomCell,
  createRandomVector,
  createRandom,
  TIGHT_TOLERANCE,
  createTrussCell,
} from './cholesky-helpers.js';

/** A jittered grid, cut into triangles of either orientation. */
function createTriangleMesh(n: number, random: () => number) {
  const squares = createGrid([n, n], (point) => point.map((x) => x + 0.3 * random()));
  const points = Array.from({ length: squares.nodeCount }, (_, v) => [
    ...squares.coordinates.subarray(2 * v, 2 * v + 2),
  ]);
  const cells = Array.from({ length: n * n }, (_, cell) => getCellNodes(squares, cell)).flatMap(
    ([a, b, c, d]) => [
      [a, b, d],
      [a, c, d],
    ],
  );
  return createMesh(points, cells);
}

const getLowerTriangle = (matrix: Float64Array) => [0, 3, 4, 6, 7, 8].map((k) => matrix[k]);

/** BᵀDB */
function computeElasticCell(mesh, cell: number, D: Float64Array) {
  const [x, y] = [0, 1].map((axis) => getCellNodes(mesh, cell).map((v) => mesh.coordinates[2 * v + axis]));
  const twiceArea = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
  const strains = [0, 1, 2].flatMap((a) => {
    const [dx, dy] = [y[(a + 1) % 3] - y[(a + 2) % 3], x[(a + 2) % 3] - x[(a + 1) % 3]];
    return [
      [dx, 0, dy],
      [0, dy, dx],
    ];
  });
  return Float64Array.from({ length: 36 }, (_, k) =>
    D.reduce(
      (sum, d, m) =>
        sum + (d * strains[Math.floor(k / 6)][Math.floor(m / 3)] * strains[k % 6][m % 3]) / twiceArea ** 2,
      0,
    ),
  );
}

describe('setTriangles', () => {
  it.each([
    [1, 4],
    [2, 1],
    [2, 44],
  ])('with %i components on %i² squares matches explicit cell matrices', (components, n) => {
    const random = createRandom(n);
    const mesh = createTriangleMesh(n, random);
    const [specialised, reference] = [0, 1].map(() => new DirectSolver(mesh, components));
    const size = components * mesh.nodeCount;
    const fixed = new Uint8Array(size).fill(1, 0, components * (n + 1));
    const kinds = Array.from({ length: 7 }, () => createRandomCell(3, random));
    const kindOf = Array.from({ length: 2 * n * n }, (_, cell) => cell % 7);
    const getMatrix = (cell: number) =>
      components === 1 ? kinds[kindOf[cell]] : computeElasticCell(mesh, cell, kinds[kindOf[cell]]);
    const setReferenceCell = (cell: number) => reference.setCell(cell, getMatrix(cell));
    const expectSameSolution = () => {
      const [b, guess] = [0, 1].map(() => createRandomVector(size, random));
      const [actual, expected] = [specialised, reference].map((solver) => {
        const [x, product] = [guess.slice(), guess.slice()];
        solver.setFixed(fixed);
        solver.multiply(guess, product);
        expect(solver.solve(b, x, TIGHT_TOLERANCE).status).toBe('converged');
        return { x, product };
      });
      for (const key of ['x', 'product'])
        expect(getMaxDifference(actual[key], expected[key])).toBeLessThan(1e-9 * getMaxNorm(expected[key]));
    };
    kindOf.forEach((_, cell) => setReferenceCell(cell));
    for (const cell of [0, n * n]) {
      kindOf[cell] = 6 - kindOf[cell];
      setReferenceCell(cell);
      specialised.setTriangles(Float64Array.from(kindOf.flatMap((kind) => getLowerTriangle(kinds[kind]))));
      expectSameSolution();
    }
    const factors = Float64Array.from(kindOf, (_, cell) => (cell % 50 === 1 ? 1e-3 : 1 + 0.01 * random()));
    specialised.setTriangleFactors(factors);
    reference.setScaledCells(factors, getMatrix);
    expectSameSolution();
  });

  it('adds masses to the matrices, and removes them', () => {
    const random = createRandom(3);
    const mesh = createTriangleMesh(12, random);
    const [specialised, reference] = [0, 1].map(() => new DirectSolver(mesh, 1));
    const matrices = Array.from({ length: 288 }, () => createRandomCell(3, random));
    specialised.setTriangles(Float64Array.from(matrices.flatMap(getLowerTriangle)));
    const b = createRandomVector(mesh.nodeCount, random);
    for (const most of [5, 5.01, 1e6, 0]) {
      const masses = Float64Array.from(matrices, (_, cell) => (most * (cell % 5)) / 4);
      specialised.setTriangleMasses(masses);
      matrices.forEach((matrix, cell) =>
        reference.setCell(
          cell,
          matrix.map((value, k) => value + (masses[cell] * (k % 4 === 0 ? 2 : 1)) / 12),
        ),
      );
      const [actual, expected] = [specialised, reference].map((solver) => {
        const x = new Float64Array(b.length);
        expect(solver.solve(b, x, TIGHT_TOLERANCE).status).toBe('converged');
        return x;
      });
      expect(getMaxDifference(actual, expected)).toBeLessThan(1e-9 * getMaxNorm(expected));
    }
  });

  it('reports invalid arguments', () => {
    const solver = new DirectSolver(createTriangleMesh(1, createRandom(1)), 2);
    expect(() => solver.setTriangles(new Float64Array(6))).toThrow('expected 12');
    expect(() => solver.setTriangleMasses(new Float64Array(2))).toThrow('require 1 component');
    expect(() => solver.setCell(0, new Float64Array(36))).toThrow('either setTriangles');
    expect(() => new DirectSolver(createGrid([1, 1]), 2).setTriangles(new Float64Array(6))).toThrow(
      'not a triangle',
    );
    expect(() => new DirectSolver(createGrid([1, 1, 1]), 3).setTriangles(new Float64Array(6))).toThrow(
      'dimension 2',
    );
  });
});

describe('results are bitwise independent of the thread count', () => {
  const solved = (solver: DirectSolver, size: number, update: (round: number) => void) => {
    solver.setFixed(new Uint8Array(size).fill(1, 0, 150));
    return [0, 1, 2].map((round) => {
      update(round);
      const x = new Float64Array(size);
      expect(solver.solve(createRandomVector(size, createRandom(round)), x, TIGHT_TOLERANCE).status).toBe(
        'converged',
      );
      solver['heap'].startWorkers();
      // Workers take some tens of milliseconds to start.
      if (round === 0 && solver['heap'].hasWorkers)
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      return Buffer.from(x.buffer).toString('base64');
    });
  };
  const expectBitwiseEqual = (mesh, components: number, update) => {
    const [serial, parallel] = [1, 3].map((threads) => new DirectSolver(mesh, components, threads));
    const digits = [serial, parallel].map((solver) =>
      solved(solver, components * mesh.nodeCount, (round) => update(solver, round)).join(),
    );
    expect([serial, parallel].map((solver) => solver['heap'].hasWorkers)).toEqual([false, true]);
    expect(digits[0] === digits[1]).toBe(true);
  };

  it('on triangles', () => {
    const mesh = createTriangleMesh(44, createRandom(1));
    expectBitwiseEqual(mesh, 2, (solver, round) => {
      const moduli = [3, 1, 3, 0, 0, 1];
      const scale = (k: number) =>
        round > 0 && (round === 1 || k < 60) ? 2 + round + Math.sin(Math.floor(k / 6)) : 1;
      solver.setTriangles(Float64Array.from({ length: 12 * 44 * 44 }, (_, k) => scale(k) * moduli[k % 6]));
    });
  });

  it('on hexahedra', () => {
    const mesh = createGrid([7, 7, 9]);
    const matrix = createTrussCell(mesh, 0, 1);
    expectBitwiseEqual(mesh, 3, (solver, round) => {
      for (let cell = 0; cell < (round < 2 ? 7 * 7 * 9 : 9); cell++)
        solver.setCell(
          cell,
          matrix.map((value) => (1 + round * (cell % 3)) * value),
        );
    });
  });
});
