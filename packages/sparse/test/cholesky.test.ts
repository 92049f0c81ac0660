import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DirectSolver } from '../src/cholesky/direct-solver.js';
import { CapacityError } from '../src/heap.js';
import {
  getMaxDifference,
  createGrid,
  getMaxNorm,
  createMesh,
  createRandomCell,
  createRandomVector,
  createRandom,
  System,
  TIGHT_TOLERANCE,
  createTrussCell,
} from './cholesky-helpers.js';

/** Cells of 1 to 8 nearby nodes, with repeated nodes, unused nodes and disconnected pieces. */
function createRandomSystem(random: () => number, components: number) {
  const below = (n: number) => Math.floor(n * random());
  const count = 1 + below(500 / components);
  const dimension = 2 + below(2);
  const reach = 1 + below(30);
  const points = Array.from({ length: count }, (_, v) => [v / reach, random(), random()].slice(0, dimension));
  const cells = Array.from({ length: below(2 * count) }, () => {
    const first = below(count);
    return Array.from({ length: 1 + below(8) }, () => (first + below(reach)) % count);
  });
  const share = random() ** 2;
  return new System(createMesh(points, cells), components, (_, side) =>
    createRandomCell(side, random),
  ).setFixed(() => random() < share);
}

async function forRandomSystems(numRuns: number, check: (system: System, random: () => number) => void) {
  const property = fc.property(
    fc.noShrink(fc.integer()),
    fc.integer({ min: 1, max: 4 }),
    (seed, components) => {
      const random = createRandom(seed);
      check(createRandomSystem(random, components), random);
    },
  );
  await fc.assert(property, { seed: 1, numRuns });
}

function expectDenseSolution(system: System, random: () => number) {
  const b = system.multiply(createRandomVector(system.size, random));
  const x = createRandomVector(system.size, random);
  const expected = system.solveDense(b, x);
  const result = system.solver.solve(b, x, TIGHT_TOLERANCE);
  expect(result.status).toBe('converged');
  expect(getMaxDifference(x, expected)).toBeLessThan(1e-10);
  return result;
}

function createPlate(n: number) {
  const mesh = createGrid([n, n]);
  return new System(mesh, 2, (cell) => createTrussCell(mesh, cell, 1)).setFixed((i) => i < 2 * (n + 1));
}

describe('solve', () => {
  it('matches a dense solve in one iteration', async () => {
    await forRandomSystems(40, (system, random) => {
      expect(expectDenseSolution(system, random).iterations).toBeLessThanOrEqual(1);
    });
  });

  it('applies changes of cells and of fixed unknowns', async () => {
    await forRandomSystems(12, (system, random) => {
      for (let round = 0; round < 5; round++) {
        expectDenseSolution(system, random);
        system.cells.forEach((_, cell) =>
          system.scaleCell(cell, random() < 0.01 ? round % 3 : 1 + 1e-7 * random()),
        );
        if (round % 2) system.setFixed((i) => (system.fixed[i] === 1) !== random() < 0.01);
      }
    });
  });

  it('applies setScaledCells', async () => {
    await forRandomSystems(6, (system, random) => {
      const base = [...system.cells];
      const factors = new Float64Array(base.length).fill(1);
      for (let round = 0; round < 4; round++) {
        base.forEach((matrix, cell) => {
          if (random() < 0.3) factors[cell] = random() < 0.05 ? 1e-3 : 1 + 0.1 * random();
          system.cells[cell] = matrix.map((value) => factors[cell] * value);
        });
        system.solver.setScaledCells(factors, (cell) => base[cell]);
        expectDenseSolution(system, random);
      }
    });
  });

  it('reports the energy norm of the error, and stops at either tolerance', () => {
    const system = createPlate(30);
    const random = createRandom(2);
    const exact = createRandomVector(system.size, random).map((value, i) => (system.fixed[i] ? 0 : value));
    const errorOf = (x: Float64Array) => {
      const error = x.map((value, i) => value - exact[i]);
      return Math.sqrt(system.multiply(error).reduce((sum, force, i) => sum + force * error[i], 0));
    };
    const zero = new Float64Array(system.size);
    expect(
      system.solver.solve(system.multiply(exact), zero.slice(), TIGHT_TOLERANCE).initialResidual,
    ).toBeCloseTo(errorOf(zero), 9);
    for (const tolerance of [
      { relative: 1e-3, absolute: 0 },
      { relative: 0, absolute: 1e-2 },
    ]) {
      system.cells.forEach((_, cell) => system.scaleCell(cell, cell === 400 ? 1e-6 : 1 + 0.02 * random()));
      const x = zero.slice();
      const {
        iterations,
        initialResidual: initial,
        residual,
      } = system.solver.solve(system.multiply(exact), x, tolerance);
      expect(iterations).toBeGreaterThan(1); // the stale factor served
      expect(residual).toBeLessThanOrEqual(Math.max(tolerance.relative * initial, tolerance.absolute));
      expect(errorOf(x) / residual).toBeCloseTo(1, 1);
    }
  });

  it('gives the exact product and the requested reduction after an inexact solve, which only predicts its residual', () => {
    const system = createPlate(12);
    const random = createRandom(5);
    const { solver, size } = system;
    const [b, x] = [createRandomVector(size, random), new Float64Array(size)];
    const [cached, fresh] = [new Float64Array(size), new Float64Array(size)];
    for (let round = 0; round < 12; round++) {
      system.cells.forEach((_, cell) => system.scaleCell(cell, 1 - 0.02 * random()));
      const { initialResidual: initial } = solver.solve(b, x, { relative: 0.02, absolute: 0 });
      solver.multiply(x, cached);
      solver.resetHistory();
      solver.multiply(x, fresh);
      expect(getMaxDifference(cached, fresh)).toBeLessThan(1e-11 * getMaxNorm(fresh));
      expect(solver.solve(b, x.slice(), TIGHT_TOLERANCE).initialResidual).toBeLessThan(0.02 * initial);
    }
  });

  it('recovers when a small change of the cells is a large change of the matrix', () => {
    const system = createPlate(12);
    const random = createRandom(3);
    system.setFixed(() => false);
    const addSprings = (stiffness: number) =>
      system.cells.forEach((_, cell) =>
        system.setCell(
          cell,
          createTrussCell(system.mesh, cell, 1e-9).map(
            (value, at) => value + (at % 9 ? 0 : at % 2 ? 1 : stiffness * random() ** 4),
          ),
        ),
      );
    addSprings(1e-8);
    system.solver.solve(new Float64Array(system.size), new Float64Array(system.size), TIGHT_TOLERANCE);
    addSprings(1e-3);
    expect(expectDenseSolution(system, random).iterations).toBeGreaterThan(4);
  });

  it('fails on non-finite values, and converges once they are replaced', () => {
    const system = createPlate(6);
    const good = system.cells[7];
    system.scaleCell(7, NaN);
    const x = new Float64Array(system.size).fill(1);
    expect(system.solver.solve(x.slice(), x, TIGHT_TOLERANCE).status).toBe('singular');
    expect(x.every((value) => value === 1)).toBe(true);
    system.setCell(7, good);
    expectDenseSolution(system, createRandom(4));
  });

  it('accepts an empty mesh', () => {
    const none = new Float64Array(0);
    expect(new DirectSolver(createMesh([], []), 2).solve(none, none, TIGHT_TOLERANCE).status).toBe(
      'converged',
    );
  });
});

describe('multiply', () => {
  it('sums the cell matrices, in fixed rows too', async () => {
    await forRandomSystems(20, (system, random) => {
      const x = createRandomVector(system.size, random);
      const y = new Float64Array(system.size).fill(7);
      system.solver.multiply(x, y);
      expect(getMaxDifference(y, system.multiply(x))).toBeLessThan(1e-12);
    });
  });

  it('takes cell matrices from one long, reused buffer', () => {
    const system = createPlate(3);
    const solver = new DirectSolver(system.mesh, 2);
    const buffer = new Float64Array(100).fill(NaN);
    system.cells.forEach((_, cell) => {
      system.scaleCell(cell, cell);
      buffer.set(system.cells[cell]);
      solver.setCell(cell, buffer);
    });
    const x = createRandomVector(system.size, createRandom(5));
    const y = x.slice();
    solver.multiply(x, y);
    expect(getMaxDifference(y, system.multiply(x))).toBeLessThan(1e-12);
  });

  it('is independent of replaced cell matrices', () => {
    const system = createPlate(4);
    const x = createRandomVector(system.size, createRandom(5));
    const y = x.slice();
    for (const factor of [1e9, 1 / 3, 0]) {
      system.cells.forEach((_, cell) => system.scaleCell(cell, factor));
      system.solver.multiply(x, y);
    }
    expect(getMaxNorm(y)).toBe(0);
  });
});

describe('a partial factorisation', () => {
  it('is bitwise equal to a full one', () => {
    const system = createPlate(40);
    const random = createRandom(6);
    const b = createRandomVector(system.size, random);
    const solveExactly = ({ solver }: System) => {
      const x = new Float64Array(system.size);
      solver.resetHistory();
      solver.solve(b, x, TIGHT_TOLERANCE);
      return x;
    };
    for (let round = 0; round < 4; round++) {
      const before = solveExactly(system);
      for (let i = 0; i < 3; i++) system.scaleCell(Math.floor(system.cells.length * random()), i / 3);
      if (round % 2) system.setFixed((i) => i < 82 || i === 500 * round);
      const after = solveExactly(system);
      expect(after).not.toEqual(before);
      expect(after).toEqual(solveExactly(system.clone()));
    }
  });
});

describe('invalid input', () => {
  it('is named in the error', () => {
    const { solver, mesh } = createPlate(2);
    expect(() => solver.setCell(4, new Float64Array(64))).toThrow('cell index is 4;');
    expect(() => solver.setCell(0, new Float64Array(36))).toThrow('8 × 8');
    expect(() => solver.setFixed(new Uint8Array(9))).toThrow('expected 18');
    expect(() => new DirectSolver(mesh, 0)).toThrow('components');
    expect(() => new DirectSolver(createMesh([[0, 0]], [[0, 1]]), 1)).toThrow('has node 1');
  });

  it('that exceeds the address space has a cost estimate, and throws a CapacityError', () => {
    const solver = new DirectSolver(createGrid([20, 20, 20]), 24);
    expect(solver.cost.bytes).toBeGreaterThan(2 ** 32);
    const x = new Float64Array(24 * 21 ** 3);
    expect(() => solver.solve(x, x, TIGHT_TOLERANCE)).toThrow(CapacityError);
  });
});
