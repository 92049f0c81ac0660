import { getSignedMeasure } from './measure.js';
import { getBoundingBox, nodesOfCell, type Mesh } from './mesh.js';
import * as vec from './vector.js';
import type { Vector } from './vector.js';

/** The length of the diagonal of the mesh's bounding box. */
export function getMeshDiameter(mesh: Mesh): number {
  const { from, to } = getBoundingBox(mesh);
  return vec.distance(vec.from(from), vec.from(to));
}

export function getNodePoint({ dimension, coordinates: x }: Mesh, node: number): Vector {
  const i = dimension * node;
  return [x[i], x[i + 1], dimension === 3 ? x[i + 2] : 0];
}

export function getCellCorners(mesh: Mesh, cell: number): Vector[] {
  const { cellStart, cellNodes } = mesh;
  const corners: Vector[] = [];
  for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) corners.push(getNodePoint(mesh, cellNodes[k]));
  return corners;
}

/** The arithmetic mean of the cell's corners. */
export function getCellCentre({ dimension, cellStart, cellNodes, coordinates }: Mesh, cell: number): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
    const i = dimension * cellNodes[k];
    x += coordinates[i];
    y += coordinates[i + 1];
    if (dimension === 3) z += coordinates[i + 2];
  }
  const cornerCount = cellStart[cell + 1] - cellStart[cell];
  return [x / cornerCount, y / cornerCount, z / cornerCount];
}

/**
 * The cell size h: the side of the square or cube with the measure of one quadrilateral or hexahedron, two triangles,
 * or six tetrahedra.
 * @param measure The cell's area or volume, if already computed.
 */
export function getCellSize(
  mesh: Mesh,
  cell: number,
  measure = getSignedMeasure(mesh.dimension, mesh.coordinates, nodesOfCell(mesh, cell)),
): number {
  const cornerCount = mesh.cellStart[cell + 1] - mesh.cellStart[cell];
  if (mesh.dimension === 2) return Math.sqrt(measure * (cornerCount === 3 ? 2 : 1));
  return Math.cbrt(measure * (cornerCount === 4 ? 6 : 1));
}
