import { expect, it } from 'vitest';
import { run } from '../src/index.js';
import { all, folder } from './cases.js';

// A long strip between clamps has G = E t² / 2H at any length of its crack, so it starts at t = 0.0316.
const STRIP = `mesh: { grid: { from: [0, 0], to: [2.4, 0.5], cells: [120, 25] } }
analysis: plane-stress
material: { E: 1000, nu: 0, Gc: 1 }
cracks: [{ points: [[0, 0.25], [1.2, 0.25]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, ux: 0, uy: t }
steps: [{ to: 0.02, count: 1 }, { to: 0.04, count: 1 }]
models: { eigenerosion: {}, phase-field: { length: 0.04, variant: AT1, split: none } }
`;

it.each(['eigenerosion', 'phase-field'])(
  '%s reports its tip, and then the length that broke',
  async (model) => {
    const place = folder(STRIP);
    await all(run('case.yaml', { ...place.options, model, fields: false }));
    const [before, after] = place.table('out/history.csv');
    const tips = place.table('out/tips.csv');

    expect(tips.map(({ step }) => step)).toEqual([1]);
    expect(Math.hypot(tips[0].x - 1.2, tips[0].y - 0.25)).toBeLessThan(0.021);
    expect(Math.abs(Math.sqrt(tips[0].G / 0.4) - 1)).toBeLessThan(0.05);
    expect(before.crackGrowth).toBeLessThan(0.021);
    expect(Math.abs(after.crackGrowth - 1.2)).toBeLessThan(0.041);
  },
);

// Its band bends from cell to cell, so that some uncut cells have all their nodes on it.
it.each([
  ['a fixed mesh', 'mesh: { outline: [[0, 0], [2, 0], [2, 1], [0, 1]], size: 0.04 }', 1],
  [
    'a mesh that adapts',
    'mesh: { outline: [[0, 0], [2, 0], [2, 1], [0, 1]], size: 0.5 }\nadapt: { size: 0.04 }',
    1,
  ],
  [
    'tetrahedra',
    'mesh: { grid: { from: [0, 0, 0], to: [2, 1, 0.2], cells: [7, 3, 1] } }\nadapt: { size: 0.1 }',
    4,
  ],
])('a phase field finds no new crack beside a declared one on %s', async (kind, mesh, mostTips) => {
  const isSolid = kind === 'tetrahedra';
  const points = isSolid
    ? '[[0, 0.4, 0], [1, 0.53, 0], [1, 0.53, 0.2], [0, 0.4, 0.2]]'
    : '[[0, 0.4], [1, 0.53]]';
  const level = (y) => (isSolid ? `[[0, ${y}, 0], [2, ${y}, 0.2]], uz: 0` : `[[0, ${y}], [2, ${y}]]`);
  const place = folder(`${mesh}
analysis: ${isSolid ? 'solid' : 'plane-strain'}
material: { E: 1000, nu: 0.3, Gc: 1 }
cracks: [{ points: ${points} }]
boundary: { base: { box: ${level(0)}, ux: 0, uy: 0 }, grip: { box: ${level(1)}, uy: t } }
steps: [{ to: 0.001, count: 1 }]
models: { phase-field: { length: 0.3 } }
`);
  await all(run('case.yaml', { ...place.options, fields: false, report: false }));
  const tips = place.table('out/tips.csv');

  expect(place.table('out/history.csv')[0].crackGrowth).toBe(0);
  expect(tips.length).toBeGreaterThan(0);
  expect(tips.length).toBeLessThanOrEqual(mostTips);
  for (const { x } of tips) expect(Math.abs(x - 1)).toBeLessThan(0.1);
});
