// Pins and axisymmetry against handbook solutions, by the compliance of meshed slits and without any model of fracture.
import { expect, it } from 'vitest';
import { Simulation, type Problem } from '../packages/core/src/index.js';
import { frozen, side } from '../packages/core/test/specimens.js';
import { meshOutline } from '../packages/mesher/src/index.js';

const material = { E: 3000, nu: 0.35, Gc: 0.3 };
const toughness = Math.sqrt((material.E * material.Gc) / (1 - material.nu ** 2));

/** P = √(2 Gc dA/dC), from cracks of the lengths a ± step, each pulled by a unit displacement of its first entry. */
function computeCriticalForce(
  createProblem: (a: number) => Problem,
  a: number,
  step: number,
  addedArea: number,
) {
  const [short, long] = [a - step, a + step].map(
    (length) => 1 / new Simulation(createProblem(length), frozen()).step(1).boundary[0].force[1],
  );
  return Math.sqrt((2 * material.Gc * addedArea) / (long - short));
}

it('breaks a compact tension specimen through pins at the force of ASTM E399', () => {
  const createProblem = (a: number): Problem => {
    const mesh = meshOutline({
      outline: {
        polygon: [
          [-10, -24],
          [40, -24],
          [40, 24],
          [-10, 24],
        ],
      },
      holes: { upper: { circle: [0, 11, 5] }, lower: { circle: [0, -11, 5] } },
      slits: {
        crack: [
          [-10, 0],
          [a, 0],
        ],
      },
      size: (x, y) => Math.min(1, 0.01 + 0.13 * Math.hypot(x - a, y)),
    });
    const boundary = ['upper', 'lower'].map((name, k) => ({
      name,
      nodes: mesh.groups.find((group) => group.name === name)!.nodes,
      rigid: true,
      displacement: [0, 1 - k],
    }));
    return { mesh, analysis: 'plane-strain', thickness: 10, material, boundary };
  };
  const x = 0.5;
  const shape =
    ((2 + x) * (0.886 + 4.64 * x - 13.32 * x ** 2 + 14.72 * x ** 3 - 5.6 * x ** 4)) / (1 - x) ** 1.5;
  const expected = (toughness * 10 * Math.sqrt(40)) / shape;
  expect(Math.abs(computeCriticalForce(createProblem, 20, 0.5, 10) / expected - 1)).toBeLessThan(0.01);
});

it("opens a penny-shaped crack in a cylinder at Sneddon's stress", () => {
  // Half of the cylinder, on one mesh for both cracks, since they change its compliance by a thousandth.
  const mesh = meshOutline({
    outline: {
      polygon: [
        [0, 0],
        [0.98, 0],
        [1.02, 0],
        [10, 0],
        [10, 10],
        [0, 10],
      ],
    },
    size: (x, y) => Math.min(1, 0.003 + 0.12 * Math.max(0, Math.hypot(x - 1, y) - 0.03)),
  });
  const createProblem = (a: number): Problem => ({
    mesh,
    analysis: 'axisymmetric',
    material,
    boundary: [
      { name: 'grip', nodes: side(mesh, 1, 10), displacement: [undefined, 0.5] },
      {
        name: 'ligament',
        nodes: side(mesh, 1, 0).filter((node) => mesh.coordinates[2 * node] > a - 1e-9),
        displacement: [undefined, 0],
      },
    ],
  });
  const expected = ((toughness * Math.sqrt(Math.PI)) / 2) * Math.PI * 10 ** 2;
  expect(
    Math.abs(computeCriticalForce(createProblem, 1, 0.02, 2 * Math.PI * 0.04) / expected - 1),
  ).toBeLessThan(0.01);
});
