import { createMesh, type GroupInput } from './create.js';
import { gridMesh } from './grid.js';
import { nodesOfCell, getNodeCoordinates, getNodeSetKey, type Group, type Mesh } from './mesh.js';
import { parseCornerLists, type CornerLists } from './shapes.js';

/** For each corner of each child cell, the local corners of the parent whose mean position it has. */
type Pattern = CornerLists[];

const parsePattern = (text: string): Pattern => text.split(', ').map(parseCornerLists);

/** Corner b of the child at corner a is the midpoint of a and b: the mean of the corners of the box that they span. */
function createBoxPattern(dimension: number): Pattern {
  const bits = [0, 1, 3, 2, 4, 5, 7, 6].slice(0, 2 ** dimension);
  return bits.map((a) => bits.map((b) => [...bits.keys()].filter((c) => ((bits[c] ^ a) & ~(a ^ b)) === 0)));
}

/** Indexed by dimension and corner count. Tetrahedra use Bey's red refinement, which is shape-regular when repeated. */
const PATTERNS: Record<number, Record<number, Pattern>> = {
  1: { 2: createBoxPattern(1) },
  2: { 3: parsePattern('0 01 02, 01 1 12, 02 12 2, 01 12 02'), 4: createBoxPattern(2) },
  3: {
    4: parsePattern(
      '0 01 02 03, 01 1 12 13, 02 12 2 23, 03 13 23 3, 01 02 03 13, 01 13 12 02, 02 03 13 23, 02 23 13 12',
    ),
    8: createBoxPattern(3),
  },
};

/**
 * Uniform refinement: divides every cell into four (2D) or eight (3D) cells of the same type. Grids remain structured,
 * and slits remain open. A node set gains the new nodes whose parent nodes it contains.
 */
export function subdivideMesh(mesh: Mesh): Mesh {
  const { dimension, grid, nodeCount, axisymmetric } = mesh;
  if (grid) return gridMesh({ ...grid, cells: grid.cells.map((count) => 2 * count) });
  const coordinates = Array.from(mesh.coordinates);
  const nodeByKey = new Map<string, number>();
  const parentNodes: number[][] = [];
  const getMidNode = (nodes: number[]): number => {
    if (nodes.length === 1) return nodes[0];
    return nodeByKey.getOrInsertComputed(getNodeSetKey(nodes), () => {
      const points = nodes.sort((a, b) => a - b).map((node) => getNodeCoordinates(mesh, node));
      for (let axis = 0; axis < dimension; axis++)
        coordinates.push(points.reduce((sum, x) => sum + x[axis], 0) / nodes.length);
      return nodeCount + parentNodes.push(nodes) - 1;
    });
  };
  const getChildren = (nodes: ArrayLike<number>, entityDimension: number): number[][] =>
    PATTERNS[entityDimension][nodes.length].map((child) =>
      child.map((corners) => getMidNode(corners.map((a) => nodes[a]))),
    );
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) =>
    getChildren(nodesOfCell(mesh, cell), dimension),
  ).flat();

  const childCount = 2 ** dimension;
  const subdivideGroup = ({ nodes, cells: members, facets, ...label }: Group): GroupInput => {
    if (members.length > 0) {
      const getChild = (i: number): number =>
        childCount * members[Math.floor(i / childCount)] + (i % childCount);
      return { ...label, cells: new Int32Array(childCount * members.length).map((_, i) => getChild(i)) };
    }
    if (facets?.length)
      return { ...label, nodes, facets: facets.flatMap((facet) => getChildren(facet, dimension - 1)) };
    const groupNodes = new Set(nodes);
    const added = parentNodes.flatMap((ends, i) =>
      ends.every((n) => groupNodes.has(n)) ? nodeCount + i : [],
    );
    return { ...label, nodes: [...nodes, ...added] };
  };
  const groups = mesh.groups.map(subdivideGroup);
  return { ...createMesh({ dimension, coordinates, cells, groups }), ...(axisymmetric && { axisymmetric }) };
}
