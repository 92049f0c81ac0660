/** [x, y] */
export type Point = readonly number[];

/** A closed curve and what it encloses. A circle is [x, y, radius]. */
export type Shape = { readonly polygon: readonly Point[] } | { readonly circle: readonly number[] };

/** Whether a shape encloses a point. One on the curve itself may count as either. */
export function encloses(shape: Shape, x: number, y: number): boolean {
  if ('circle' in shape) {
    const { circle } = shape;
    return (x - circle[0]) ** 2 + (y - circle[1]) ** 2 <= circle[2] ** 2;
  }
  const { polygon } = shape;
  let inside = false;
  for (let i = 0, a = polygon[polygon.length - 1]; i < polygon.length; a = polygon[i++]) {
    const b = polygon[i];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

export type Bounds = { from: Point; to: Point };

export function boundsOf(shape: Shape): Bounds {
  const extreme = (side: number, pick: (a: number, b: number) => number): Point =>
    [0, 1].map((axis) =>
      'circle' in shape
        ? shape.circle[axis] + side * shape.circle[2]
        : shape.polygon.reduce((found, corner) => pick(found, corner[axis]), -side * Infinity),
    );
  return { from: extreme(-1, Math.min), to: extreme(1, Math.max) };
}

export const length = (dx: number, dy: number): number => Math.sqrt(dx * dx + dy * dy);
export const distance = (a: Point, b: Point): number => length(a[0] - b[0], a[1] - b[1]);
export const between = (a: Point, b: Point, fraction: number): Point => [
  a[0] + fraction * (b[0] - a[0]),
  a[1] + fraction * (b[1] - a[1]),
];

/** How far p lies to the left of the line from a to b. */
export function leftOf(a: Point, b: Point, p: Point): number {
  return ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])) / distance(a, b);
}

/** The fraction of the way from a to b at which the line is nearest to p. */
export function fractionAlong(a: Point, b: Point, p: Point): number {
  return ((b[0] - a[0]) * (p[0] - a[0]) + (b[1] - a[1]) * (p[1] - a[1])) / distance(a, b) ** 2;
}

export const angleOn = ([x, y]: readonly number[], p: Point): number => Math.atan2(p[1] - y, p[0] - x);

export function pointOn([x, y, radius]: readonly number[], angle: number): Point {
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

export function formatPoint(point: Point): string {
  return `[${point.map((x) => Number(x.toPrecision(7))).join(', ')}]`;
}
