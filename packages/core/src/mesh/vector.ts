/** A point or a direction. In 2D, z is 0. */
export type Vector = readonly [x: number, y: number, z: number];

export const ZERO: Vector = [0, 0, 0];

/** Converts two or three coordinates. */
export const from = (x: ArrayLike<number>): Vector => [x[0], x[1], x[2] ?? 0];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const scaled = (a: Vector, factor: number): Vector => [factor * a[0], factor * a[1], factor * a[2]];
/** Normalises a. The zero vector maps to itself. */
export const unit = (a: Vector): Vector => scaled(a, 1 / (norm(a) || 1));
/** a − (a · n) n, for the unit normal n. */
export const projectOntoPlane = (a: Vector, normal: Vector): Vector => plus(a, normal, -dot(a, normal));
/** Linear interpolation: a + fraction × (b − a). */
export const lerp = (a: Vector, b: Vector, fraction: number): Vector => plus(a, minus(b, a), fraction);

/** a + factor × b */
export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function distance(a: Vector, b: Vector): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function mean(points: readonly Vector[]): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (const point of points) {
    x += point[0];
    y += point[1];
    z += point[2];
  }
  return [x / points.length, y / points.length, z / points.length];
}

/** The zero of the linear function with the given `values` on the segment from `points[a]` to `points[b]`. */
export const findZero = (points: Vector[], values: readonly number[], a: number, b: number): Vector =>
  lerp(points[a], points[b], values[a] / (values[a] - values[b]));

/** Σ weights[k] × vectors[k] */
export const weightedSum = (vectors: readonly Vector[], weights: readonly number[]): Vector =>
  vectors.reduce((sum, vector, k) => plus(sum, vector, weights[k]), ZERO);

/** The extent of `points` along the unit vector `direction`. */
export function getExtentAlong(points: readonly Vector[], direction: Vector): number {
  let [low, high] = [Infinity, -Infinity];
  for (const point of points) {
    low = Math.min(low, dot(point, direction));
    high = Math.max(high, dot(point, direction));
  }
  return high - low;
}

/** The area vector ∫ n ds of a polygon, or of an edge in the xy plane with n pointing to its right. */
export function area(corners: readonly Vector[]): Vector {
  const [first] = corners;
  if (corners.length === 2) return [corners[1][1] - first[1], first[0] - corners[1][0], 0];
  let sum = ZERO;
  for (let k = 2; k < corners.length; k++)
    sum = plus(sum, cross(minus(corners[k - 1], first), minus(corners[k], first)), 0.5);
  return sum;
}

/** The point of the segment ab closest to p. */
export function projectOntoSegment(p: Vector, a: Vector, b: Vector): Vector {
  const edge = minus(b, a);
  return plus(a, edge, Math.min(Math.max(dot(minus(p, a), edge) / (dot(edge, edge) || 1), 0), 1));
}

export const getDistanceToSegment = (p: Vector, a: Vector, b: Vector): number =>
  distance(p, projectOntoSegment(p, a, b));

/** The length of a segment or the area of a polygon. */
export function measure(corners: readonly Vector[]): number {
  return corners.length === 2 ? distance(corners[0], corners[1]) : norm(area(corners));
}
