import { getCellCorners, vec, type Mesh, type Vector } from '@eigenfracture/core';

/** A simplex's corners in any order, or a box's in binary order: bit a of the index is the side along axis a. */
export interface Polytope {
  readonly corners: readonly Vector[];
  readonly isSimplex: boolean;
}

const BINARY_ORDER = [0, 1, 3, 2, 4, 5, 7, 6];

export function polytopeOf(mesh: Mesh, cell: number): Polytope {
  const corners = getCellCorners(mesh, cell);
  const isSimplex = corners.length === mesh.dimension + 1;
  return { corners: isSimplex ? corners : corners.map((_, a) => corners[BINARY_ORDER[a]]), isSimplex };
}

/** The corners of a box on its low (0) or high (1) side along an axis. */
function sideOf(corners: readonly Vector[], axis: number, side: number): Vector[] {
  return corners.filter((_, a) => ((a >> axis) & 1) === side);
}

/** The middle and the outward unit normal of each edge in 2D, or face in 3D. */
export function facesOf({ corners, isSimplex }: Polytope): { middle: Vector; normal: Vector }[] {
  const centre = vec.mean(corners);
  const faces = isSimplex
    ? corners.map((_, a) => corners.toSpliced(a, 1))
    : Array.from({ length: 2 * Math.log2(corners.length) }, (_, k) => sideOf(corners, k >> 1, k & 1));
  return faces.map((face) => {
    const [a, b, c] = face;
    const n = vec.cross(vec.minus(face[face.length - 1], a), c ? vec.minus(c, b) : [0, 0, 1]);
    const middle = vec.mean(face);
    return { middle, normal: vec.unit(vec.dot(n, vec.minus(middle, centre)) < 0 ? vec.scaled(n, -1) : n) };
  });
}

/** A cell's extent along the normal of each of its faces. */
const getFaceWidths = (cell: Polytope): number[] =>
  facesOf(cell).map(({ normal }) => vec.getExtentAlong(cell.corners, normal));

/** The width of the thinnest band that cells of this shape can form. */
export const leastWidth = (cell: Polytope): number => Math.min(...getFaceWidths(cell));

/** A box's edges along each of its axes, averaged. */
export function axesOf({ corners }: Polytope): Vector[] {
  return Array.from({ length: Math.log2(corners.length) }, (_, axis) =>
    vec.minus(vec.mean(sideOf(corners, axis, 1)), vec.mean(sideOf(corners, axis, 0))),
  );
}

/**
 * The width of the band that a straight crack cuts from cells of this shape: the mean over the rows that boxes form,
 * or over all directions for simplices.
 */
export function typicalWidth(cell: Polytope, dimension: 2 | 3): number {
  if (!cell.isSimplex) {
    const widths = getFaceWidths(cell);
    return widths.reduce((sum, width) => sum + width) / widths.length;
  }
  const count = 34;
  let sum = 0;
  for (let k = 0; k < count; k++) {
    // A Fibonacci lattice on the half sphere; in 2D its angles alone are evenly spaced.
    const z = dimension === 3 ? (k + 0.5) / count : 0;
    const [angle, radius] = [(2 * Math.PI * 21 * k) / count, Math.sqrt(1 - z * z)];
    sum += vec.getExtentAlong(cell.corners, [radius * Math.cos(angle), radius * Math.sin(angle), z]);
  }
  return sum / count;
}
