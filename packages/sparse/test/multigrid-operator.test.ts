import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findCracks } from '../src/multigrid/cracks.js';
import { createCycle } from '../src/multigrid/cycle.js';
import { Grid } from '../src/multigrid/grid.js';
import { GridSolver } from '../src/multigrid/grid-solver.js';
import { createHeap } from '../src/multigrid/kernels.js';
import { allocateField, Level } from '../src/multigrid/level.js';
import { Term } from '../src/multigrid/term.js';
import {
  sampleAtNodes,
  sampleAtPoints,
  dot,
  createElasticityMatrix,
  createRandom,
  createSolver,
  createScalarMatrix,
  type System,
} from './grid-problems.js';
import { assemble, computeDensity } from './grid-reference.js';

const counts = (...most: number[]) => fc.tuple(...most.map((max) => fc.integer({ min: 1, max })));

/** Any shape, with two terms whose M = G Gᵀ couples everything, and with empty cells, fixed unknowns and hints. */
const systems = fc
  .record({
    cells: fc.oneof(counts(14, 14), counts(140, 2), counts(2, 70), counts(5, 5, 5)),
    components: fc.integer({ min: 1, max: 3 }),
    orders: fc.array(fc.constantFrom(1, 2, 3), { minLength: 1, maxLength: 2 }),
    empty: fc.constantFrom(0, 0.1, 0.5),
    held: fc.constantFrom(0, 0.1, 0.9),
    seed: fc.nat(),
  })
  .map(({ cells, components, orders, empty, held, seed }) => {
    const random = createRandom(seed);
    const box = { cells, spacing: cells.map(() => 0.2 + random()) };
    const width = components * (1 + cells.length);
    const terms = orders.map((order) => {
      const g = Array.from({ length: width }, () => new Float64Array(width).map(() => random() - 0.5));
      return { order, matrix: g.flatMap((u) => g.map((v) => dot(u, v))) };
    });
    const solid = sampleAtPoints(box, 1, () => Number(random() >= empty));
    const coefficients = orders.map((order) =>
      sampleAtPoints(box, order, () => 10 ** (2 * random())).map(
        (c, i) => c * solid[Math.floor(i / order ** cells.length)],
      ),
    );
    const fixed = sampleAtNodes(box, components, () => Number(random() < held));
    const isCracked = solid.map(() => Number(random() < empty));
    const system: System = { box, components, terms, coefficients, fixed, isCracked };
    return { system, vector: () => sampleAtNodes(box, components, () => random() - 0.5) };
  });

const subtract = (x: Float64Array, y: Float64Array) => x.map((value, i) => value - y[i]);

function expectClose(actual: Float64Array, expected: Float64Array) {
  const error = subtract(actual, expected);
  expect(dot(error, error)).toBeLessThanOrEqual(1e-26 * dot(expected, expected));
}

describe('against an assembled matrix', () => {
  test('products and densities agree', async () => {
    const property = fc.property(systems, ({ system, vector }) => {
      const { solver, multiply } = createSolver(system);
      const x = vector();
      expectClose(multiply(x), assemble(system).multiply(x));
      system.terms.forEach((term, t) => {
        const out = new Float64Array(system.coefficients[t].length);
        solver.computeDensity(t, x, out);
        expectClose(out, computeDensity(system, term, x));
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('solutions agree, and fixed or unsupported unknowns keep their values', async () => {
    const property = fc.property(systems, ({ system, vector }) => {
      const { rows, multiply } = assemble(system);
      const exact = vector();
      const kept = (i: number) => system.fixed![i] === 1 || rows[i][i] === 0;
      const x = vector().map((value, i) => (kept(i) ? exact[i] : value));
      const b = multiply(exact).map((value, i) => (kept(i) ? 1e3 : value));
      const energy = () => dot(subtract(x, exact), multiply(subtract(x, exact)));
      const before = energy();
      expect(createSolver(system).solver.solve(b, x, { relative: 1e-10, absolute: 0 }).status).toBe(
        'converged',
      );
      expect(energy()).toBeLessThanOrEqual(1e-18 * before);
      expect(x.filter((_, i) => kept(i))).toEqual(exact.filter((_, i) => kept(i)));
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });
});

test.each([[[37, 50]], [[13, 10, 11]]])(
  'the cycle on %j cells is symmetric and positive definite',
  (cells) => {
    const random = createRandom(3);
    const grid = new Grid(cells, [1, 0.6, 1.3].slice(0, cells.length));
    const heap = createHeap(grid, grid.dimension, 1);
    const matrix = [...createElasticityMatrix(grid.dimension)];
    const level = new Level(heap, grid, grid.dimension, [matrix], [allocateField(heap, grid)]);
    const c = new Float64Array(grid.cellCount).map(() => (random() < 0.25 ? 0 : 10 ** (-3 * random())));
    new Term(level, matrix, 1, level.fields[0]).setCoefficients(c);
    const fixed = heap.allocate(level.length);
    heap.viewBytes(fixed, level.length).set(new Uint8Array(level.length).map(() => Number(random() < 0.02)));
    level.prepareSmoother(fixed);
    const cycle = createCycle(
      level,
      findCracks(
        level,
        Uint8Array.from(c, (value) => Number(value < 0.01)),
      ),
    );
    const [r, z] = [level.allocateVector(), level.allocateVector()];
    const apply = (values: Float64Array) => {
      heap.viewFloats(r, level.length).set(values);
      cycle(z, r);
      return heap.viewFloats(z, level.length).slice();
    };
    const isFree = heap.viewFloats(level.inverse, level.length).map(Math.sign);
    const [u, v] = [0, 1].map(() => isFree.map((sign) => sign * (random() - 0.5)));
    expect(dot(u, apply(v)) / dot(v, apply(u))).toBeCloseTo(1, 10);

    // Power iteration finds the top of the spectrum of D⁻¹A, on which definiteness rests.
    let x = u;
    let growth = 0;
    for (let step = 0; step < 100; step++) {
      heap.viewFloats(z, level.length).set(x);
      heap.viewFloats(r, level.length).fill(0);
      level.relax(z, r, 1);
      const next = subtract(x, heap.viewFloats(z, level.length));
      growth = Math.sqrt(dot(next, next) / dot(x, x));
      x = next;
    }
    expect(growth).toBeGreaterThan(0.5);
    expect(growth).toBeLessThanOrEqual(1);
    for (const w of [u, v, x]) expect(dot(w, apply(w))).toBeGreaterThan(0);
  },
);

test('reports invalid arguments', () => {
  const box = { cells: [3, 2], spacing: [1, 1] };
  const terms = [{ matrix: createScalarMatrix(2, 1, 1), order: 1 as const }];
  const x = new Float64Array(12);
  expect(() => new GridSolver({ ...box, cells: [3, 0] }, 1, terms)).toThrow('[3, 0]');
  expect(() => new GridSolver({ ...box, spacing: [1, NaN] }, 1, terms)).toThrow('[1, NaN]');
  expect(() => new GridSolver(box, 2, terms)).toThrow('length is 9; expected 36');
  expect(() => new GridSolver(box, 1, [{ matrix: createScalarMatrix(2, 1, -1), order: 1 }])).toThrow(
    'semi-definite',
  );
  const solver = new GridSolver(box, 1, terms);
  expect(() => solver.multiply(x, x)).toThrow('update()');
  expect(() => solver.update([new Float64Array(5)], new Uint8Array(12))).toThrow('length is 5; expected 6');
  for (const bad of [-1, NaN, Infinity]) {
    const c = Float64Array.of(1, 1, 1, 1, bad, 1);
    expect(() => solver.update([c], new Uint8Array(12))).toThrow(`${bad} in the cell (1, 1)`);
  }
});
