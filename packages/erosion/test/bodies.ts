import {
  getCellCentre,
  createBody,
  createMesh,
  gridMesh,
  nodesOfCell,
  getNodeCoordinates,
  Simulation,
  type Body,
  type Mesh,
  type Problem,
} from '@eigenfracture/core';
import { neighbourhoodCost, startErosion, type ErosionOptions } from '../src/index.js';

export const material = { E: 210, nu: 0.3, Gc: 0.0027 };
export const square = (n: number) => gridMesh({ from: [0, 0], to: [1, 1], cells: [n, n] });
export const row = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);
export const ramp = (from: number, to: number, count: number) =>
  row(0, count + 1).map((i) => from + ((to - from) * i) / count);
export const load = (_x: number, _y: number, _z: number, t: number) => t;
/** A declared crack, from the coordinates of its points. */
export const crack = (...x: number[]) => ({
  points: row(0, x.length / 2).map((i) => x.slice(2 * i, 2 * i + 2)),
});

const cellsOf = (mesh: Mesh) => row(0, mesh.cellCount).map((cell) => [...nodesOfCell(mesh, cell)]);
export const cellsWhere = (mesh: Mesh, test) =>
  row(0, mesh.cellCount).filter((cell) => test(...getCellCentre(mesh, cell)));
export const nodesWhere = (mesh: Mesh, test) =>
  row(0, mesh.nodeCount).filter((node) => test(...getNodeCoordinates(mesh, node)));

/** The same cells, with each node moved. */
export function moved(mesh: Mesh, move: (x: number, y: number, node: number) => number[]) {
  const coordinates = row(0, mesh.nodeCount).flatMap((node) => {
    const [x, y] = getNodeCoordinates(mesh, node);
    return move(x, y, node);
  });
  return createMesh({ dimension: 2, coordinates, cells: cellsOf(mesh) });
}

export const turned = (mesh: Mesh, angle: number) =>
  moved(mesh, (x, y) => [
    Math.cos(angle) * x - Math.sin(angle) * y,
    Math.sin(angle) * x + Math.cos(angle) * y,
  ]);

/** Without the cells whose centres pass a test. */
export function without(mesh: Mesh, test) {
  const cells = cellsOf(mesh).filter((_, cell) => !test(...getCellCentre(mesh, cell)));
  return createMesh({ dimension: 2, coordinates: mesh.coordinates, cells });
}

export function triangles(mesh: Mesh) {
  const cells = cellsOf(mesh).flatMap((nodes, cell) =>
    [0, 2].map((half) => row(half + Number(cell % 3 === 0), 3).map((k) => nodes[k % 4])),
  );
  return createMesh({ dimension: 2, coordinates: mesh.coordinates, cells });
}

/** A square with twin nodes from its left side to its centre, parted by an angle. */
export function slit(n: number, opening = 0) {
  const grid = square(n);
  const coordinates = [...grid.coordinates];
  const twins = new Map(
    row(0, n / 2).map((i) => [(n / 2) * (n + 1) + i, coordinates.push(i / n, 0.5) / 2 - 1]),
  );
  const cells = cellsOf(grid).map((nodes, cell) =>
    nodes.map((node) => (cell >= (n * n) / 2 && twins.get(node)) || node),
  );
  return moved(createMesh({ dimension: 2, coordinates, cells }), (x, y, node) => {
    const side = node >= grid.nodeCount || y > 0.5 ? 1 : -1;
    return [x, y + side * Math.tan(opening / 2) * Math.max(0.5 - x, 0) * (1 - 2 * Math.abs(y - 0.5))];
  });
}

/** Clamped at y = 0 and pulled at y = 1. */
export const pulled = (
  mesh: Mesh,
  more: Partial<Problem> = {},
  grip: object = { displacement: [undefined, load] },
): Problem => ({
  mesh,
  analysis: 'plane-strain',
  material,
  boundary: [
    { name: 'grip', nodes: nodesWhere(mesh, (_, y) => y === 1), ...grip },
    { name: 'base', nodes: nodesWhere(mesh, (_, y) => y === 0), displacement: [0, 0] },
  ],
  ...more,
});

/** The body that a model is given, with Gc = 1 unless said otherwise. */
export function bodyOf(mesh: Mesh, more: Partial<Problem> = {}, cracked?: number[]): Body {
  const body = createBody({
    mesh,
    analysis: 'plane-strain',
    material: { ...material, Gc: 1 },
    boundary: [],
    ...more,
  });
  return cracked ? Object.assign(body, { crackedCells: Int32Array.from(cracked) }) : body;
}

const costOn = (body: Body) => (epsilon: number) =>
  neighbourhoodCost(body, { epsilon, widthCorrection: true });

export function simulate(
  problem: Problem,
  options: (body: Body) => Partial<ErosionOptions> = () => ({}),
  warn?: (text: string) => void,
) {
  const start = (body: Body) =>
    startErosion(body, { growth: 'energy', cost: costOn(body), ...options(body) });
  return new Simulation(problem, { name: 'test', options: {}, start }, { warn });
}

export function run(problem: Problem, loads: number[], options?: (body: Body) => Partial<ErosionOptions>) {
  const warnings: string[] = [];
  const simulation = simulate(problem, options, (text) => warnings.push(text));
  const declared = simulation.damage().values;
  const steps = [];
  for (const t of loads) {
    const result = simulation.step(t);
    steps.push({
      ...result,
      force: result.boundary[0].force[1],
      damage: simulation.damage().values,
      tips: simulation.tips(),
      growth: simulation.crackGrowth(),
    });
    if (result.status !== 'converged') break;
  }
  const last = steps.at(-1);
  const eroded = row(0, problem.mesh.cellCount).filter((cell) => last.damage[cell] > declared[cell]);
  return {
    steps,
    last,
    warnings,
    epsilon: simulation.settings.epsilon as number,
    peak: Math.max(...steps.map(({ force }) => force || 0)),
    added: last.fracture - simulation.initialFracture,
    path: eroded.map((cell) => getCellCentre(problem.mesh, cell)),
  };
}
