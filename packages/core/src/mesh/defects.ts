import { getCrossProduct, getGaussJacobians, getTripleProduct } from './measure.js';
import type { Mesh } from './mesh.js';
import { getCellShape } from './shapes.js';

/** A scaled Jacobian, or a length ratio of adjacent edges, below this value is zero up to round-off. */
const COLLAPSE_TOLERANCE = 1e-10;
/** A 180° corner is valid, and coordinates with few digits may make its scaled Jacobian negative by this much. */
const REENTRANT_TOLERANCE = 1e-4;

/** Indexed by dimension and node count: each corner, followed by its adjacent corners in right-handed order. */
// prettier-ignore
const CORNER_FRAMES: Record<number, Record<number, number[][]>> = {
  2: { 3: [[0, 1, 2]], 4: [[0, 1, 3], [1, 2, 0], [2, 3, 1], [3, 0, 2]] },
  3: {
    4: [[0, 1, 2, 3]],
    8: [[0, 1, 3, 4], [1, 2, 0, 5], [2, 3, 1, 6], [3, 0, 2, 7], [4, 7, 5, 0], [5, 4, 6, 1], [6, 5, 7, 2], [7, 6, 4, 3]],
  },
};

/** Classifies the defect, if any, of a cell with a non-negative measure. */
export function findCellDefect(
  dimension: 2 | 3,
  x: Float64Array,
  nodes: ArrayLike<number>,
): 'collapsed' | 'tangled' | undefined {
  let minScaledJacobian = Infinity;
  let maxScaledJacobian = -Infinity;
  const corners = CORNER_FRAMES[dimension][nodes.length];
  for (let c = 0; c < corners.length; c++) {
    const corner = corners[c];
    const origin = nodes[corner[0]];
    let product = 1;
    let minLengthSquared = Infinity;
    let maxLengthSquared = 0;
    for (let k = 1; k <= dimension; k++) {
      let lengthSquared = 0;
      for (let i = 0; i < dimension; i++) {
        const d = x[dimension * nodes[corner[k]] + i] - x[dimension * origin + i];
        lengthSquared += d * d;
      }
      product *= lengthSquared;
      minLengthSquared = Math.min(minLengthSquared, lengthSquared);
      maxLengthSquared = Math.max(maxLengthSquared, lengthSquared);
    }
    if (minLengthSquared <= COLLAPSE_TOLERANCE * COLLAPSE_TOLERANCE * maxLengthSquared) return 'collapsed';
    const a = nodes[corner[1]];
    const b = nodes[corner[2]];
    const J =
      dimension === 2
        ? getCrossProduct(x, origin, a, b)
        : getTripleProduct(x, origin, a, b, nodes[corner[3]]);
    minScaledJacobian = Math.min(minScaledJacobian, J / Math.sqrt(product));
    maxScaledJacobian = Math.max(maxScaledJacobian, J / Math.sqrt(product));
  }
  if (minScaledJacobian < -REENTRANT_TOLERANCE) return 'tangled';
  if (!(maxScaledJacobian > COLLAPSE_TOLERANCE)) return 'collapsed';
  // Unlike a quadrilateral's, a hexahedron's Jacobian is not bounded by its values at the corners.
  return nodes.length === 8 && getGaussJacobians(x, nodes).some((J) => J <= 0) ? 'tangled' : undefined;
}

/**
 * Finds two cells on the same side of their shared facet. Valid neighbours traverse the facet with opposite
 * orientations, so a repeated orientation indicates a fold, which reorienting each cell would otherwise hide.
 */
export function findOverlappingCells(mesh: Mesh): [number, number] | undefined {
  const { cellStart, cellNodes } = mesh;
  // An oriented facet is keyed by (first node, next node, previous node), with one linked list per first node.
  const listHead = new Int32Array(mesh.nodeCount).fill(-1);
  const records = new Int32Array(4 * cellNodes.length);
  let end = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const start = cellStart[cell];
    const localFacets = getCellShape(mesh, cell).facets;
    for (let s = 0; s < localFacets.length; s++) {
      const localFacet = localFacets[s];
      const n = localFacet.length;
      let first = 0;
      for (let k = 1; n > 2 && k < n; k++) {
        if (cellNodes[start + localFacet[k]] < cellNodes[start + localFacet[first]]) first = k;
      }
      const node = cellNodes[start + localFacet[first]];
      const nextNode = cellNodes[start + localFacet[(first + 1) % n]];
      const previousNode = cellNodes[start + localFacet[(first + n - 1) % n]];
      for (let f = listHead[node]; f >= 0; f = records[f + 3]) {
        if (records[f] === nextNode && records[f + 1] === previousNode) return [records[f + 2], cell];
      }
      records[end] = nextNode;
      records[end + 1] = previousNode;
      records[end + 2] = cell;
      records[end + 3] = listHead[node];
      listHead[node] = end;
      end += 4;
    }
  }
  return undefined;
}
