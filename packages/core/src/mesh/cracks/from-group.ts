import { InputError } from '../../base/errors.js';
import { DisjointSets } from '../disjoint-sets.js';
import { getNodePoint } from '../geometry.js';
import { getNodeCoordinates, getNodeSetKey, type Group, type Mesh } from '../mesh.js';
import { Topology } from '../topology.js';
import * as vec from '../vector.js';
import type { Crack } from './crack.js';

/** An angle below this value, in radians, is round-off. */
const ANGLE_TOLERANCE = 1e-9;

type Nodes = readonly number[];

/**
 * Converts a group of edges (2D) or faces (3D) to cracks: edges are chained into polylines, and connected coplanar
 * faces are merged into one polygon. A node set selects the interior facets whose nodes it contains.
 */
export function createCracksFromGroup(mesh: Mesh, group: Group): Crack[] {
  const facets = findInteriorFacets(mesh, group);
  const outlines =
    mesh.dimension === 2 ? chainEdges(facets) : groupCoplanarFaces(mesh, facets).flatMap(getOutlines);
  return outlines.map((nodes) => ({
    points: removeCollinearNodes(mesh, nodes).map((node) => getNodeCoordinates(mesh, node)),
  }));
}

function findInteriorFacets(mesh: Mesh, { name, number, nodes, cells, facets }: Group): Nodes[] {
  const kind = mesh.dimension === 2 ? 'edges' : 'faces';
  const createError = (reason: string): InputError => new InputError(`The group ${name ?? number} ${reason}`);
  if (cells.length > 0) throw createError(`contains cells, but a crack requires a group of ${kind}.`);
  const topology = Topology.of(mesh);
  const selected = new Set(nodes);
  const expectedKeys = facets?.length ? new Set(facets.map(getNodeSetKey)) : undefined;
  const interior: Nodes[] = [];
  const foundKeys = new Set<string>();
  for (const cell of new Set([...nodes].flatMap((node) => topology.getNodeCells(node)))) {
    topology.getCellNeighbours(cell).forEach((other, side) => {
      const facet = topology.getFacetNodes(topology.facetStart[cell] + side);
      const key = facet.every((node) => selected.has(node)) && getNodeSetKey(facet);
      if (!key || expectedKeys?.has(key) === false) return;
      foundKeys.add(key);
      if (other > cell) interior.push(facet);
    });
  }
  if (foundKeys.size === 0 || foundKeys.size < (expectedKeys?.size ?? 0)) {
    throw createError(
      `does not consist of the cells' ${kind}. Embed it in the body when meshing ` +
        `(in Gmsh, ${mesh.dimension === 2 ? 'Curve{…} In Surface{…}' : 'Surface{…} In Volume{…}'} or BooleanFragments), or give the crack's points.`,
    );
  }
  if (interior.length > 0) return interior;
  throw createError("lies on the body's surface. A meshed slit is already open: remove this crack.");
}

/** Chains edges into paths between end or branch points, then into closed loops, which repeat their first node. */
function chainEdges(edges: readonly Nodes[]): number[][] {
  const adjacency = new Map<number, Set<number>>();
  for (const [a, b] of edges) {
    adjacency.getOrInsert(a, new Set()).add(b);
    adjacency.getOrInsert(b, new Set()).add(a);
  }
  const ends = new Set([...adjacency.keys()].filter((node) => adjacency.get(node)?.size !== 2));
  const chains: number[][] = [];
  for (const start of [...ends, ...adjacency.keys()]) {
    while (adjacency.get(start)?.size) {
      const chain = [start];
      for (let node = start; chain.length === 1 || (node !== start && !ends.has(node));) {
        const [next] = adjacency.get(node) ?? [];
        adjacency.get(node)?.delete(next);
        adjacency.get(next)?.delete(node);
        chain.push((node = next));
      }
      chains.push(chain);
    }
  }
  return chains;
}

const getFaceEdges = (face: Nodes): Nodes[] =>
  face.map((node, a) => [node, face[(a + 1) % face.length]].sort((m, n) => m - n));

/** Groups the faces that are coplanar and connected through edges. */
function groupCoplanarFaces(mesh: Mesh, faces: readonly Nodes[]): Nodes[][] {
  const corners = faces.map((face) => face.map((node) => getNodePoint(mesh, node)));
  const sets = new DisjointSets(faces.length);
  const facesByEdge = new Map<string, number[]>();
  faces.forEach((face, index) => {
    const area = vec.area(corners[index]);
    for (const key of getFaceEdges(face).map(String)) {
      const others = facesByEdge.getOrInsert(key, []);
      for (const other of others) {
        const warp = vec.getExtentAlong([...corners[index], ...corners[other]], vec.unit(area));
        if (warp <= ANGLE_TOLERANCE * Math.sqrt(vec.norm(area))) sets.union(index, other);
      }
      others.push(index);
    }
  });
  return [...Map.groupBy(faces, (_, index) => sets.find(index)).values()];
}

/** The boundary polygon of a patch, or its individual faces if it has a hole. */
function getOutlines(patch: readonly Nodes[]): readonly Nodes[] {
  const boundaryEdges = new Map<string, Nodes>();
  for (const edge of patch.flatMap(getFaceEdges))
    if (!boundaryEdges.delete(String(edge))) boundaryEdges.set(String(edge), edge);
  const loops = chainEdges([...boundaryEdges.values()]);
  return loops.length === 1 ? [loops[0].slice(1)] : patch;
}

function removeCollinearNodes(mesh: Mesh, nodes: Nodes): Nodes {
  const { length } = nodes;
  return nodes.filter((node, i) => {
    if (mesh.dimension === 2 && (i === 0 || i === length - 1)) return true;
    const [toPrevious, toNext] = [length - 1, 1].map((step) =>
      vec.unit(vec.minus(getNodePoint(mesh, nodes[(i + step) % length]), getNodePoint(mesh, node))),
    );
    return vec.norm(vec.plus(toPrevious, toNext)) > ANGLE_TOLERANCE;
  });
}
