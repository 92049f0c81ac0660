import { getEnclosingBox } from '../box-tree.js';
import { DisjointSets } from '../disjoint-sets.js';
import { getNodePoint } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { Topology } from '../topology.js';
import * as vec from '../vector.js';
import { OPPOSING_COSINE, CONTACT_TOLERANCE, type SurfacePair, type SurfaceFacet } from './surface-pairs.js';

/** Nodes coincide within this fraction of a cell size. */
const COINCIDENCE_TOLERANCE = 1e-3;

/** A connected region where the boundary is in contact with itself. A node of both sides, as at a tip, is shared. */
export interface MeshInterface {
  readonly pairs: readonly SurfacePair[];
  /** Nodes in the interior of an opposing facet whose own nodes are all shared. */
  readonly hangingNodes: readonly number[];
  /** Shared nodes at which the two sides have no common facet, so that they act as point constraints. */
  readonly pinnedNodes: readonly number[];
  /** The unshared nodes, if each is adjacent to a shared node: too few to form a slit. */
  readonly unmergedNodes: readonly number[];
  /** All nodes are shared, but the two sides have different facets. */
  readonly isMismatched: boolean;
}

export function findInterfaces(mesh: Mesh, surfacePairs: readonly SurfacePair[]): MeshInterface[] {
  const contactPairs = surfacePairs.filter(({ gap, size }) => gap <= CONTACT_TOLERANCE * size);
  const usesByNode = new Map<number, { pair: number; face: SurfaceFacet }[]>();
  contactPairs.forEach(({ from, to }, pair) => {
    for (const { face } of [from, to])
      for (const node of face.nodes) usesByNode.getOrInsert(node, []).push({ pair, face });
  });
  const shared = new Set<number>();
  const sets = new DisjointSets(contactPairs.length);
  for (const [node, uses] of usesByNode) {
    if (uses.some((a) => uses.some((b) => vec.dot(a.face.normal, b.face.normal) < OPPOSING_COSINE)))
      shared.add(node);
    else for (const { pair } of uses) sets.union(pair, uses[0].pair);
  }
  const groups = Map.groupBy(contactPairs, (_, index) => sets.find(index));

  const isShared = (node: number): boolean => shared.has(node);
  return Array.from(groups.values(), (pairs) => {
    const nodes = [...new Set(pairs.flatMap(({ from, to }) => [...from.face.nodes, ...to.face.nodes]))];
    const isNarrow = pairs.every(
      ({ from, gap, size }) =>
        from.face.nodes.some(isShared) && Math.abs(gap) <= COINCIDENCE_TOLERANCE * size,
    );
    const hangingNodes = pairs
      .filter(({ to }) => to.face.nodes.every(isShared))
      .flatMap((pair) =>
        pair.from.face.nodes.filter((node) => !isShared(node) && liesOnFacet(mesh, node, pair)),
      );
    return {
      pairs,
      hangingNodes: [...new Set(hangingNodes)],
      pinnedNodes: nodes.filter((node) => isShared(node) && !isManifoldNode(mesh, node)),
      unmergedNodes: isNarrow ? nodes.filter((node) => !isShared(node)) : [],
      isMismatched: nodes.every(isShared),
    };
  });
}

/** Whether a node lies on the opposing facet of a pair, judged by that facet's bounding box. */
function liesOnFacet(mesh: Mesh, node: number, { to, size }: SurfacePair): boolean {
  const box = getEnclosingBox(Topology.of(mesh).getFacetCorners(to.face.facet), 2 * CONTACT_TOLERANCE * size);
  return getNodePoint(mesh, node).every((x, axis) => x >= box[axis] && x <= box[axis + 3]);
}

/** Whether all cells incident to a node are connected through facets. */
function isManifoldNode(mesh: Mesh, node: number): boolean {
  const topology = Topology.of(mesh);
  const cells = topology.getNodeCells(node);
  const visited = new Set([cells[0]]);
  for (const cell of visited)
    for (const other of topology.getCellNeighbours(cell)) if (cells.includes(other)) visited.add(other);
  return visited.size === cells.length;
}
