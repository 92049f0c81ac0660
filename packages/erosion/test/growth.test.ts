import { ComputationError } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { cellCost } from '../src/index.js';
import {
  cellsWhere,
  crack,
  load,
  material,
  moved,
  pulled,
  ramp,
  run,
  slit,
  square,
  triangles,
  without,
} from './bodies.js';

/** The sharp crack's answer for a notch of 0.5, from tools/validation/erosion/compliance.ts. */
const [FORCE, ONSET] = [0.6493, 0.004713];
const UNDER_FORCE = 0.2188;
const { Gc } = material;
const n = 48;
const grid = square(n);
const notch = { cracks: [crack(0, 0.5, 0.5, 0.5)] };
const loads = [...ramp(0.9 * ONSET, 1.1 * ONSET, 20), 1.5 * ONSET];
const error = (value, exact) => Math.abs(value / exact - 1);
const graded = moved(grid, (x, y) => [x, 0.5 + (y - 0.5) * (0.6 + 0.8 * Math.abs(y - 0.5))]);

describe('a notched square in tension', () => {
  it.each([
    ['a declared crack', pulled(grid, notch)],
    ['a slit in squares', pulled(slit(n))],
    ['a wedge in triangles', pulled(triangles(slit(n, 0.01)))],
    ['a graded mesh', pulled(graded, notch)],
  ])("breaks at Griffith's load from %s", (_, problem) => {
    const { peak, added, last, path, epsilon, warnings } = run(problem, loads);
    expect(error(peak, FORCE)).toBeLessThan(0.02);
    expect(error(added, Gc / 2)).toBeLessThan(0.02);
    expect(Math.abs(last.force)).toBeLessThan(1e-8);
    expect(Math.max(...path.map(([, y]) => Math.abs(y - 0.5)))).toBeLessThan(epsilon);
    expect(path.length / (problem.mesh.cellCount / n / 2)).toBeLessThan(1.2);
    expect(warnings).toEqual([]);
  });

  it('gives the same crack again, and in other units', () => {
    const mesh = triangles(slit(24));
    const { path, peak } = run(pulled(mesh), loads);
    expect(run(pulled(mesh), loads).path).toEqual(path);
    const other = { material: { E: 210e9, nu: 0.3, Gc: Gc * 1e3 }, thickness: 0.02 };
    const scaled = run(
      pulled(mesh, other),
      loads.map((t) => t * 1e-3),
    );
    expect(scaled.path).toEqual(path);
    expect(scaled.peak / peak / 2e4).toBeCloseTo(1, 6);
  });

  it('never heals, and dissipates no more than the work done', () => {
    const cycle = [...ramp(0, 3 * ONSET, 30), ...ramp(3 * ONSET, 0, 3)];
    const tough = { regions: [{ cells: cellsWhere(grid, (x) => x > 0.7), material: { Gc: 4 * Gc } }] };
    const { steps, last, added } = run(pulled(grid, { ...notch, ...tough }), cycle);
    steps.slice(1).forEach(({ fracture, damage }, i) => {
      expect(fracture).toBeGreaterThanOrEqual(steps[i].fracture);
      expect(damage.every((value, cell) => value >= steps[i].damage[cell])).toBe(true);
    });
    expect(added).toBeGreaterThan(Gc);
    expect(added).toBeLessThan(last.work);
  });

  it('stops before a tough region until the load has risen by the root of its Gc', () => {
    const tough = { regions: [{ cells: cellsWhere(grid, (x) => x > 0.7), material: { Gc: 4 * Gc } }] };
    const front = (t) => Math.max(...run(pulled(grid, { ...notch, ...tough }), [t]).path.map(([x]) => x));
    expect(Math.abs(front(1.5 * ONSET) - 0.7)).toBeLessThan(0.06);
    expect(front(1.85 * ONSET)).toBeLessThan(0.8);
    expect(front(2.15 * ONSET)).toBeGreaterThan(0.98);
  });

  it("runs away under a force at Griffith's load, and leaves the crack that it ran", () => {
    const { peak, last, path } = run(
      pulled(grid, notch, { force: [0, load] }),
      ramp(0.9 * UNDER_FORCE, 1.1 * UNDER_FORCE, 40),
    );
    expect(error(peak, UNDER_FORCE)).toBeLessThan(0.03);
    expect(last.status).toBe('runaway');
    expect(last.growth).toBeCloseTo(0.5, 1.7);
    expect(Math.max(...path.map(([x]) => x))).toBeGreaterThan(0.98);
  });

  it('needs far more load under the stored-energy rule', () => {
    const { peak, last } = run(pulled(square(24), notch), ramp(ONSET, 3 * ONSET, 20), () => ({
      growth: 'stored-energy',
    }));
    expect(peak / FORCE).toBeGreaterThan(1.5);
    expect(Math.abs(last.force)).toBeLessThan(1e-8);
  });

  it('erodes nothing when pushed, and warns that a declared crack overlaps', () => {
    const pushes = [-ONSET, -10 * ONSET];
    expect(run(pulled(triangles(slit(n))), pushes).path).toEqual([]);
    expect(run(pulled(grid, notch), pushes, () => ({ growth: 'stored-energy' })).warnings).toHaveLength(1);
    const { path, warnings } = run(pulled(grid, notch), pushes);
    expect(path).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining('pass through each other')]);
  });
});

describe('other cracks', () => {
  it('kink in shear, away from the compressed side', () => {
    const sheared = pulled(slit(n), {}, { displacement: [load, 0] });
    const { path } = run(sheared, ramp(0.005, 0.016, 11));
    const near = path.filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.15);
    const [x, y] = near.reduce((lowest, point) => (point[1] < lowest[1] ? point : lowest));
    expect(Math.abs((Math.atan2(0.5 - y, x - 0.5) * 180) / Math.PI - 70)).toBeLessThan(15);
    expect(Math.max(...path.map(([, y]) => y))).toBeLessThan(0.5);
  });

  it.each([
    ['both tips of a centre crack', [crack(0.25, 0.5, 0.75, 0.5)]],
    ['two cracks that meet', [crack(0, 0.5, 0.25, 0.5), crack(0.75, 0.5, 1, 0.5)]],
  ])('part the body from %s', (_, cracks) => {
    const { last, path } = run(pulled(grid, { cracks }), [1.4 * ONSET, 3 * ONSET]);
    expect(Math.abs(last.force)).toBeLessThan(1e-8);
    expect(path.length / (n / 2)).toBeLessThan(1.25);
  });

  it('start at the sides of a hole, with a warning that ε sets the load', () => {
    const plate = without(grid, (x, y) => Math.hypot(x - 0.5, y - 0.5) < 0.2);
    const { path, last, warnings } = run(pulled(plate), ramp(0.004, 0.012, 8));
    expect(Math.max(...path.map(([, y]) => Math.abs(y - 0.5)))).toBeLessThan(0.11);
    expect(Math.abs(last.force)).toBeLessThan(1e-8);
    expect(warnings).toEqual([expect.stringContaining('A new crack started')]);
  });

  it('start at a smooth side near the stress of an edge crack of length ε', () => {
    const [epsilon, mesh] = [0.06, square(100)];
    const weak = {
      regions: [{ cells: cellsWhere(mesh, (_, y) => Math.abs(y - 0.5) > 0.25), material: { Gc: 1 } }],
    };
    const uniform = { ...weak, material: { ...material, nu: 0 } };
    const { peak, warnings, path } = run(pulled(mesh, uniform), ramp(0.012, 0.016, 10), () => ({ epsilon }));
    // The release (π/2) (1.12 σ ε)² / E meets the cost Gc (1 + π/4) ε.
    const strength = Math.sqrt((material.E * Gc * (1 + Math.PI / 4)) / ((Math.PI / 2) * 1.12 ** 2 * epsilon));
    expect(error(peak, strength)).toBeLessThan(0.1);
    expect(path).not.toEqual([]);
    expect(warnings).toEqual([]);
  });

  it('warn of cells that are larger than ε', () => {
    const { warnings } = run(pulled(square(12), notch), [2 * ONSET], () => ({ epsilon: 0.01 }));
    expect(warnings).toEqual([expect.stringContaining('exceeds ε = 0.01')]);
  });
});

describe('any cost of a crack', () => {
  const scaled = (factor) => (body) => {
    const cost = cellCost(body);
    return { cost: () => ({ ...cost, energy: () => factor * cost.energy() }) };
  };

  it('sets the load', () => {
    const { peak } = run(
      pulled(grid, notch),
      loads.map((t) => 3 * t),
      scaled(9),
    );
    expect(error(peak, 3 * FORCE)).toBeLessThan(0.05);
  });

  it('is refused if it is not a number', () => {
    expect(() => run(pulled(square(12), notch), [ONSET], scaled(NaN))).toThrow(ComputationError);
  });
});
