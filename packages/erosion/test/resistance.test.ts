import { getCellCentre, gridMesh, Simulation } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { neighbourhoodCost, startErosion } from '../src/index.js';
import {
  cellsWhere,
  crack,
  load,
  material,
  moved,
  nodesWhere,
  pulled,
  ramp,
  run,
  square,
  triangles,
} from './bodies.js';
import { gripped, rectangle, slab } from './solids.js';

const { E, Gc } = material;
const n = 48;
const grid = square(n);
const notch = { cracks: [crack(0, 0.51, 0.5, 0.51)] };
const error = (value, exact) => Math.abs(value / exact - 1);

/** The force at which the first crack grows, which the first step along the path finds. */
function onset(problem, options = () => ({})) {
  return run(problem, [{ follow: 50 }], options).peak;
}

/** The default cost, with each cell's price multiplied by a function of its section. */
const weighted = (factor) => (body) => ({
  cost(epsilon) {
    const cost = neighbourhoodCost(body, { epsilon, widthCorrection: true });
    const energies = [0];
    const increase = (cell, section) => factor(section, cell) * cost.increase(cell, section);
    return {
      energy: () => energies.at(-1)!,
      increase,
      add: (cell, section) => (
        energies.push(energies.at(-1)! + increase(cell, section)),
        cost.add(cell, section)
      ),
      undo: () => (energies.pop(), cost.undo()),
    };
  },
});

/** In degrees, from the notch's tip to the eroded cell that is nearest to a distance from it. */
function chord(path, distance) {
  const range = ([x, y]) => Math.abs(Math.hypot(x - 0.5, y - 0.51) - distance);
  const [x, y] = path.reduce((best, point) => (range(point) < range(best) ? point : best));
  return (Math.atan2(y - 0.51, x - 0.5) * 180) / Math.PI;
}

describe("the model's cost", () => {
  it.each([
    ['squares', pulled(grid, notch)],
    ['triangles', pulled(triangles(grid), notch)],
    ['cubes', gripped(slab(24), { cracks: [rectangle(0, 0.5)] })],
  ])('raises the load by its root, on %s', (_, problem) => {
    expect(
      onset(
        problem,
        weighted(() => 1.21),
      ) / onset(problem),
    ).toBeCloseTo(1.1, 4);
  });

  it('gives the same load if it ignores the sections', () => {
    const byCells = (body) => ({
      cost(epsilon) {
        const cost = neighbourhoodCost(body, { epsilon, widthCorrection: true });
        return { ...cost, add: (cell) => cost.add(cell), increase: (cell) => cost.increase(cell) };
      },
    });
    const problem = pulled(triangles(grid), notch);
    expect(error(onset(problem, byCells), onset(problem))).toBeLessThan(0.015);
  });

  it.each([30, -30])('steers the crack towards a cheap direction at %i°', (degrees) => {
    const cheap = weighted(
      ([a, b]) => 1 + 8 * Math.sin(Math.atan2(b[1] - a[1], b[0] - a[0]) - (degrees * Math.PI) / 180) ** 2,
    );
    const { path } = run(pulled(grid, notch), ramp(0.004, 0.008, 8), cheap);
    expect(Math.abs(chord(path, 0.25) - degrees)).toBeLessThan(6);
  });
});

describe('the material', () => {
  it.each([
    ['squares', grid],
    ['triangles', triangles(grid)],
  ])('steers the crack along a weak layer across %s', (_, mesh) => {
    const offLayer = (x, y) => Math.abs(y - 0.51 - (x - 0.5) * Math.tan(0.5)) > 1.2 / n;
    const regions = [{ cells: cellsWhere(mesh, offLayer), material: { Gc: 6 * Gc } }];
    const { path, last, added } = run(pulled(mesh, { ...notch, regions }), ramp(0.004, 0.009, 10));
    expect(path.filter(([x, y]) => offLayer(x, y)).length).toBeLessThanOrEqual(1);
    expect(Math.abs(last.force)).toBeLessThan(1e-8);
    expect(error(added, (0.5 * Gc) / Math.cos(0.5))).toBeLessThan(0.08);
  });

  it('sets the load by a layer one cell thick, in which the crack stays', () => {
    const regions = [
      { cells: cellsWhere(grid, (_, y) => Math.abs(y - 0.51) > 0.5 / n), material: { Gc: 10 * Gc } },
    ];
    const glued = pulled(grid, { ...notch, regions }, { displacement: [(...x) => 0.3 * load(...x), load] });
    expect(onset({ ...glued, boundary: pulled(grid).boundary })).toBeCloseTo(onset(pulled(grid, notch)), 3);
    const { path, added } = run(glued, ramp(0.004, 0.007, 6));
    expect(path).toHaveLength(n / 2);
    expect(error(added, Gc / 2)).toBeLessThan(0.01);
  });

  it('costs its whole Gc along a clamped edge', () => {
    // A long strip between clamps frees all its energy: G = E t² / 2H at ν = 0.
    const mesh = gridMesh({ from: [0, 0], to: [6, 1], cells: [180, 30] });
    const strip = {
      cracks: [crack(0, 0, 2, 0)],
      material: { ...material, nu: 0 },
      regions: [{ cells: cellsWhere(mesh, (_, y) => y > 1 / 30), material: { Gc: 10 * Gc } }],
    };
    const critical = Math.sqrt((2 * Gc) / E);
    const { steps, added } = run(pulled(mesh, strip, { displacement: [0, load] }), [
      0.98 * critical,
      1.03 * critical,
    ]);
    // Before that the crack only settles against the clamp.
    expect(steps[0].growth).toBeLessThan(2 / 30);
    expect(steps[1].growth).toBeGreaterThan(3);
    expect(error(added, Gc * steps[1].growth)).toBeLessThan(1e-6);
  });

  it('does not break in coarse cells before its strength', () => {
    const epsilon = 0.02;
    const strength = 0.95 * Math.sqrt((E * Gc) / epsilon);
    const { peak, path } = run(
      pulled(square(5), { material: { ...material, nu: 0 } }, { traction: [0, load] }),
      ramp(0.2 * strength, 1.2 * strength, 50),
      () => ({ epsilon }),
    );
    expect(peak / strength).toBeCloseTo(1, 6);
    expect(path).not.toEqual([]);
  });

  it('breaks at a strength that is given, without a warning', () => {
    const bar = pulled(square(60), { material: { ...material, nu: 0, strength: 3 } });
    const { peak, warnings } = run(bar, ramp(0.013, 0.017, 20));
    expect(peak / 3).toBeGreaterThan(0.98);
    expect(peak / 3).toBeLessThan(1.06);
    expect(warnings).toEqual([]);
  });
});

describe('a half model', () => {
  const whole = { ...pulled(grid, { cracks: [crack(0, 0.5, 0.5, 0.5)] }) };
  whole.boundary = [
    whole.boundary[0],
    { ...whole.boundary[1], displacement: [undefined, (...x) => -load(...x)] },
  ];
  const upper = gridMesh({ from: [0, 0.5], to: [1, 1], cells: [n, n / 2] });
  const halfOf = (mesh, from, cracks, flip = false) => {
    const placed = flip ? moved(mesh, (x, y) => [1 - x, y]) : mesh;
    const rollers = nodesWhere(placed, (x, y) => y === 0.5 && (flip ? 1 - x : x) > from - 1e-9);
    const { boundary, ...rest } = pulled(placed, { cracks });
    return {
      ...rest,
      boundary: [boundary[0], { name: 'ligament', nodes: rollers, displacement: [undefined, 0] }],
    };
  };

  it.each([
    ['a crack left free', halfOf(upper, 0.5, [])],
    ['the same in triangles, mirrored', halfOf(triangles(upper), 0.5, [], true)],
    ['a crack declared on its rollers', halfOf(upper, 0, whole.cracks)],
    ['a crack both declared and free', halfOf(triangles(upper), 0.5, whole.cracks)],
  ])('with %s breaks as the whole body does, for half the energy', (_, half) => {
    expect(error(onset(half), onset(whole))).toBeLessThan(0.025);
    const { last, added, path, warnings } = run(half, [0.002, 0.003]);
    expect(Math.abs(last.force)).toBeLessThan(1e-8);
    expect(Math.abs(last.growth - 0.5)).toBeLessThan(1.01 / n);
    expect(added / last.growth).toBeCloseTo(Gc / 2, 9);
    expect(Math.max(...path.map(([, y]) => y))).toBeLessThan(0.5 + 1 / n);
    expect(warnings).toEqual([]);
  });
});

describe('stable growth', () => {
  const mesh = gridMesh({ from: [0, 0], to: [4, 0.5], cells: [160, 21] });
  const arms = [0, 0.5].map((y) => nodesWhere(mesh, (x, height) => x === 0 && height === y));
  const beam = {
    ...pulled(mesh, { cracks: [crack(0, 0.25, 1, 0.25)] }),
    regions: [{ cells: cellsWhere(mesh, (_, y) => Math.abs(y - 0.25) > 0.01), material: { Gc: 30 * Gc } }],
    boundary: [
      { name: 'upper', nodes: arms[1], displacement: [0, load] },
      { name: 'lower', nodes: arms[0], displacement: [0, 0] },
    ],
  };

  it('ends in the same cell in one step as in many, and dissipates what the body releases', () => {
    const { last, added, steps } = run(beam, ramp(0, 0.4, 100));
    expect(last.growth).toBeGreaterThan(1);
    expect(run(beam, [0.4]).last.growth).toBeCloseTo(last.growth, 6);
    // A cell goes when G reaches Gc before it. G falls as a⁻⁴, so over the cell it is 2h/a less, and a ≥ 40h.
    expect(added / (last.work - last.elastic)).toBeLessThan(1 + 2 / 40);
    expect(added / (last.work - last.elastic)).toBeGreaterThan(1);
    expect(new Set(steps.flatMap(({ tips }) => tips.map(({ tip }) => tip)))).toEqual(new Set([1]));
  });
});

it('follows a crack under a force back through its snap-back, with the work accounted for', () => {
  const start = (body) =>
    startErosion(body, {
      growth: 'energy',
      cost: (epsilon) => neighbourhoodCost(body, { epsilon, widthCorrection: true }),
    });
  const problem = pulled(grid, { cracks: [crack(0.4, 0.51, 0.6, 0.51)] }, { traction: [0, load] });
  const simulation = new Simulation(problem, { name: 'test', options: {}, start });
  const steps = [simulation.step({ follow: 30 })];
  while (!steps.at(-1)!.pathEnded) steps.push(simulation.step({ follow: 30 }));
  const lifts = steps.map(({ boundary }) => boundary[0].displacement[1]);
  expect(lifts[3]).toBeLessThan(lifts[0]);
  const { work, elastic, fracture } = steps[Math.floor(0.7 * steps.length)];
  expect(error(elastic + fracture - simulation.initialFracture, work)).toBeLessThan(0.03);
  const broken = [...simulation.damage().values.keys()].filter(
    (cell) => simulation.damage().values[cell] > 0,
  );
  for (const cell of broken) expect(Math.abs(getCellCentre(grid, cell)[1] - 0.51)).toBeLessThan(0.06);
});
