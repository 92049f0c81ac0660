import {
  getNodeSetKey,
  nodesOfCell,
  getNodePoint,
  type Boundary,
  type Mesh,
  type Vector,
} from '@eigenfracture/core';
import { getDirection, type Segment } from './segments.js';
import { findChainEnds, mergeEdges, type Edge } from './polylines.js';

/** The geometry that a boundary entry selects, independent of the mesh. */
export interface GeometricSelection {
  readonly entry: Boundary;
  readonly surface: readonly Segment[];
  /** Lines inside the body. */
  readonly interior: readonly Segment[];
  /** The cells whose nodes are all selected. */
  readonly cells: ReadonlySet<number>;
  /** Isolated nodes. One on the surface has the direction of its outgoing edge, which identifies the face of a slit. */
  readonly points: readonly { readonly position: Vector; readonly outgoingDirection?: Vector }[];
}

/** An edge of the mesh, with the cell on its left and, unless it is on the surface, the neighbour on its right. */
export interface MeshEdge {
  readonly nodes: Edge;
  readonly cell: number;
  readonly neighbour?: number;
}

/**
 * Also returns the interior edges and the nodes that a new mesh needs to represent the selection exactly.
 * @param getIncidentEdges The edges that start or end at a node.
 */
export function createSelection(
  mesh: Mesh,
  entry: Boundary,
  getIncidentEdges: (node: number) => MeshEdge[],
  tolerance: number,
): { selection: GeometricSelection; edges: Edge[]; nodes: number[] } {
  const nodes = new Set(Array.from(entry.nodes));

  const facetKeys = entry.facets?.length ? new Set(entry.facets.map(getNodeSetKey)) : undefined;
  const selectedEdges = [...nodes]
    .flatMap((node) => getIncidentEdges(node).filter((edge) => edge.nodes[0] === node))
    .filter((edge) => nodes.has(edge.nodes[1]) && facetKeys?.has(getNodeSetKey(edge.nodes)) !== false);
  const surfaceEdges = selectedEdges
    .filter(({ neighbour }) => neighbour === undefined)
    .map((edge) => edge.nodes);
  // A selection along the surface excludes a corner cell, even if it contains all of that cell's nodes.
  const isOnSurfaceOnly = new Set(surfaceEdges.flat()).size === nodes.size;
  const interiorEdges = isOnSurfaceOnly
    ? []
    : selectedEdges.filter(({ neighbour }) => neighbour !== undefined);
  const isCellSelected = (cell: number): boolean =>
    !facetKeys && nodesOfCell(mesh, cell).every((node) => nodes.has(node));
  const cells = new Set(
    interiorEdges.flatMap(({ cell, neighbour = cell }) => [cell, neighbour].filter(isCellSelected)),
  );
  const interior = interiorEdges
    .filter(({ cell, neighbour = cell }) => !(cells.has(cell) && cells.has(neighbour)))
    .map((edge) => edge.nodes);

  const connectedNodes = new Set([...surfaceEdges, ...interiorEdges.map((edge) => edge.nodes)].flat());
  const isolatedNodes = [...nodes].filter((node) => !connectedNodes.has(node));
  const anchorEdges: Edge[] = [];
  const points = isolatedNodes.map((node) => {
    const position = getNodePoint(mesh, node);
    const outgoingEdge = getIncidentEdges(node).find(
      (edge) => edge.neighbour === undefined && edge.nodes[0] === node,
    );
    if (!outgoingEdge) anchorEdges.push(getIncidentEdges(node)[0].nodes);
    return {
      position,
      outgoingDirection: outgoingEdge && getDirection([position, getNodePoint(mesh, outgoingEdge.nodes[1])]),
    };
  });
  const [surface, lines] = [surfaceEdges, interior].map((edges) => mergeEdges(mesh, edges, tolerance));
  return {
    selection: { entry, surface, interior: lines, cells, points },
    edges: [...interior, ...anchorEdges],
    nodes: [...findChainEnds(surfaceEdges), ...findChainEnds(interior), ...isolatedNodes],
  };
}

/** False if the entry only reports a displacement. */
export function hasSupportOrLoad({ displacement, traction, force, pressure, rigid }: Boundary): boolean {
  return (
    Boolean(displacement?.some((field) => field !== undefined) || traction || force || rigid) ||
    pressure !== undefined
  );
}
