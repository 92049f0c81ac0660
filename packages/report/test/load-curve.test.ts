import { gridMesh } from '@eigenfracture/core';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crackRecorder, dissipatedEnergy, loadCurves } from '../src/index.js';
import { BREAKING, field, pulled } from './samples.js';

const history = (displacements: number[], forces: number[], fractures: number[] = []) =>
  pulled(displacements.map((u, i) => [u, forces[i], fractures[i]]));

describe('loadCurves', () => {
  it('finds the entry and axis that do the work, and their peak', () => {
    expect(loadCurves(pulled(BREAKING))).toMatchObject([
      { boundary: 'grip', axis: 'y', sign: 1, peak: { index: 1, displacement: 2, force: 20 } },
    ]);
  });

  it('turns a punch that moves down into a positive curve', () => {
    const [curve] = loadCurves(history([0, -1, -2], [0, -5, -3]));
    expect(curve).toMatchObject({ sign: -1, peak: { displacement: 1, force: 5 } });
  });

  it('counts work that unloading gives back', () => {
    expect(loadCurves(history([1, 0], [5, 0]))[0].peak?.force).toBe(5);
  });

  it('takes the peak in the direction that cracks, however hard the crack is pushed shut', () => {
    expect(loadCurves(history([1, 2, -9], [5, 1, -45], [0, 3, 3]))[0].peak?.force).toBe(5);
    expect(loadCurves(history([-9, 0, 1, 2], [-45, 0, 5, 1], [0, 0, 0, 3]))[0].peak?.index).toBe(2);
  });

  it('orders by work, and keeps the order of entries that tie but for rounding', () => {
    const entry = (name: string, f: number) => ({ name, force: [f, 0], displacement: [f, 0] });
    const boundary = [entry('small', 0.5), entry('left', -1), entry('right', 1 + 1e-12), entry('tiny', 0.01)];
    const curves = loadCurves([{ ...pulled(BREAKING)[0], boundary }]);
    expect(curves.map((curve) => curve.boundary)).toEqual(['left', 'right', 'small']);
  });

  it('finds no curve in rounding error, as under a pressure that has no net force', () => {
    const boundary = [{ name: 'hole', force: [1e-14, 0], displacement: [1e-3, 0] }];
    expect(loadCurves([{ ...pulled(BREAKING)[0], boundary }])).toEqual([]);
    expect(loadCurves([])).toEqual([]);
  });

  it('takes no number from a step that did not converge', () => {
    const steps = pulled(BREAKING).map((step, i) =>
      i % 2 ? { ...step, status: 'not-converged' as const } : step,
    );
    expect(loadCurves(steps)[0].peak?.force).toBe(12.5);
    expect(dissipatedEnergy({ steps, initialFracture: 0.5 })).toBe(3.5);
    expect(loadCurves([steps[1]])[0].peak).toBeUndefined();
    expect(dissipatedEnergy({ steps: [steps[1]] })).toBeUndefined();
  });
});

describe('crackRecorder', () => {
  const mesh = gridMesh({ from: [0, 0], to: [1, 1], cells: [1, 1] });
  const record = (states: number[][], capacity: number) => {
    const recorder = crackRecorder(capacity);
    const damage = field(mesh, 'cells', () => 0);
    pulled(states).forEach((step, i) => recorder.record(step, { ...damage, values: damage.values.fill(i) }));
    return recorder.cracks();
  };

  it('keeps copies of the first, the peak, the next and the last, within its capacity', async () => {
    const forces = fc.array(fc.integer({ min: 1, max: 1e6 }), { minLength: 1, maxLength: 80, size: 'max' });
    const property = fc.property(forces, fc.integer({ min: 4, max: 12 }), (values, capacity) => {
      const cracks = record(
        values.map((f, i) => [i + 1, f, i ** 2]),
        capacity,
      );
      const indices = cracks.map(({ index }) => index);
      const [peak, last] = [values.indexOf(Math.max(...values)), values.length - 1];
      expect(indices).toHaveLength(Math.min(capacity, values.length));
      expect(indices).toEqual(expect.arrayContaining([0, peak, Math.min(peak + 1, last), last]));
      expect(cracks.map(({ damage }) => damage.values[0])).toEqual(indices.toSorted((a, b) => a - b));
    });
    await fc.assert(property, { seed: 1 });
  });

  it('spends most of its room on a short burst of growth in a long run', () => {
    const grown = (i: number) => Math.min(1, Math.max(0, (i - 600) / 30));
    const states = Array.from({ length: 1000 }, (_, i) => [i, i * (1 - grown(i)), grown(i)]);
    const indices = record(states, 24).map(({ index }) => index);
    expect(indices.filter((i) => i >= 600 && i <= 630).length).toBeGreaterThanOrEqual(12);
    expect(indices.filter((i) => i > 0 && i < 600).length).toBeGreaterThanOrEqual(2);
  });

  it('refuses a capacity too small for those steps', () => {
    expect(() => crackRecorder(3)).toThrow(/at least 4 steps, not 3/);
  });
});
