import type { Connectivity } from '../linear-solver.js';
import type { DirectSolver } from './direct-solver.js';

/** A lower bound on the bytes of a large mesh's Cholesky factor, per unknown and component. */
const MIN_FILL_BYTES = 120;

/** A loose lower bound that needs no ordering: the cell matrices, and the dense block of one separator. */
export function estimateMinFactorisationCost(mesh: Connectivity, components: number): DirectSolver['cost'] {
  const cellCount = mesh.cellStart.length - 1;
  const cellSize = (components * mesh.cellNodes.length) / cellCount;
  const separatorSize = components * countMinSeparatorNodes(mesh);
  return {
    bytes: 8 * cellSize ** 2 * cellCount + MIN_FILL_BYTES * components ** 2 * mesh.nodeCount,
    flops: separatorSize ** 3 / 3,
  };
}

/** The size of the smallest separator along a plane through the nodes' centroid, normal to an axis. */
function countMinSeparatorNodes(mesh: Connectivity): number {
  const { dimension, nodeCount, coordinates, cellStart, cellNodes } = mesh;
  let minCount = nodeCount;
  for (let axis = 0; axis < dimension; axis++) {
    let centroid = 0;
    for (let i = axis; i < coordinates.length; i += dimension) centroid += coordinates[i] / nodeCount;
    const isCounted = new Uint8Array(nodeCount);
    let count = 0;
    for (let cell = 0; cell + 1 < cellStart.length; cell++) {
      const first = cellStart[cell];
      const end = cellStart[cell + 1];
      let hasNodeAbove = false;
      for (let i = first; i < end; i++)
        hasNodeAbove ||= coordinates[dimension * cellNodes[i] + axis] > centroid;
      for (let i = first; hasNodeAbove && i < end; i++) {
        const node = cellNodes[i];
        if (isCounted[node] || coordinates[dimension * node + axis] > centroid) continue;
        isCounted[node] = 1;
        count++;
      }
    }
    minCount = Math.min(minCount, count);
  }
  return minCount;
}
