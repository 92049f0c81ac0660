import { readFields } from '@eigenfracture/io';
import { describe, expect, it } from 'vitest';
import { run } from '../src/index.js';
import { readStoredRun } from '../src/stored/run.js';
import { all, folder } from './cases.js';

const plate = (cells: string, steps: string[]) => `
mesh: { grid: { from: [0, 0], to: [1.6, 0.8], cells: ${cells} } }
adapt: { size: 0.05 }
analysis: plane-strain
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.41], [0.3, 0.41]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, rigid: true, ux: 0, uy: t }
steps: [${steps}]
models: { phase-field: { length: 0.1, variant: AT1, split: none } }
`;
const [COARSE, FINE] = ['[4, 2]', '[32, 16]'];
const RAMPS = ['{ to: 0.02, count: 1 }', '{ to: 0.021, count: 2 }', '{ to: 0.08, count: 1 }'];

async function ran(place, model: string, more = {}) {
  await all(run('case.yaml', { ...place.options, model, fields: false, ...more }));
  return place.table('out/history.csv');
}

describe.each(['eigenfracture', 'phase-field'])('a mesh that adapts under %s', (model) => {
  const whole = folder(plate(COARSE, RAMPS));

  it('gives what a mesh does that is fine everywhere, also when the crack runs far in one step', async () => {
    const rows = await ran(whole, model, { fields: true });
    const expected = await ran(folder(plate(FINE, RAMPS)), model);
    expect(rows[3].cells).toBeGreaterThan(rows[0].cells);
    expect(rows[0].cells).toBeLessThan(expected[0].cells);
    expect(rows[3].crackGrowth).toBeGreaterThan(0.8);
    expect(rows[0]['grip.fy'] / expected[0]['grip.fy']).toBeCloseTo(1, 1);
    expect(rows[3].fracture / expected[3].fracture).toBeCloseTo(1, 1);
    expect(whole.json('out/summary.json').warnings).toEqual([]);
  });

  it('resumes to the same digits', async () => {
    const parts = folder(plate(COARSE, [RAMPS[0], '{ to: 0.0205, count: 1 }']));
    await ran(parts, model);
    await ran(parts, model, { resume: true, set: [`steps=[${RAMPS}]`] });
    for (const file of ['out/history.csv', 'out/tips.csv'])
      expect(parts.storage.readText(file)).toBe(whole.storage.readText(file));
  });

  it('writes each step’s fields on its own mesh, and draws all on the last', () => {
    const counts = whole.table('out/history.csv').map(({ cells }) => cells);
    expect(counts.map((_, k) => readFields('out', k + 1, 2, whole.storage).mesh.cellCount)).toEqual(counts);
    const [kept, lost] = [true, false].map((hasCheckpoint) => {
      if (!hasCheckpoint) whole.storage.remove('out/checkpoint.bin');
      return readStoredRun('out', whole.storage);
    });
    expect(lost.mesh.cellCount).toBe(counts[3]);
    expect(lost.cracks[0].index).toBe(0);
    for (const { index, damage } of lost.cracks) {
      const { values } = kept.cracks.findLast((crack) => crack.index <= index).damage;
      expect(damage.values).toHaveLength(model === 'phase-field' ? lost.mesh.nodeCount : counts[3]);
      expect(Math.max(...values.map((value, k) => Math.abs(value - damage.values[k])))).toBeLessThan(1e-6);
    }
    expect(lost.snapshots.map(({ index }) => index)).toEqual([2, 3]);
  });
});

it('solves a sheared band of broken triangles, some of whose nodes have almost no stiffness', async () => {
  const place = folder(`
mesh: { outline: [[0, 0], [1, 0], [1, 1], [0, 1]], size: 0.04 }
adapt: { size: 0.005 }
analysis: plane-strain
material: { E: 210, nu: 0.3, Gc: 0.0027 }
cracks: [{ points: [[0, 0.5], [0.5, 0.5]] }]
boundary: { base: { group: bottom, ux: 0, uy: 0 }, grip: { group: top, ux: t, uy: 0 } }
steps: [{ to: 0.002, count: 1 }]
models: { phase-field: { length: 0.015, split: volumetric } }
`);
  expect((await ran(place, 'phase-field'))[0].converged).toBe(1);
});

it('warns of a size that is as large as the body', async () => {
  const place = folder(plate(COARSE, [RAMPS[0]]));
  await ran(place, 'eigenerosion', { set: ['adapt={size: 50}'], report: false });
  expect(place.json('out/summary.json').warnings[0]).toMatch(/size 50 .* about 1.1 wide/);
});
