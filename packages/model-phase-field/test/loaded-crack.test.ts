import { getNodePoint, Simulation } from '@eigenfracture/core';
import { expect, it } from 'vitest';
import { phaseField } from '../src/index.js';
import { material, rectangle } from './specimens.js';

const mesh = rectangle([1, 1], [20, 21]);
const nodesWhere = (holds) =>
  Array.from({ length: mesh.nodeCount }, (_, node) => node).filter((node) =>
    holds(...getNodePoint(mesh, node)),
  );

it.each([
  ['its mouth', 0, 1],
  ['the far side', 1, 0],
])('warns once of a pressure on a crack: %s', (_, side, count) => {
  const warnings: string[] = [];
  const points = [0, 0.3].map((x) => [x, 0.5]);
  const boundary = [
    { name: 'base', nodes: nodesWhere((_, y) => y === 0), displacement: [0, 0] },
    { name: 'fluid', nodes: nodesWhere((x) => x === side), pressure: (_x, _y, _z, t) => t },
  ];
  const simulation = new Simulation(
    { mesh, analysis: 'plane-strain', material, cracks: [{ points }], boundary },
    phaseField({ length: 0.1 }),
    { warn: (message) => warnings.push(message) },
  );
  for (const t of [0, 1e-4, 2e-4]) simulation.step(t);
  expect(warnings.filter((message) => /acts on the crack at \(0, 0\.[45]/.test(message))).toHaveLength(count);
  expect(warnings).toHaveLength(count);
});
