import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AggregationSolver, DirectSolver, type Connectivity } from '../src/index.js';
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

const TOLERANCE = { relative: 1e-9, absolute: 0 };

const listCells = (mesh: Connectivity) =>
  Array.from({ length: mesh.cellStart.length - 1 }, (_, cell) => cell);
const getCoordinates = (mesh: Connectivity, node: number) => [
  ...mesh.coordinates.subarray(mesh.dimension * node, mesh.dimension * (node + 1)),
];

/** A jittered lattice of bars, fixed at y = 0 and loaded non-uniformly at the top. */
function createSpecimen(counts: number[]) {
  const random = createRandom(7);
  const mesh = createGrid(counts, (point) => point.map((x) => x + 0.3 * random()));
  const { dimension } = mesh;
  const intact = listCells(mesh).map((cell) => createTrussCell(mesh, cell, 1));
  const position = (cell: number) => getCoordinates(mesh, getCellNodes(mesh, cell)[0]).map(Math.floor);
  const b = new Float64Array(dimension * mesh.nodeCount);
  const height = (i: number) => Math.floor(getCoordinates(mesh, Math.floor(i / dimension))[1]);
  const fixed = Uint8Array.from(b, (_, i) => +(height(i) === 0 || height(i) === counts[1]));
  const guess = b.map((_, i) => (height(i) === counts[1] ? 1 + Math.sin(i / b.length) : 0));
  const set = <Solver extends AggregationSolver | DirectSolver>(
    solver: Solver,
    stiffness: (position: number[]) => number,
  ) => {
    intact.forEach((matrix, cell) => {
      const factor = stiffness(position(cell));
      solver.setCell(
        cell,
        matrix.map((value) => factor * value),
      );
    });
    solver.setFixed(fixed);
    return solver;
  };
  const solve = (solver: AggregationSolver | DirectSolver, load = b) => {
    const x = guess.slice();
    return { x, ...solver.solve(load, x, TOLERANCE) };
  };
  const createSolver = (stiffness: (position: number[]) => number) =>
    set(new AggregationSolver(mesh, dimension), stiffness);
  const exact = (stiffness: (position: number[]) => number) =>
    solve(set(new DirectSolver(mesh, dimension), stiffness)).x;
  return { mesh, b, fixed, set, solve, createSolver, exact };
}

const createCrack = (row: number, length: number, residualStiffness: number) => (position: number[]) =>
  position[1] === row && position[0] < length ? residualStiffness : 1;

describe('AggregationSolver', () => {
  it('matches the direct solver in products, solutions and inverse entries', async () => {
    const counts = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 3 });
    const property = fc.property(
      counts,
      fc.integer({ min: 1, max: 3 }),
      fc.nat(),
      (cells, components, seed) => {
        const random = createRandom(seed);
        const mesh = createGrid(cells);
        const size = components * mesh.nodeCount;
        const solvers = [new AggregationSolver(mesh, components), new DirectSolver(mesh, components)];
        for (let round = 0; round < 2; round++) {
          for (const cell of listCells(mesh)) {
            if (random() < 0.2) continue;
            const side = components * getCellNodes(mesh, cell).length;
            const lower = createRandomCell(side, random).map((value, k) =>
              k % side > k / side ? NaN : value,
            );
            for (const solver of solvers) solver.setCell(cell, lower);
          }
          const guess = createRandomVector(size, random);
          const fixed = Uint8Array.from(guess, () => +(random() < 0.2));
          const target = createRandomVector(size, random);
          const [found, expected] = solvers.map((solver) => {
            const [b, x] = [new Float64Array(size), guess.slice()];
            solver.setFixed(fixed);
            solver.multiply(target, b);
            expect(solver.solve(b, x, TIGHT_TOLERANCE).status).toBe('converged');
            return [b, x];
          });
          found.forEach((values, k) => expect(getMaxDifference(values, expected[k])).toBeLessThan(1e-8));
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it.each([
    [
      [16, 16],
      [64, 64],
    ],
    [
      [6, 6, 6],
      [12, 12, 12],
    ],
  ])('has a bounded iteration count on %j and %j cells, for any crack length', (...meshes) => {
    for (const counts of meshes) {
      const { createSolver, solve } = createSpecimen(counts);
      const [n] = counts;
      for (const stiffness of [
        createCrack(0, 0, 1),
        createCrack(n / 2, n / 2, 0),
        createCrack(n / 2, n - 1, 1e-12),
      ]) {
        const { status, iterations } = solve(createSolver(stiffness));
        expect(status).toBe('converged');
        expect(iterations).toBeLessThan(20);
      }
    }
  });

  it('bends a slender beam, which needs the rotations', () => {
    const { createSolver, solve, exact } = createSpecimen([2, 120, 2]);
    const { x, iterations } = solve(createSolver(() => 1));
    expect(iterations).toBeLessThan(25);
    expect(
      getMaxDifference(
        x,
        exact(() => 1),
      ),
    ).toBeLessThan(1e-6);
  });

  it('has a bounded iteration count on scalar problems of increasing size', () => {
    for (const counts of [
      [30, 30],
      [150, 150],
      [20, 20, 20],
    ]) {
      const mesh = createGrid(counts);
      const side = 2 ** counts.length;
      const laplacian = new Float64Array(side * side).map((_, k) => (k % (side + 1) ? -1 : side - 1));
      const solver = new AggregationSolver(mesh, 1);
      for (const cell of listCells(mesh)) solver.setCell(cell, laplacian);
      // Nothing is fixed, so the solution is unique up to a constant.
      const target = createRandomVector(mesh.nodeCount, createRandom(3));
      const [b, x] = [target.slice(), new Float64Array(mesh.nodeCount)];
      solver.multiply(target, b);
      expect(solver.solve(b, x, TOLERANCE).iterations).toBeLessThan(15);
      expect(
        getMaxDifference(
          x.map((value) => value - x[0] + target[0]),
          target,
        ),
      ).toBeLessThan(1e-6);
    }
  });

  it.each([[[40, 40]], [[10, 10, 10]]])(
    'converges on %j cells with unconstrained pieces, unless they are loaded',
    (counts) => {
      const { mesh, b, fixed, createSolver, solve } = createSpecimen(counts);
      const [n] = counts;
      for (const residualStiffness of [0, 1e-12]) {
        // A slab between two cracks, cut once more. One crack is thick enough to have nodes of its own.
        const solver = createSolver(([x, y]) =>
          y < 2 || y > n - 2 || (y > 3 && y < n - 2 && x !== 2) ? 1 : residualStiffness,
        );
        const balanced = b.slice();
        solver.multiply(createRandomVector(b.length, createRandom(2)), balanced);
        const { x, status, iterations } = solve(solver, balanced);
        expect(status).toBe('converged');
        expect(iterations).toBeLessThan(25);
        const product = b.slice();
        solver.multiply(x, product);
        expect(getMaxNorm(product.map((value, i) => (fixed[i] ? 0 : value - balanced[i])))).toBeLessThan(
          1e-6,
        );
        if (residualStiffness > 0) continue;
        for (const row of [3, 6]) {
          const load = b.slice();
          load[mesh.dimension * (row * (n + 1) + 5)] = 1;
          expect(solve(solver, load).status).toBe('not-converged');
        }
      }
    },
  );

  it('reuses stale coarse levels for a growing crack, and rebuilds them after resetHistory', () => {
    const { set, solve, createSolver, exact } = createSpecimen([40, 40]);
    const solver = createSolver(() => 1);
    for (const length of [0, 1, 2, 12, 13, 30, 39, 40]) {
      const { x, status } = solve(set(solver, createCrack(20, length, 1e-12)));
      expect(status).toBe('converged');
      expect(getMaxDifference(x, exact(createCrack(20, length, 1e-12)))).toBeLessThan(1e-6);
    }
    const similar = createCrack(20, 25, 0.9);
    const old = createSolver(() => 1);
    solve(old);
    const expected = solve(createSolver(similar));
    const reused = solve(set(old, similar));
    expect(reused.x).not.toEqual(expected.x);
    expect(reused.iterations).toBeLessThanOrEqual(expected.iterations + 1);
    for (const used of [old, set(solver, similar)]) {
      used.resetHistory();
      expect(solve(used)).toEqual(expected);
    }
  });

  it('leaves x unchanged for non-finite input, and then solves finite input', () => {
    const { b, set, solve, createSolver } = createSpecimen([12, 12]);
    const solver = createSolver(createCrack(5, 1, NaN));
    const [broken, unloaded] = [
      solve(solver),
      solve(
        createSolver(() => 1),
        b.map(() => Infinity),
      ),
    ];
    expect([broken.status, unloaded.status]).toEqual(['not-converged', 'not-converged']);
    expect(broken.x).toEqual(unloaded.x);
    set(solver, () => 1).resetHistory();
    expect(solve(solver)).toEqual(solve(createSolver(() => 1)));
  });

  it('reports invalid arguments', () => {
    const mesh = createMesh(
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      [[0, 1, 2]],
    );
    const solver = new AggregationSolver(mesh, 2);
    expect(() => new AggregationSolver(mesh, 4)).toThrow('1, 2 or 3');
    expect(() => solver.setCell(1, new Float64Array(36))).toThrow('cell index is 1;');
    expect(() => solver.setCell(0, new Float64Array(35))).toThrow('6 × 6');
    expect(() => solver.setFixed(new Uint8Array(5))).toThrow('fixed.length is 5; expected 6');
  });
});
