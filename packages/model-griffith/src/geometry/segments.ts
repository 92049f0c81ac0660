import { vec, type Vector } from '@eigenfracture/core';

/** On the surface, a segment has the body on its left. */
export type Segment = readonly [Vector, Vector];

export const getLength = ([a, b]: Segment): number => vec.distance(a, b);
export const getMidpoint = ([a, b]: Segment): Vector => vec.lerp(a, b, 0.5);
export const getDirection = ([a, b]: Segment): Vector => vec.unit(vec.minus(b, a));
export const getLeftNormal = ([x, y]: Vector): Vector => [-y, x, 0];
export const createUnitVector = (angle: number): Vector => [Math.cos(angle), Math.sin(angle), 0];
export const getAngle = ([x, y]: Vector): number => Math.atan2(y, x);
export const splitIntoSegments = (path: readonly Vector[]): Segment[] =>
  path.slice(1).map((b, i) => [path[i], b]);
export const formatPoint = ([x, y]: Vector): string =>
  `(${Number(x.toPrecision(4))}, ${Number(y.toPrecision(4))})`;

export const getDistanceToSegment = ([a, b]: Segment, point: Vector): number =>
  vec.getDistanceToSegment(point, a, b);

export function isOnSegments(segments: readonly Segment[], point: Vector, tolerance: number): boolean {
  return segments.some((segment) => getDistanceToSegment(segment, point) <= tolerance);
}

export function findNearestPoint(
  segments: readonly Segment[],
  point: Vector,
): { position: Vector; distance: number } {
  let nearest = { position: point, distance: Infinity };
  for (const segment of segments) {
    const distance = getDistanceToSegment(segment, point);
    if (distance < nearest.distance)
      nearest = { position: vec.projectOntoSegment(point, ...segment), distance };
  }
  return nearest;
}

/** The point at which two segments cross, excluding their endpoints. */
export function findIntersection([a, b]: Segment, other: Segment): Vector | undefined {
  const getSignedArea = ([p, q]: Segment, point: Vector): number =>
    vec.cross(vec.minus(q, p), vec.minus(point, p))[2];
  const [startArea, endArea] = [getSignedArea(other, a), getSignedArea(other, b)];
  if (startArea * endArea >= 0 || getSignedArea([a, b], other[0]) * getSignedArea([a, b], other[1]) >= 0)
    return undefined;
  return vec.lerp(a, b, startArea / (startArea - endArea));
}

/** Splits `segment` at those of `points` that lie on it. */
export function splitAtPoints(segment: Segment, points: readonly Vector[], tolerance: number): Segment[] {
  const [a, b] = segment;
  const interior = points.filter((point) => getDistanceToSegment(segment, point) <= tolerance);
  const breakpoints = [a];
  for (const point of interior.sort((p, q) => vec.distance(a, p) - vec.distance(a, q))) {
    const previous = breakpoints[breakpoints.length - 1];
    if (Math.min(vec.distance(previous, point), vec.distance(b, point)) > tolerance) breakpoints.push(point);
  }
  return splitIntoSegments([...breakpoints, b]);
}
