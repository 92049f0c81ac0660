import { Topology } from '@eigenfracture/core';
import { cellsWithin } from '@eigenfracture/mesher';
import { expect, it } from 'vitest';
import {
  createCracks,
  expectRelativeError,
  createGrid,
  material,
  modulus,
  createBoundary,
  meshPolygon,
  toPoints,
  createTensionBoundary,
  createSimulation,
  loadParameter,
  criticalIntensity,
} from './fixtures.js';

it("a double cantilever's crack stays straight, on the branch of beam theory", () => {
  const mesh = createGrid(0, -2.25, 60, 2.25, 0.5);
  const simulation = createSimulation({
    mesh,
    cracks: createCracks(0, 0, 25, 0),
    boundary: [
      createBoundary(mesh, 'pin', [0, 0.5, 0, 3], { rigid: true, displacement: [0, loadParameter] }),
      createBoundary(mesh, 'anchor', [0, -3, 0, -0.5], { rigid: true, displacement: [0, 0] }),
    ],
  });
  const steps = [3, 4, 4.5, 5, 5.5, 6, 6.5, 7].map((load) => simulation.step(load));
  const [{ position, G }] = simulation.tips();
  const { boundary, elastic, fracture, work } = steps[7];
  expectRelativeError(0.002, G, 0.3);
  expect(position[0]).toBeGreaterThan(30);
  expect(position[1]).toBeCloseTo(0, 9);
  // G = 12 P² (a + 0.673 h)² / (E′ h³), with the root's rotation
  expectRelativeError(
    0.01,
    boundary[0].force[1],
    Math.sqrt((0.3 * modulus * 2.25 ** 3) / 12) / (position[0] + 0.673 * 2.25),
  );
  expectRelativeError(1e-9, fracture - simulation.initialFracture, 0.3 * simulation.crackGrowth());
  expectRelativeError(0.01, work, elastic + fracture - simulation.initialFracture);

  const unloaded = simulation.step(3.5);
  expect(simulation.tips()[0].position).toEqual(position);
  expectRelativeError(1e-6, unloaded.boundary[0].force[1], boundary[0].force[1] / 2);
  const { displacement, damage } = simulation.fields();
  expect(displacement[2 * (mesh.nodeCount - 121) + 1]).toBeCloseTo(3.5, 6);
  expectRelativeError(0.05, damage.values.reduce((sum, value) => sum + value) * 0.5, position[0]);
});

it("follows a quarter model's unstable branch, with the handbook's critical stress at each length", () => {
  const mesh = createGrid(0, 0, 20, 60, 2);
  const boundary = [
    createBoundary(mesh, 'grip', 'top', { traction: [0, loadParameter] }),
    createBoundary(mesh, 'ligament', [6, 0, 20, 0], { displacement: [undefined, 0] }),
    createBoundary(mesh, 'middle', 'left', { displacement: [0] }),
  ];
  const simulation = createSimulation({ mesh, boundary });
  let [step, count] = [simulation.step({ follow: 40 }), 1];
  for (; !step.pathEnded; step = simulation.step({ follow: 40 }), count++) {
    const a = simulation.tips()[0].position[0];
    const correction = 1 - 0.025 * (a / 20) ** 2 + 0.06 * (a / 20) ** 4;
    expectRelativeError(
      0.005,
      step.t,
      criticalIntensity / Math.sqrt((Math.PI * a) / Math.cos((Math.PI * a) / 40)) / correction,
    );
  }
  expect([step.t, Math.round(count / 40)]).toEqual([0, 1]);
  expectRelativeError(1e-9, step.fracture, (14 * 0.3) / 2);
  expectRelativeError(0.02, step.work, step.fracture);
});

it('both tips of an inclined crack kink perpendicular to the tension, and cross the plate', () => {
  const mesh = createGrid(-12, -12, 12, 12, 0.5);
  const simulation = createSimulation({
    mesh,
    cracks: createCracks(-3, -3, 3, 3),
    boundary: createTensionBoundary(mesh, 12, 12),
  });
  expect(simulation.step(5).status).toBe('converged');
  expect(simulation.crackGrowth()).toBe(0);
  expect(simulation.step(12).status).toBe('runaway');
  expectRelativeError(0.01, simulation.crackGrowth(), 18);
  const [{ passed = [], position }, other] = simulation.tips();
  expect([Math.abs(position[0]), position[0] + other.position[0]]).toEqual([
    expect.closeTo(12, 9),
    expect.closeTo(0, 9),
  ]);
  expect(passed.length).toBeGreaterThan(3);
});

it('a crack under mixed mode follows a weak layer', () => {
  const mesh = createGrid(0, -5, 10, 5, 0.5);
  const simulation = createSimulation({
    mesh,
    material: { ...material, Gc: 3 },
    regions: [
      {
        cells: cellsWithin(mesh, { polygon: toPoints(0, -0.5, 10, -0.5, 10, 0.5, 0, 0.5) }),
        material: { Gc: 0.3 },
      },
    ],
    cracks: createCracks(0, 0, 5, 0),
    boundary: [
      createBoundary(mesh, 'grip', 'top', { displacement: [loadParameter, loadParameter] }),
      createBoundary(mesh, 'base', 'bottom', { displacement: [0, 0] }),
    ],
  });
  expect(simulation.step(0.1).elastic).toBeCloseTo(0, 6);
  expectRelativeError(
    1e-9,
    simulation.step(0.1).fracture - simulation.initialFracture,
    0.3 * simulation.crackGrowth(),
  );
});

it('draws a crack along the edges of triangles as a band whose cells share sides', () => {
  const mesh = meshPolygon([0, -4, 8, -4, 8, 4, 0, 4], {
    size: 0.5,
    lines: {
      plane: [
        [0, 0],
        [8, 0],
      ],
    },
  });
  const simulation = createSimulation({
    mesh,
    cracks: createCracks(0, 0, 7, 0),
    boundary: createTensionBoundary(mesh, 8, 4),
  });
  simulation.step(10);
  const { values } = simulation.damage();
  const topology = Topology.of(mesh);
  const band = new Set([values.indexOf(1)]);
  for (const cell of band)
    for (const next of topology.getCellNeighbours(cell)) if (values[next] === 1) band.add(next);
  expect(simulation.crackGrowth()).toBeCloseTo(1, 6);
  expect(band.size).toBe(values.reduce((sum, value) => sum + value));
});

it('throws at another elastic material', () => {
  const mesh = createGrid(0, -10, 10, 10);
  const cells = cellsWithin(mesh, { polygon: toPoints(5, -10, 10, -10, 10, 10, 5, 10) });
  const regions = [{ cells, material: { E: 1500 } }];
  const simulation = createSimulation({
    mesh,
    regions,
    cracks: createCracks(0, 0, 4, 0),
    boundary: createTensionBoundary(mesh, 10, 10),
  });
  expect(() => simulation.step(20)).toThrow('has reached another elastic material or a support, at (5, ');
});
