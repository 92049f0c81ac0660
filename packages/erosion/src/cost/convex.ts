import { vec, type Vector } from '@eigenfracture/core';

/** A convex polygon in the xy plane, with its corners counter-clockwise. */
type Polygon = readonly Vector[];

/** Positive if o, a and b turn counter-clockwise. */
const turn = (o: Vector, a: Vector, b: Vector): number => vec.cross(vec.minus(a, o), vec.minus(b, o))[2];

/** The pairs of corners that follow each other. */
export function sidesOf(polygon: Polygon): [Vector, Vector][] {
  return polygon.map((corner, k) => [corner, polygon[(k + 1) % polygon.length]]);
}

export function perimeterOf(polygon: Polygon): number {
  return sidesOf(polygon).reduce((sum, side) => sum + vec.measure(side), 0);
}

/** The union of polygons that do not overlap, if it is convex. The hull is by Andrew's monotone chain. */
export function convexUnion(polygons: readonly Polygon[]): Polygon | undefined {
  const sorted = polygons.flat().sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const hull = [sorted, sorted.toReversed()].flatMap((sweep) => {
    const side: Vector[] = [];
    for (const point of sweep) {
      while (side.length > 1 && turn(side[side.length - 2], side[side.length - 1], point) <= 0) side.pop();
      side.push(point);
    }
    return side.slice(0, -1);
  });
  const area = polygons.reduce((sum, polygon) => sum + vec.measure(polygon), 0);
  return area > 0 && Math.abs(vec.measure(hull) - area) <= 1e-10 * area ? hull : undefined;
}

/** Whether a segment stays further than `margin` from a polygon. */
export function isClear(polygon: Polygon, [from, to]: readonly Vector[], margin: number): boolean {
  const sides = sidesOf(polygon);
  const isFar = (p: Vector, a: Vector, b: Vector): boolean => vec.getDistanceToSegment(p, a, b) >= margin;
  const apart =
    sides.some(([a, b]) => turn(a, b, from) < 0 && turn(a, b, to) < 0) ||
    [1, -1].some((side) => polygon.every((corner) => side * turn(from, to, corner) > 0));
  return apart && sides.every(([a, b]) => isFar(a, from, to) && isFar(from, a, b) && isFar(to, a, b));
}

/** The same points in fewer shapes: segments that continue each other in a straight line become one. */
export function straightened(
  shapes: readonly (readonly Vector[])[],
  tolerance: number,
): (readonly Vector[])[] {
  // Along a direction to which no crack is likely to be square.
  const place = (point: Vector): number => point[0] + 0.6180339887 * point[1];
  const isOn = (p: Vector, a: Vector, b: Vector): boolean => vec.getDistanceToSegment(p, a, b) <= tolerance;
  const segments = shapes
    .filter(({ length }) => length === 2)
    .map(([a, b]) => (place(a) <= place(b) ? [a, b] : [b, a]))
    .sort((a, b) => place(a[0]) - place(b[0]));
  const all = shapes.filter(({ length }) => length !== 2);
  let open: Vector[][] = [];
  for (const segment of segments) {
    const [from, to] = segment;
    open = open.filter((line) => place(line[1]) >= place(from) - 2 * tolerance);
    const line = open.find(
      ([start, end]) => isOn(from, start, end) && (isOn(end, start, to) || isOn(to, start, end)),
    );
    if (!line) {
      open.push(segment);
      all.push(segment);
    } else if (place(to) > place(line[1])) line[1] = to;
  }
  return all;
}
