import type { Mesh } from '../mesh/mesh.js';

/** The baseline memory of the process. */
const RUNTIME_BYTES = 80e6;

/** The mesh with its shape functions, and the loads, displacements and forces of any model. */
export function estimateEngineBytes(mesh: Mesh): number {
  const { dimension, nodeCount, cellCount, cellNodes } = mesh;
  const arrayBytes = 100 * dimension * nodeCount + 50 * cellCount + 4 * cellNodes.length;
  return RUNTIME_BYTES + arrayBytes + estimateTableBytes(mesh, 2);
}

/** A scalar field with its bounds, iterates and values at the quadrature points. */
export function estimateFieldBytes(mesh: Mesh, pointCount: number, order: 2 | 3): number {
  const formBytes = mesh.grid ? 0 : 8 * (2 ** mesh.dimension + 1) * mesh.cellNodes.length;
  const tableBytes = order === 2 ? 0 : estimateTableBytes(mesh, order);
  return 240 * mesh.nodeCount + 32 * pointCount + formBytes + tableBytes;
}

/** Weights and gradients. A simplex has one set of gradients, and the cells of a grid share theirs. */
function estimateTableBytes({ dimension, cellCount, cellNodes, grid }: Mesh, order: 2 | 3): number {
  if (grid) return 0;
  const cornerCount = 2 ** dimension;
  const tensorCellCount = (cellNodes.length - (dimension + 1) * cellCount) / (cornerCount - dimension - 1);
  const tensorEntries = tensorCellCount * order ** dimension * (cornerCount * dimension + 1);
  return 8 * (tensorEntries + (cellCount - tensorCellCount) * (dimension + 1) ** 2);
}
