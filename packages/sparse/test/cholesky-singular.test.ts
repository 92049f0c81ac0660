import { describe, expect, it } from 'vitest';
import {
  getMaxDifference,
  createGrid,
  getMaxNorm,
  createRandomVector,
  createRandom,
  System,
  TIGHT_TOLERANCE,
  createTrussCell,
} from './cholesky-helpers.js';

/** A plate of n × n uneven cells, fixed along y = 0. */
function createPlate(n: number, seed: number, stiffness: (i: number, j: number) => number) {
  const random = createRandom(seed);
  const mesh = createGrid([n, n], (point) =>
    point.map((value) => 0.37 * (value + (seed % 3) * 0.2 * random())),
  );
  const system = new System(mesh, 2, (cell) =>
    createTrussCell(mesh, cell, stiffness(cell % n, Math.floor(cell / n))),
  );
  return system.setFixed((i) => i < 2 * (n + 1));
}

/** Solves for the forces of a random motion, and counts the free unknowns that stay at their guess. */
function countDropped(system: System) {
  const random = createRandom(1);
  const b = system.multiply(createRandomVector(system.size, random));
  const guess = createRandomVector(system.size, random);
  const x = guess.slice();
  expect(system.solver.solve(b, x, TIGHT_TOLERANCE).status).toBe('converged');
  const free = (forces: Float64Array) => forces.map((value, i) => (system.fixed[i] ? 0 : value));
  expect(getMaxDifference(free(system.multiply(x)), free(b))).toBeLessThan(1e-10 * getMaxNorm(b));
  return x.filter((value, i) => !system.fixed[i] && value === guess[i]).length;
}

/** Applies a force at the far corner. */
function solveCornerLoad(system: System, force: number) {
  const b = new Float64Array(system.size).fill(force, -1);
  const x = new Float64Array(system.size);
  const { status } = system.solver.solve(b, x, TIGHT_TOLERANCE);
  expect(x.every(Number.isFinite)).toBe(true);
  return { status, x };
}

const SIZES = [4, 10, 16, 36];

describe.each([1e-30, 1, 2.1e11])('with stiffness %s', (unit) => {
  it('drops the three rigid motions of an unconstrained piece', () => {
    for (const n of SIZES) {
      const system = createPlate(n, n, (_, j) => (j === 1 ? 0 : unit));
      expect(countDropped(system)).toBe(3);
      expect(solveCornerLoad(system, unit).status).toBe('singular');
    }
  });

  it('drops the rotation about a hinge, and the nodes without stiffness', () => {
    for (const n of SIZES) {
      const system = createPlate(n, n + 1, (i, j) => (i < n / 2 === j < n / 2 ? unit : 0));
      expect(countDropped(system)).toBe(1 + n * n - n);
      expect(solveCornerLoad(system, unit).status).toBe('singular');
    }
  });
});

describe('a singular system', () => {
  it('is recognised where the last pivots lie in soft cells of a stiff piece', () => {
    for (const n of SIZES.slice(1)) {
      const soft = (i: number, j: number) => Math.abs(i - n / 2) < 2 && Math.abs(j - n / 2) < n / 2 - 1;
      const system = createPlate(n, n, (i, j) => (soft(i, j) ? 1e-9 : 1)).setFixed(() => false);
      expect(countDropped(system)).toBe(3);
    }
  });

  it('does not drop an unknown with a small component in the null mode', () => {
    for (const tilt of [1e-2, 1e-4, 1e-6, 1e-8]) {
      // One cell turns about its first node. Its last node, nearly above, hardly moves in y.
      const mesh = createGrid([1, 1], ([x, y]) => [x - y + tilt * y, x + y]);
      expect(
        countDropped(new System(mesh, 2, (cell) => createTrussCell(mesh, cell, 1)).setFixed((i) => i < 2)),
      ).toBe(1);
    }
  });

  it('has six rigid motions in 3D', () => {
    const mesh = createGrid([7, 6, 5], (point) => point.map((value) => 0.1 * value));
    expect(countDropped(new System(mesh, 3, (cell) => createTrussCell(mesh, cell, 1)))).toBe(6);
  });

  it('is reported for a load that also stretches a soft part very far', () => {
    const system = createPlate(16, 1, (i, j) => (j === 1 ? 0 : Math.min(i, j) === 13 ? 1e-10 : 1));
    const { status, x } = solveCornerLoad(system, 1);
    expect(getMaxNorm(x)).toBeGreaterThan(1e9);
    expect(status).toBe('singular');
  });

  it('may arise and vanish between solves', () => {
    const system = createPlate(20, 1, () => 1);
    for (const stiffness of [1, 0, 1]) {
      for (let cell = 200; cell < 220; cell++)
        system.setCell(cell, createTrussCell(system.mesh, cell, stiffness));
      expect(countDropped(system)).toBe(stiffness ? 0 : 3);
    }
  });

  it('is reported for a small load on a node without stiffness', () => {
    const system = createPlate(6, 1, (i, j) => +(i + j < 10));
    const last = system.size - 1;
    const b = system.multiply(createRandomVector(system.size, createRandom(1))).fill(1e-6, last);
    expect(system.solver.solve(b, new Float64Array(system.size), TIGHT_TOLERANCE).status).toBe('singular');
  });
});

describe('a contrast of 12 orders', () => {
  it('is not singular for a stiff piece attached by a soft layer', () => {
    const stretch = (soft: number) => {
      const { status, x } = solveCornerLoad(
        createPlate(10, 1, (_, j) => (j === 4 ? soft : 1)),
        soft,
      );
      expect(status).toBe('converged');
      return x[x.length - 1];
    };
    // Rounding in the stiff cells is 1e-4 of the soft ones.
    expect(stretch(1e-12) / stretch(1e-7)).toBeCloseTo(1, 1);
  });

  it('loses no precision in a soft piece attached to a stiff one', () => {
    const stretch = (soft: number) =>
      solveCornerLoad(
        createPlate(10, 1, (_, j) => (j > 4 ? soft : 1)),
        soft,
      ).x;
    expect(getMaxDifference(stretch(1e-40), stretch(1e-13))).toBeLessThan(1e-9);
  });
});
