import {
  cellMeasures,
  createBody,
  gridMesh,
  inspectMesh,
  Simulation,
  type Problem,
} from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { phaseField } from '../src/index.js';

const SIZE = 1 / 64;
const mesh = gridMesh({ from: [-0.5, -0.5], to: [0.5, 0.5], cells: [2, 2] });

describe.each([
  [1, 0],
  [-1, 0],
])('a refined grid ahead of a crack that points to (%d, %d)', (x, y) => {
  const points = [-0.1, 0].map((along) => [along * x, along * y]);
  const problem: Problem = {
    mesh,
    analysis: 'plane-strain',
    material: { E: 1, nu: 0.3, Gc: 1 },
    cracks: [{ points }],
    boundary: [{ name: 'base', nodes: mesh.groups[2].nodes, displacement: [0, 0] }],
  };
  const refined = new Simulation({ ...problem, adapt: { size: SIZE } }, phaseField({ length: 0.2 })).mesh;

  it('is a sound mesh', () => {
    expect(inspectMesh(refined)).toEqual([]);
    expect(cellMeasures(refined).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
  });

  // Alternating diagonals give 7 % more, which holds a sliding crack on the grid's line.
  it.each([-12, 12])('has a band one cell wide for a turn of %d°', (degrees) => {
    const angle = Math.atan2(y, x) + (degrees * Math.PI) / 180;
    const way = [0.04, 0.2].map((r) => [r * Math.cos(angle), r * Math.sin(angle)]);
    const body = createBody({ ...problem, mesh: refined, boundary: [], cracks: [{ points: way }] });
    const width = body.crackedCells.reduce((sum, cell) => sum + body.measures[cell] / SIZE ** 2, 0);
    expect(width / (0.16 / SIZE)).toBeLessThan(1.05);
  });
});

it.each([
  ['slides', 1, 0],
  ['opens', 0, 1],
])('warns only of a crack that slides, when it %s', (_, ux, uy) => {
  const [base, grip] = [2, 3].map((side) => mesh.groups[side].nodes);
  const warnings: string[] = [];
  const simulation = new Simulation(
    {
      mesh,
      analysis: 'plane-strain',
      material: { E: 1, nu: 0.3, Gc: 1 },
      cracks: [{ points: [-0.5, -0.1].map((x) => [x, 0.01]) }],
      boundary: [
        { name: 'base', nodes: base, displacement: [0, 0] },
        { name: 'grip', nodes: grip, displacement: [4 * ux, 4 * uy] },
      ],
      adapt: { size: 1 / 16 },
    },
    phaseField({ length: 0.125, split: 'volumetric', tolerance: 0.01 }),
    { warn: (message) => warnings.push(message) },
  );
  expect(simulation.step(1).fracture - simulation.initialFracture).toBeGreaterThan(0.5);
  expect(warnings.filter((message) => /sliding.*size: 0.0208/.test(message))).toHaveLength(ux);
});
