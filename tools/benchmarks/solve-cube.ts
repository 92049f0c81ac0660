// Measures one solve of a cube in tension with a penny-shaped crack, for scaling.ts. Arguments: SHAPE CELLS_PER_SIDE.
import { availableParallelism } from 'node:os';
import { Simulation, type Boundary } from '@eigenfracture/core';
import {
  createCubeMesh,
  fixedCrackModel,
  MATERIAL,
  createPennyCrack,
  type Shape,
} from '../validation/penny/cube.ts';

const mesh = createCubeMesh(process.argv[2] as Shape, Number(process.argv[3]));
const [back, front] = ['back', 'front'].map(
  (side) => mesh.groups.find(({ name }) => name === side)?.nodes ?? [],
);
const boundary: Boundary[] = [
  { name: 'base', nodes: back, displacement: [0, 0, 0] },
  { name: 'grip', nodes: front, displacement: [0, 0, 0.01] },
];

const start = performance.now();
const problem = {
  mesh,
  analysis: 'solid',
  material: MATERIAL,
  cracks: [createPennyCrack()],
  boundary,
} as const;
const { status } = new Simulation(problem, fixedCrackModel, { threads: availableParallelism() }).step(1);
const seconds = (performance.now() - start) / 1000;
if (status !== 'converged') throw new Error(`The solve ended with status ${status}.`);
console.log(
  JSON.stringify({ unknowns: 3 * mesh.nodeCount, seconds, bytes: 1024 * process.resourceUsage().maxRSS }),
);
