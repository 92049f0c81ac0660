import {
  getCellCorners,
  getCellCentre,
  interpolateField,
  type CellPoint,
  nodesOfCell,
  Topology,
  vec,
  type Damage,
  type Fields,
  type Vector,
} from '@eigenfracture/core';
import {
  getDirection,
  getLeftNormal,
  getLength,
  getMidpoint,
  splitIntoSegments,
  type Segment,
} from './geometry/segments.js';
import type { BodyGeometry } from './geometry/body-geometry.js';
import type { InterpolatedState } from './growth/interpolated-state.js';
import { sampleSegment } from './growth/crack-pattern.js';
import type { CrackState } from './growth/crack-state.js';

/** The locations of the problem mesh's nodes and cell centres in a state's mesh. */
const locationCache = new WeakMap<CrackState, { nodes: CellPoint[]; centres: CellPoint[] }>();
/** The most recent result of `findCutCells`, by the segment's start point. */
const cutCellCache = new WeakMap<Vector, { end: Vector; cells: number[] }>();

/** 1 in each of the problem's cells that a crack passes through. */
export function computeDamage(crackState: InterpolatedState): Damage {
  const { geometry, tipPaths } = crackState.getPattern();
  const values = new Float64Array(geometry.body.mesh.cellCount);
  for (const cell of geometry.body.crackedCells) values[cell] = 1;
  for (const segment of tipPaths.flatMap(({ path }) => splitIntoSegments(path))) {
    const [start, end] = segment;
    const cached = cutCellCache.get(start);
    const cells = cached?.end === end ? cached.cells : findCutCells(geometry, segment);
    cutCellCache.set(start, { end, cells });
    for (const cell of cells) values[cell] = 1;
  }
  return { location: 'cells', values };
}

/** A connected band. Where the segment follows mesh edges, it takes the cells on the left, or those inside the body. */
function findCutCells(geometry: BodyGeometry, segment: Segment): number[] {
  const { mesh } = geometry.body;
  const topology = Topology.of(mesh);
  const direction = getDirection(segment);
  const margin = geometry.tolerance;
  const side =
    geometry.locator.findCell(vec.plus(getMidpoint(segment), getLeftNormal(direction), 2 * margin)) ===
    undefined
      ? -1
      : 1;
  const nodes = new Set(
    sampleSegment(geometry, segment).flatMap(({ position }) => [
      ...nodesOfCell(mesh, geometry.findCell(position)),
    ]),
  );
  const candidateCells = new Set([...nodes].flatMap((node) => topology.getNodeCells(node)));
  return [...candidateCells].filter((cell) => {
    const corners = getCellCorners(mesh, cell).map((corner) => vec.minus(corner, segment[0]));
    const signedDistances = corners.map(
      (corner) => side * vec.dot(corner, getLeftNormal(direction)) - margin,
    );
    const intersections = corners.flatMap((_, k) => {
      const next = (k + 1) % corners.length;
      if (signedDistances[k] > 0 === signedDistances[next] > 0) return [];
      return vec.dot(vec.findZero(corners, signedDistances, k, next), direction);
    });
    return Math.max(...intersections) > margin && Math.min(...intersections) < getLength(segment) - margin;
  });
}

/** On the problem's mesh: the displacement at its nodes, and the stress at the centres of its cells. */
export function computeFields(crackState: InterpolatedState, t: number): Fields {
  const { mesh } = crackState.from.pattern.geometry.body;
  const displacement = new Float64Array(2 * mesh.nodeCount);
  const stress = new Float64Array(6 * mesh.cellCount);
  for (const [state, weight] of crackState.weightedStates) {
    const solution = state.solveAt(t);
    if (!solution) continue;
    const { nodes, centres } = locationCache.getOrInsertComputed(state, locateSamples);
    nodes.forEach((location, node) => {
      const [x, y] = interpolateField(state.mesh.dofMap, location, solution.displacement);
      displacement[2 * node] += weight * x;
      displacement[2 * node + 1] += weight * y;
    });
    centres.forEach((location, cell) =>
      solution.getStress(location).forEach((value, i) => (stress[6 * cell + i] += weight * value)),
    );
  }
  return { displacement, stress, damage: computeDamage(crackState) };
}

function locateSamples({ pattern, mesh: stateMesh }: CrackState): {
  nodes: CellPoint[];
  centres: CellPoint[];
} {
  const { mesh } = pattern.geometry.body;
  return {
    nodes: Array.from({ length: mesh.nodeCount }, (_, node) => stateMesh.locateProblemNode(node)),
    centres: Array.from({ length: mesh.cellCount }, (_, cell) =>
      stateMesh.locatePoint(getCellCentre(mesh, cell)),
    ),
  };
}
