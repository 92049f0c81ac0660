import { getBoundingBox } from '../mesh/mesh.js';
import type { Vector } from '../mesh/vector.js';
import type { Problem } from './problem.js';

/** Relative to the mesh's size. It allows for coordinates stored in single precision. */
const RELATIVE_TOLERANCE = 1e-6;

/**
 * A planar side of the body with zero normal displacement on all or part of it. The body is half of a symmetric one.
 */
export interface SymmetryPlane {
  readonly axis: number;
  /** The unit normal into the body. */
  readonly inwardNormal: Vector;
  /** Whether the normal displacement is constrained at every node of the plane. */
  readonly isFullyConstrained: boolean;
  /** The distance from the plane, which is exactly 0 for a point on it. */
  getDistance(point: Vector): number;
}

/** For each axis, whether it is constrained at every node, as in a 3D slab under plane strain. */
function findGloballyFixedAxes(fixedMask: Readonly<Uint8Array>, dimension: number): boolean[] {
  return Array.from({ length: dimension }, (_, axis) => {
    for (let i = axis; i < fixedMask.length; i += dimension) if (!fixedMask[i]) return false;
    return true;
  });
}

export function findSymmetryPlanes(
  { mesh, boundary, analysis }: Problem,
  fixedMask: Readonly<Uint8Array>,
): SymmetryPlane[] {
  const { dimension, coordinates, nodeCount } = mesh;
  const { from, to } = getBoundingBox(mesh);
  const tolerance = RELATIVE_TOLERANCE * Math.hypot(...to.map((x, axis) => x - from[axis]));
  const globallyFixed = findGloballyFixedAxes(fixedMask, dimension);
  const planes: SymmetryPlane[] = [];
  for (let axis = analysis === 'axisymmetric' ? 1 : 0; axis < dimension; axis++) {
    const isTangentiallyFree = (node: number): boolean =>
      globallyFixed.every(
        (isGloballyFixed, i) => i === axis || isGloballyFixed || !fixedMask[dimension * node + i],
      );
    const zeroEntries = boundary.filter(({ displacement, rigid }) => !rigid && displacement?.[axis] === 0);
    for (const sign of [1, -1]) {
      const coordinate = (sign > 0 ? from : to)[axis];
      const isOnPlane = (node: number): boolean =>
        Math.abs(coordinates[dimension * node + axis] - coordinate) <= tolerance;
      const rollers = zeroEntries.flatMap(({ nodes }) =>
        Array.from(nodes).filter((n) => isOnPlane(n) && isTangentiallyFree(n)),
      );
      if (new Set(rollers).size < dimension) continue;
      let isFullyConstrained = true;
      for (let node = 0; node < nodeCount; node++)
        isFullyConstrained &&= !isOnPlane(node) || fixedMask[dimension * node + axis] > 0;
      planes.push({
        axis,
        inwardNormal: [axis === 0 ? sign : 0, axis === 1 ? sign : 0, axis === 2 ? sign : 0],
        isFullyConstrained,
        getDistance: (point) =>
          Math.abs(point[axis] - coordinate) <= tolerance ? 0 : sign * (point[axis] - coordinate),
      });
    }
  }
  return planes;
}

/** The symmetry plane that contains a crack, given a point of the crack and its normal. */
export function findCoplanarSymmetryPlane(
  planes: readonly SymmetryPlane[],
  point: Vector,
  normal: Vector,
): SymmetryPlane | undefined {
  return planes.find(
    ({ axis, getDistance }) => getDistance(point) === 0 && Math.abs(normal[axis]) > Math.SQRT1_2,
  );
}
