import { findCandidateCells, getGridLayout } from '../grid.js';
import { nodesOfCell, type Grid, type Mesh } from '../mesh.js';
import type { CrackPatch } from './crack-patch.js';

/** The search for bridging cells extends two cells beyond those that a crack intersects. */
const MARGIN_CELLS = 3;

/** A subset of a mesh, with the index of each of its cells and nodes in the parent mesh. Their order is preserved. */
export interface Submesh {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  readonly nodes: Int32Array;
}

/** Extracts the grid cells near `patches`, since the `Topology` of a full grid may use more memory than its solver. */
export function extractSubmesh(parent: Mesh, grid: Grid, patches: readonly CrackPatch[]): Submesh {
  const { dimension, cellStart, cellNodes, coordinates } = parent;
  const { spacing } = getGridLayout(grid);
  const selected = new Set<number>();
  for (const patch of patches) {
    const maxDistance =
      MARGIN_CELLS * spacing.reduce((sum, h, axis) => sum + h * Math.abs(patch.normal[axis]), 0);
    const corners = [-1, 1].map((sign) =>
      spacing.map((h, axis) => patch.box[sign < 0 ? axis : axis + 3] + sign * MARGIN_CELLS * h),
    );
    for (const cell of findCandidateCells(parent, corners))
      if (Math.abs(patch.getSignedDistance(parent, cellNodes[cellStart[cell]])) <= maxDistance)
        selected.add(cell);
  }
  const cells = Int32Array.from(selected).sort();
  const cornerCount = 2 ** dimension;
  const globalCellNodes = new Int32Array(cornerCount * cells.length);
  cells.forEach((cell, i) => globalCellNodes.set(nodesOfCell(parent, cell), cornerCount * i));
  const nodes = globalCellNodes.toSorted().filter((node, i, all) => node !== all[i - 1]);
  const localIndex = new Int32Array(parent.nodeCount);
  nodes.forEach((node, i) => (localIndex[node] = i));
  const mesh = {
    dimension,
    nodeCount: nodes.length,
    cellCount: cells.length,
    coordinates: new Float64Array(dimension * nodes.length).map(
      (_, i) => coordinates[dimension * nodes[Math.floor(i / dimension)] + (i % dimension)],
    ),
    cellStart: new Int32Array(cells.length + 1).map((_, i) => cornerCount * i),
    cellNodes: globalCellNodes.map((node) => localIndex[node]),
    groups: [],
  };
  return { mesh, cells, nodes };
}
