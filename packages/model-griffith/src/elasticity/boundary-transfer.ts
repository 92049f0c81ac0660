import { cellMeasures, InputError, vec, type BoundarySelection } from '@eigenfracture/core';
import { findRollerSegments } from '../geometry/initial-cracks.js';
import {
  getDirection,
  getDistanceToSegment,
  isOnSegments,
  getMidpoint,
  type Segment,
} from '../geometry/segments.js';
import type { GeometricSelection } from '../geometry/selection.js';
import type { QuadraticEdge, QuadraticMesh } from './quadratic-mesh.js';

/** Two directions are the same if the cosine of their angle exceeds this. */
const MIN_PARALLEL_COSINE = 0.9;

/**
 * Maps a boundary entry's geometry to the nodes and edges of the quadratic mesh.
 * @param symmetryCracks The cracks on symmetry planes, where the rollers are released.
 */
export function transferSelection(
  mesh: QuadraticMesh,
  selection: GeometricSelection,
  symmetryCracks: readonly Segment[],
): BoundarySelection {
  const { dofMap, geometry } = mesh;
  const { tolerance } = geometry;
  const { entry, surface, interior, points } = selection;
  const isOnSelectedSurface = ({ segment }: QuadraticEdge): boolean => {
    const midpoint = getMidpoint(segment);
    return surface.some(
      (side) =>
        getDistanceToSegment(side, midpoint) <= tolerance &&
        vec.dot(getDirection(side), getDirection(segment)) > MIN_PARALLEL_COSINE,
    );
  };
  const interiorEdges =
    interior.length > 0
      ? mesh.getAllEdges().filter(({ segment }) => isOnSegments(interior, getMidpoint(segment), tolerance))
      : [];
  const edges = [
    ...mesh.surfaceEdges.filter(isOnSelectedSurface),
    ...(surface.length > 0 && !entry.facets ? [] : interiorEdges),
  ];
  const cells =
    selection.cells.size > 0
      ? mesh.findParentCells().flatMap((parent, cell) => (selection.cells.has(parent) ? cell : []))
      : [];
  const nodesByPoint = points.map((point) => findNodesAtPoint(mesh, point));
  if (entry.force && !entry.rigid && points.length > 0 && edges.length > 0) {
    throw new InputError(
      `The model griffith cannot distribute the force of "${entry.name}" over both edges and single nodes. Make them two entries.`,
      ['boundary', entry.name],
    );
  }

  const rollers = findRollerSegments(selection, geometry);
  const isReleased = ({ segment }: QuadraticEdge): boolean =>
    [symmetryCracks, rollers].every((segments) => isOnSegments(segments, getMidpoint(segment), tolerance));
  const nodes = new Set([
    ...[...edges.filter((edge) => !isReleased(edge)), ...interiorEdges].flatMap((edge) => edge.nodes),
    ...cells.flatMap((cell) => [...dofMap.getCellNodes(cell)]),
    ...nodesByPoint.flat(),
  ]);
  let weights: Map<number, number> | undefined;
  if (cells.length > 0) weights = getVolumeWeights(mesh, cells);
  else if (edges.length === 0)
    weights = new Map(
      nodesByPoint.flatMap((copies) => copies.map((node) => [node, 1 / copies.length] as const)),
    );
  return { nodes: [...nodes], facets: edges.map((edge) => edge.nodes.slice(0, 2)), weights };
}

/** The edge-midpoint rule, which is exact for quadratics. */
function getVolumeWeights(
  { dofMap, geometry }: QuadraticMesh,
  cells: readonly number[],
): Map<number, number> {
  const areas = cellMeasures(dofMap.mesh);
  const weights = new Map<number, number>();
  for (const cell of cells) {
    for (const node of dofMap.getCellNodes(cell).subarray(3))
      weights.set(
        node,
        (weights.get(node) ?? 0) + areas[cell] * geometry.body.depthAt(dofMap.getNodePoint(node)),
      );
  }
  return weights;
}

/** A crack through the point has duplicated its node. On a slit of the problem's mesh, only one face is selected. */
function findNodesAtPoint(
  { dofMap, geometry, surfaceEdges }: QuadraticMesh,
  { position, outgoingDirection }: GeometricSelection['points'][number],
): number[] {
  const distances = Array.from({ length: dofMap.nodeCount }, (_, node) =>
    vec.distance(dofMap.getNodePoint(node), position),
  );
  const minDistance = distances.reduce((a, b) => Math.min(a, b));
  const nodes = [...distances.keys()].filter((node) => distances[node] === minDistance);
  if (!outgoingDirection || !isOnSegments(geometry.slits, position, geometry.tolerance)) return nodes;
  return surfaceEdges
    .filter(
      (edge) =>
        nodes.includes(edge.nodes[0]) &&
        vec.dot(getDirection(edge.segment), outgoingDirection) > MIN_PARALLEL_COSINE,
    )
    .map((edge) => edge.nodes[0]);
}
