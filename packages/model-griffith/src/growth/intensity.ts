import { ComputationError, quadraticSegment, vec, type Vector } from '@eigenfracture/core';
import type { QuadraticEdge, QuadraticMesh } from '../elasticity/quadratic-mesh.js';
import {
  createUnitVector,
  formatPoint,
  getDirection,
  getLeftNormal,
  getMidpoint,
} from '../geometry/segments.js';
import type { TipGeometry } from './crack-pattern.js';
import type { StressIntensity } from './kink.js';

/** The distances behind a tip at which the opening is sampled, relative to the fit radius. */
const SAMPLE_DISTANCES = Array.from({ length: 13 }, (_, k) => 2 ** (-k / 4));
/** An edge is on a crack face if its midpoint lies within 8° of the ray behind the tip. */
const MIN_FACE_COSINE = 0.99;

/**
 * Behind a tip, the opening is δ = (8 / E′) √(r / 2π) (K + A r + B / r). A r is the next term of Williams's series. B
 * / r is the discretization error at the tip, equivalent to a slightly shorter crack. These weights give K from δ /
 * √r by least squares. Face loads, temperature and axisymmetric curvature change only higher terms.
 */
const FIT_WEIGHTS = ((): number[] => {
  const basis = SAMPLE_DISTANCES.map((r): Vector => [1, r, 1 / r]);
  const rows = [0, 1, 2].map((i) => basis.reduce((sum, terms) => vec.plus(sum, terms, terms[i]), vec.ZERO));
  // The first row of the inverse of the normal matrix, by Cramer's rule.
  const cofactors = vec.cross(rows[1], rows[2]);
  return basis.map((terms) => vec.dot(cofactors, terms) / vec.dot(cofactors, rows[0]));
})();

/**
 * Creates a function that extracts K at one tip from a displacement.
 * @param fitRadius The distance behind the tip within which the crack is straight and isolated.
 */
export function createIntensityExtractor(
  { dofMap, surfaceEdges }: QuadraticMesh,
  { position, angle, modulus, initialTip }: TipGeometry,
  fitRadius: number,
): (u: Float64Array) => StressIntensity {
  const direction = createUnitVector(angle);
  const faceCount = initialTip.symmetry ? 1 : 2;
  const getDistanceBehindTip = (node: number): number =>
    vec.dot(vec.minus(position, dofMap.getNodePoint(node)), direction);
  const isOnFace = ({ segment }: QuadraticEdge): boolean =>
    segment.some((end) => vec.distance(end, position) <= 1.1 * fitRadius) &&
    vec.dot(getDirection([getMidpoint(segment), position]), direction) > MIN_FACE_COSINE;
  const edges = surfaceEdges.filter(isOnFace);
  const terms: [node: number, weight: number][] = [];
  SAMPLE_DISTANCES.forEach((relativeDistance, k) => {
    const r = relativeDistance * fitRadius;
    const spanning = edges.filter(
      ({ nodes: [a, b] }) => getDistanceBehindTip(a) <= r !== getDistanceBehindTip(b) <= r,
    );
    if (spanning.length !== faceCount)
      throw new ComputationError(
        `The faces of the crack at ${formatPoint(position)} cannot be distinguished from nearby surfaces.`,
      );
    for (const { nodes } of spanning) {
      const [from, to] = [getDistanceBehindTip(nodes[0]), getDistanceBehindTip(nodes[1])];
      const s = (r - from) / (to - from);
      // An edge directed towards the tip is on the left face.
      const scale =
        (Math.sign(from - to) * (2 / faceCount) * FIT_WEIGHTS[k] * modulus * Math.sqrt((2 * Math.PI) / r)) /
        8;
      quadraticSegment.evaluateShapeFunctions([s]).forEach((N, a) => terms.push([nodes[a], scale * N]));
    }
  });
  return (u) => {
    const K = terms.reduce(
      (sum, [node, weight]) => vec.plus(sum, [u[2 * node], u[2 * node + 1], 0], weight),
      vec.ZERO,
    );
    return { KI: vec.dot(K, getLeftNormal(direction)), KII: faceCount === 2 ? vec.dot(K, direction) : 0 };
  };
}
