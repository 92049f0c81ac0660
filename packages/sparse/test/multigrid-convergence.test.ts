import { describe, expect, test } from 'vitest';
import {
  sampleAtNodes,
  sampleAtPoints,
  type Box,
  dot,
  createElasticSystem,
  createElasticityMatrix,
  createSolver,
  solveManufactured,
  createScalarMatrix,
  type System,
  createUnitBox,
} from './grid-problems.js';

/** Smooth, except for a jump across part of y = 1/2. */
const field = ([x, y, z = 0]: number[], c: number) =>
  Math.sin(3 * x + c) * Math.cos(2 * y - c) +
  z * z +
  Math.sign(y - 0.5) * Math.max(0, 0.25 - Math.abs(x - 0.4));

const clampSystem = (system: System): System => ({
  ...system,
  fixed: sampleAtNodes(system.box, system.components, ([, y]) => Number(y === 0)),
});

/** The middle row of cells is empty where `cut` returns true. */
const createErodedSystem = (box: Box, cut: (x: number[]) => boolean) =>
  createElasticSystem(box, 1, (x) =>
    Number(!(Math.floor(x[1] / box.spacing[1]) === box.cells[1] >> 1 && cut(x))),
  );

function createSmearedSystem(box: Box, width: number, slope: number): System {
  const distance = ([x, y]: number[]) =>
    Math.hypot(Math.max(0, x - 0.5), Math.max(0, Math.abs(y - 0.5 - slope * x) - 0.7 * box.spacing[0]));
  const c = (x: number[]) => (1 - Math.exp(-distance(x) / width)) ** 2 + 1e-9;
  return clampSystem({
    ...createElasticSystem(box, 3, c),
    isCracked: sampleAtPoints(box, 1, (x) => Number(c(x) < 0.1)),
  });
}

function createPhaseFieldSystem(box: Box, mass: number, isFixed: (x: number[]) => boolean): System {
  const terms = [
    { matrix: createScalarMatrix(2, mass, 0), order: 2 as const },
    { matrix: createScalarMatrix(2, 0, 1), order: 1 as const },
  ];
  const coefficients = [sampleAtPoints(box, 2, ([x, y]) => 1 + 50 * x * y), sampleAtPoints(box, 1, () => 1)];
  return { box, components: 1, terms, coefficients, fixed: sampleAtNodes(box, 1, (x) => Number(isFixed(x))) };
}

function expectBoundedIterations(systems: System[], maxIterations: number) {
  const counts = systems.map((system) => {
    const { status, iterations, error } = solveManufactured(system, field);
    expect(status).toBe('converged');
    expect(error).toBeLessThan(5e-8);
    return iterations;
  });
  expect(Math.max(...counts)).toBeLessThanOrEqual(maxIterations);
  expect(counts.at(-1)).toBeLessThanOrEqual(Math.max(...counts.slice(0, -1)) + 2);
}

describe('iterations to 1e-8 do not grow with the mesh', () => {
  test.each<[string, number, (box: Box) => System]>([
    [
      'a centre crack, held by tractions alone',
      15,
      (box) => createErodedSystem(box, ([x]) => Math.abs(x - 0.5) < 0.2),
    ],
    ['an edge crack half across', 15, (box) => clampSystem(createErodedSystem(box, ([x]) => x < 0.5))],
    ['a piece cut off', 12, (box) => clampSystem(createErodedSystem(box, () => true))],
    [
      'a slanted crack',
      16,
      (box) =>
        createElasticSystem(box, 1, ([x, y]) =>
          Number(x > 0.6 || Math.abs(y - 0.3 - 0.6 * x) > 0.85 * box.spacing[0]),
        ),
    ],
    ['a smeared crack of fixed width', 20, (box) => createSmearedSystem(box, 0.03, 0)],
    [
      'a slanted smeared crack four cells wide',
      20,
      (box) => createSmearedSystem(box, 4 * box.spacing[0], 0.5),
    ],
    [
      'unequal spacing',
      12,
      ({ cells: [n] }) => createElasticSystem({ cells: [n >> 2, n], spacing: [5 / n, 1 / n] }, 1, () => 1),
    ],
    ['diffusion', 10, (box) => createPhaseFieldSystem(box, 1e-3, ([x, y]) => y === 0 && x < 0.3)],
    ['mass', 10, (box) => createPhaseFieldSystem(box, 1e9, () => false)],
    [
      'most nodes fixed',
      10,
      (box) => createPhaseFieldSystem(box, 100, ([x, y]) => Math.hypot(x - 0.5, y - 0.5) > 0.2),
    ],
  ])('%s', (_, maxIterations, create) => {
    expectBoundedIterations(
      [32, 67, 200].map((n) => create(createUnitBox(n, n))),
      maxIterations,
    );
  });

  test('a penny-shaped crack', () => {
    const penny = ([x, , z]: number[]) => Math.hypot(x - 0.5, z - 0.5) < 0.3;
    expectBoundedIterations(
      [11, 20, 40].map((n) => createErodedSystem(createUnitBox(n, n, n), penny)),
      18,
    );
  });
});

test.each([[[1000, 1]], [[1500, 7]], [[300, 3, 2]]])(
  'a cantilever of %j cells bends as beam theory says',
  (cells) => {
    const [length, depth, width = 1] = cells;
    const box = { cells, spacing: cells.map(() => 1) };
    const { components, coefficients } = createElasticSystem(box, 1, () => 1);
    const terms = [{ matrix: createElasticityMatrix(components, 0, 0.5), order: 1 as const }];
    const fixed = sampleAtNodes(box, components, ([x]) => Number(x === 0));
    const b = sampleAtNodes(box, components, ([x, y], c) => Number(x === length && y === 0 && c === 1));
    const x = new Float64Array(b.length);
    const result = createSolver({ box, components, terms, coefficients, fixed }).solver.solve(b, x, {
      relative: 1e-8,
      absolute: 0,
    });
    expect(result.status).toBe('converged');
    expect(result.iterations).toBeLessThan(15);
    // With E = 1 and ν = 0, the parasitic shear of square cells adds 1 / (2 depth²) to the bending stiffness.
    const compliance = (4 * length ** 3) / (width * depth ** 3) / (1 + 0.5 / depth ** 2);
    const force = b.reduce((sum, value) => sum + value);
    expect(dot(b, x) / force ** 2 / compliance).toBeCloseTo(1, 3);
  },
);

describe('an unbalanced load does not converge', () => {
  const box = createUnitBox(45, 40);
  test.each<[string, System, (x: number[], c: number) => number]>([
    ['a force on a free body', createElasticSystem(box, 1, () => 1), (_, c) => c],
    ['a couple on a free body', createElasticSystem(box, 1, () => 1), ([x], c) => c * (x - 0.5)],
    [
      'a force on a piece cut off',
      clampSystem(createErodedSystem(box, () => true)),
      ([, y], c) => c * Number(y > 0.8),
    ],
    ['a force on one cell', createElasticSystem(createUnitBox(1, 1, 1), 1, () => 1), () => 1],
    ['a load that is not a number', clampSystem(createElasticSystem(box, 1, () => 1)), () => NaN],
  ])('%s', (_, system, load) => {
    const { solver, size, multiply } = createSolver(system);
    const x = new Float64Array(size);
    const result = solver.solve(sampleAtNodes(system.box, system.components, load), x, {
      relative: 0.03,
      absolute: 0,
    });
    expect(result.status).toBe('not-converged');
    expect(result.residual).not.toBeNaN();
    expect(x.every(Number.isFinite)).toBe(true);
    const balanced = multiply(sampleAtNodes(system.box, system.components, field));
    expect(solver.solve(balanced, x.fill(0), { relative: 1e-8, absolute: 0 }).status).toBe('converged');
  });
});

test('results are independent of the units', () => {
  const system = createErodedSystem(createUnitBox(41, 41), ([x]) => x < 0.5);
  const { iterations } = solveManufactured(system, field);
  for (const unit of [1e-30, 1e30]) {
    const box = { cells: system.box.cells, spacing: system.box.spacing.map((h) => h * unit) };
    const coefficients = [system.coefficients[0].map((c) => c * unit ** 2)];
    const result = solveManufactured(
      { ...system, box, coefficients },
      (x, c) =>
        field(
          x.map((v) => v / unit),
          c,
        ) /
        unit ** 2,
    );
    expect(result).toMatchObject({ status: 'converged', iterations });
    expect(result.error).toBeLessThan(5e-8);
  }
});

test('a solve is independent of earlier updates, and the estimate is the energy norm', () => {
  const box = createUnitBox(50, 50);
  const system = clampSystem(createErodedSystem(box, ([x]) => x < 0.3));
  const fresh = createSolver(system);
  const b = fresh.multiply(sampleAtNodes(box, 2, field));
  const stop = { relative: 1e-9, absolute: 0 };
  const [expected, x] = [0, 1].map(() => new Float64Array(b.length));
  const result = fresh.solver.solve(b, expected, stop);
  expect(result.initialResidual / Math.sqrt(dot(b, expected))).toBeGreaterThan(0.7);
  expect(result.initialResidual / Math.sqrt(dot(b, expected))).toBeLessThan(1.1);

  const { solver } = createSolver(createErodedSystem(box, ([x]) => x > 0.2));
  solver.solve(b, x, stop);
  solver.update(system.coefficients, Uint8Array.from(system.fixed!));
  expect(solver.solve(b, x.fill(0), stop)).toEqual(result);
  expect(x).toEqual(expected);
  expect(solver.solve(b, x, { relative: 0, absolute: 2 * result.residual })).toMatchObject({
    status: 'converged',
    iterations: 0,
  });
});
