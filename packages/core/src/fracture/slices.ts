import { getCellCorners } from '../mesh/geometry.js';
import { integrateGradient } from '../mesh/measure-gradient.js';
import type { Mesh } from '../mesh/mesh.js';
import { getCellShape } from '../mesh/shapes.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';

/**
 * The part of a crack within one cell: the zero contour of a level set given at the cell's nodes. The value 0 counts as
 * negative. All cells of a crack agree on the sign at each shared node, so they form a band without gaps.
 */
export interface Slice {
  readonly cell: number;
  /** The crack number, equal for all slices of one crack. */
  readonly crack: number;
  readonly levelSet: readonly number[];
  /** Set for a declared crack. Otherwise the normal is the gradient of the level set. */
  readonly normal?: Vector;
}

/** The signed distances of a cell's corners from the plane through `origin`. */
export function getSignedDistances(mesh: Mesh, cell: number, origin: Vector, normal: Vector): number[] {
  return getCellCorners(mesh, cell).map((corner) => vec.dot(vec.minus(corner, origin), normal));
}

/** The unit normal, oriented towards the positive level-set values. */
export function getSliceNormal(mesh: Mesh, { cell, levelSet, normal }: Slice): Vector {
  return normal ?? vec.unit(integrateGradient(mesh, cell, levelSet));
}

/** Whether the level set is positive at some of `corners` and non-positive at others. */
export function hasSignChange(corners: readonly number[], levelSet: readonly number[]): boolean {
  let hasPositive = false;
  let hasNegative = false;
  for (let k = 0; k < corners.length; k++) {
    hasPositive ||= levelSet[corners[k]] > 0;
    hasNegative ||= levelSet[corners[k]] <= 0;
  }
  return hasPositive && hasNegative;
}

/**
 * The point where a crack exits a cell through a facet, and the outward direction in the crack plane. In 3D the
 * direction is scaled by the length of the front segment, so the sum over a jagged front is normal to its chord.
 */
export function intersectWithFacet(
  facet: readonly number[],
  corners: Vector[],
  levelSet: readonly number[],
  normal: Vector,
): { point: Vector; direction: Vector } {
  if (facet.length === 2) {
    const direction = vec.scaled([normal[1], -normal[0], 0], levelSet[facet[1]] > 0 ? 1 : -1);
    return { point: vec.findZero(corners, levelSet, facet[0], facet[1]), direction };
  }
  const ends: Vector[][] = [[], []];
  facet.forEach((a, k) => {
    const b = facet[(k + 1) % facet.length];
    if (levelSet[a] > 0 !== levelSet[b] > 0)
      ends[Number(levelSet[b] > 0)].push(vec.findZero(corners, levelSet, a, b));
  });
  const [from, to] = ends.map(vec.mean);
  return { point: vec.lerp(from, to, 0.5), direction: vec.cross(vec.minus(to, from), normal) };
}

/** The intersection of a crack with a cell: a segment in 2D, a polygon with ordered corners in 3D. */
export function getSliceSection(mesh: Mesh, slice: Slice): Vector[] {
  const { cell, levelSet } = slice;
  const corners = getCellCorners(mesh, cell);
  const points: Vector[] = [];
  for (const edge of getCellShape(mesh, cell).edges)
    if (hasSignChange(edge, levelSet)) points.push(vec.findZero(corners, levelSet, edge[0], edge[1]));
  if (points.length === 0) return [vec.mean(corners)];
  if (mesh.dimension === 2) return [points[0], points[points.length >> 1]];
  return sortByAngle(points, getSliceNormal(mesh, slice));
}

/** Sorts points in place by their angle about the centroid, measured from the point furthest from it. */
function sortByAngle(points: Vector[], normal: Vector): Vector[] {
  const centre = vec.mean(points);
  let furthest = points[0];
  for (let k = 1; k < points.length; k++)
    if (vec.distance(points[k], centre) > vec.distance(furthest, centre)) furthest = points[k];
  const xAxis = vec.projectOntoPlane(vec.minus(furthest, centre), normal);
  const yAxis = vec.cross(normal, xAxis);
  const angles: number[] = [];
  for (let k = 0; k < points.length; k++) {
    const point = points[k];
    const offset = vec.minus(point, centre);
    const angle = Math.atan2(vec.dot(offset, yAxis), vec.dot(offset, xAxis));
    let index = k;
    for (; index > 0 && angles[index - 1] > angle; index--) {
      angles[index] = angles[index - 1];
      points[index] = points[index - 1];
    }
    angles[index] = angle;
    points[index] = point;
  }
  return points;
}
