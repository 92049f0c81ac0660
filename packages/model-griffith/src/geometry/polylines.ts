import { getNodePoint, vec, type Mesh, type Vector } from '@eigenfracture/core';
import { getDirection, getDistanceToSegment, type Segment } from './segments.js';

/** The start and end nodes of a mesh edge. */
export type Edge = readonly number[];

/** Two edges whose angle has a smaller cosine form a corner, whatever their length. */
const MAX_CORNER_COSINE = 0.9;

/** Merges edges into the fewest segments within `tolerance` of them. Segments end at `breakNodes`. */
export function mergeEdges(
  mesh: Mesh,
  edges: readonly Edge[],
  tolerance: number,
  breakNodes: ReadonlySet<number> = new Set(),
): Segment[] {
  const edgesByNode = new Map<number, Edge[]>();
  for (const edge of edges) for (const node of edge) edgesByNode.getOrInsert(node, []).push(edge);
  const getEdgeDirection = ([a, b]: Edge): Vector =>
    getDirection([getNodePoint(mesh, a), getNodePoint(mesh, b)]);
  const findContinuation = (node: number, edge: Edge): Edge | undefined => {
    const incident = edgesByNode.get(node) ?? [];
    const other = incident.find((candidate) => candidate !== edge);
    if (incident.length !== 2 || !other || breakNodes.has(node)) return undefined;
    const sign = other.indexOf(node) === edge.indexOf(node) ? -1 : 1;
    return sign * vec.dot(getEdgeDirection(edge), getEdgeDirection(other)) > MAX_CORNER_COSINE
      ? other
      : undefined;
  };

  const visited = new Set<Edge>();
  const traceChain = (first: Edge, from: number): number[] => {
    const nodes = [from];
    for (
      let edge = findContinuation(from, first);
      edge && !visited.has(edge);
      edge = findContinuation(from, edge)
    ) {
      visited.add(edge);
      nodes.push((from = edge[0] === from ? edge[1] : edge[0]));
    }
    return nodes;
  };
  return edges.flatMap((edge) => {
    if (visited.has(edge)) return [];
    visited.add(edge);
    const chain = [...traceChain(edge, edge[0]).reverse(), ...traceChain(edge, edge[1])];
    const points = chain.map((node) => getNodePoint(mesh, node));
    return simplifyPolyline(points, tolerance);
  });
}

/** The Douglas–Peucker algorithm. */
function simplifyPolyline(points: readonly Vector[], tolerance: number): Segment[] {
  const chord: Segment = [points[0], points[points.length - 1]];
  const distances = points.map((point) => getDistanceToSegment(chord, point));
  const furthestIndex = distances.indexOf(distances.reduce((a, b) => Math.max(a, b)));
  if (distances[furthestIndex] <= tolerance) return [chord];
  return [points.slice(0, furthestIndex + 1), points.slice(furthestIndex)].flatMap((part) =>
    simplifyPolyline(part, tolerance),
  );
}

/** The nodes at which chains of these edges end or branch. */
export function findChainEnds(edges: readonly Edge[]): number[] {
  const incidences = Map.groupBy(edges.flat(), (node) => node);
  return [...incidences].flatMap(([node, { length }]) => (length === 2 ? [] : [node]));
}
