import { getCellSize, getCellCorners } from './geometry.js';
import type { Mesh } from './mesh.js';
import * as vec from './vector.js';
import type { Vector } from './vector.js';

/**
 * The cell size normal to a crack: h √(n·C n) / (det C)^(1/2d), where C is the second-moment tensor of the corners,
 * capped at the cell's extent along n. It equals `getCellSize` for a square or a cube in any direction, and the side
 * along n for a stretched cell. `normal` need not be normalised.
 */
export function getCellSizeAcross(mesh: Mesh, cell: number, normal: ArrayLike<number>): number {
  const n = vec.unit(vec.from(normal));
  if (vec.norm(n) === 0) return getCellSize(mesh, cell);
  const corners = getCellCorners(mesh, cell);
  const centre = vec.mean(corners);
  const offsets = corners.map((corner) => vec.minus(corner, centre));
  const multiplyC = (v: Vector): Vector =>
    offsets.reduce((sum, r) => vec.plus(sum, r, vec.dot(r, v)), vec.ZERO);
  const thirdColumn: Vector = mesh.dimension === 3 ? multiplyC([0, 0, 1]) : [0, 0, 1];
  const determinant = vec.dot(vec.cross(multiplyC([1, 0, 0]), multiplyC([0, 1, 0])), thirdColumn);
  const stretch = Math.sqrt(vec.dot(n, multiplyC(n)) / determinant ** (1 / mesh.dimension));
  return Math.min(stretch * getCellSize(mesh, cell), vec.getExtentAlong(corners, n));
}
