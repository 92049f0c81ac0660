import { getCellCentre, Simulation } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { neighbourhoodCost, startErosion } from '../src/index.js';
import { load, material, ramp, row, run } from './bodies.js';
import { box, gripped, rectangle, slab, slitted, tetrahedra } from './solids.js';

/** By the compliance method, for each unit of thickness. */
const SHARP_CRACK = 0.6493;
const notched = (n: number, grip?) => gripped(slab(n), { cracks: [rectangle(0, 0.5)] }, grip);
const erodedCentres = ({ mesh }, { last, steps }) =>
  row(0, mesh.cellCount)
    .filter((cell) => last.damage[cell] > steps[0].damage[cell])
    .map((cell) => getCellCentre(mesh, cell));

describe('growth in 3D', () => {
  it.each([
    ['a declared crack', notched(32)],
    ['a slit in tetrahedra', gripped(tetrahedra(slitted(slab(32))))],
  ])("parts a slab near Griffith's load, from %s", (_, problem) => {
    const result = run(problem, ramp(0.0044, 0.0058, 28));
    const thickness = 2 / 32;
    expect(Math.abs(result.peak / thickness / SHARP_CRACK - 1)).toBeLessThan(0.03);
    expect(Math.abs(result.last.force)).toBeLessThan(1e-6 * result.peak);
    expect(result.added / thickness / material.Gc / 0.5).toBeCloseTo(1, 1.5);
    expect(result.last.growth / thickness / 0.5).toBeCloseTo(1, 1.5);
    for (const [, y] of erodedCentres(problem, result))
      expect(Math.abs(y - 0.5)).toBeLessThan(result.epsilon);
    expect(result.warnings).toEqual([]);
  });

  it('turns downwards in shear', () => {
    const problem = notched(32, [load, 0, undefined]);
    const centres = erodedCentres(problem, run(problem, ramp(0.007, 0.013, 6)));
    const [x, y] = centres.reduce(([a, b], [x, y]) => [a + x - 0.5, b + y - 0.5], [0, 0]);
    expect((Math.atan2(-y, x) * 180) / Math.PI).toBeGreaterThan(55);
    expect((Math.atan2(-y, x) * 180) / Math.PI).toBeLessThan(85);
  });

  it('erodes nothing in compression', () => {
    const { added, warnings } = run(notched(16), [-0.005, -0.02]);
    expect(added).toBe(0);
    expect(warnings.join()).toMatch(/pushed shut/);
  });

  it('spreads a buried crack all round, as one layer', () => {
    const problem = gripped(box([12, 13, 12]), { cracks: [rectangle(0.25, 0.75, 0.25, 0.75)] });
    const { last, peak } = run(problem, ramp(0.003, 0.012, 6));
    expect(Math.abs(last.force)).toBeLessThan(1e-6 * peak);
    expect(last.damage.reduce((sum, damage) => sum + damage)).toBe(144);
  });

  it('starts a crack where there is none, and warns that ε set the strength', () => {
    const { last, peak, warnings } = run(gripped(box([6, 6, 6])), ramp(0.004, 0.028, 6));
    expect(Math.abs(last.force)).toBeLessThan(1e-6 * peak);
    expect(warnings.join()).toMatch(/A new crack started/);
  });

  it('breaks later under the stored-energy rule', () => {
    const { peak, added } = run(notched(10), ramp(0.004, 0.016, 6), () => ({ growth: 'stored-energy' }));
    expect(added).toBeGreaterThan(0);
    expect(peak / (2 / 10) / SHARP_CRACK).toBeGreaterThan(1.5);
  });

  it('resumes to the last digit', () => {
    const start = (body) =>
      startErosion(body, {
        growth: 'energy',
        cost: (epsilon) => neighbourhoodCost(body, { epsilon, widthCorrection: true }),
      });
    const fresh = () =>
      new Simulation(notched(16, [load, 0, undefined]), { name: 'test', options: {}, start });
    const unbroken = fresh();
    const loads = ramp(0.006, 0.013, 7);
    const records = loads.map((t) => ({ result: unbroken.step(t), saved: unbroken.save() }));
    const grown = records.findIndex(({ result }) => result.fracture > unbroken.initialFracture);
    expect(records.at(-1).result.fracture).toBeGreaterThan(records[grown].result.fracture);
    for (const k of [grown - 1, grown]) {
      const resumed = fresh();
      resumed.restore(records[k].saved);
      expect(loads.slice(k + 1).map((t) => resumed.step(t))).toEqual(
        records.slice(k + 1).map(({ result }) => result),
      );
    }
  });
});
