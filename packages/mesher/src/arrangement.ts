import {
  angleOn,
  between,
  boundsOf,
  distance,
  fractionAlong,
  leftOf,
  type Point,
  type Shape,
} from './shapes.js';

/** A crossing this close to the top, bottom or side of a circle takes the place of the vertex there. */
const NEAR_ANGLE = Math.PI / 48;

export type Curve = Shape | { readonly polyline: readonly Point[] };

/** A part of one or more curves that no other curve meets. An arc runs counter-clockwise. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly circle?: readonly number[];
  /** A curve that runs along it twice is listed twice. */
  readonly curves: number[];
}

export interface Arrangement {
  readonly vertices: readonly Point[];
  readonly pieces: readonly Piece[];
}

/** A straight side or a whole circle, and the vertices found on it. A side's ends come first. */
interface Stroke {
  readonly curve: number;
  readonly circle?: readonly number[];
  readonly on: number[];
  readonly from: Point;
  readonly to: Point;
}

/** Cuts curves wherever they meet. Points within `tolerance` are one, at the place given first. */
export function arrange(curves: readonly Curve[], tolerance: number): Arrangement {
  const vertices = new Vertices(tolerance);
  const circles: (readonly number[])[] = [];
  const strokes = curves.flatMap((shape, curve): Stroke[] => {
    if ('circle' in shape) {
      const same = circles.find((other) => other.every((x, i) => Math.abs(x - shape.circle[i]) <= tolerance));
      if (!same) circles.push(shape.circle);
      return [{ curve, circle: same ?? shape.circle, on: [], ...boundsOf(shape) }];
    }
    const corners = 'polygon' in shape ? [...shape.polygon, shape.polygon[0]] : shape.polyline;
    const ends = corners.map((corner) => vertices.at(corner));
    return ends
      .slice(1)
      .map((end, i) => ({ curve, on: [ends[i], end], ...boundsOf({ polygon: corners.slice(i, i + 2) }) }))
      .filter(({ on }) => on[0] !== on[1]);
  });

  const sorted = strokes.toSorted((a, b) => a.from[0] - b.from[0]);
  sorted.forEach((a, i) => {
    for (let j = i + 1; j < sorted.length && sorted[j].from[0] <= a.to[0] + tolerance; j++) {
      const b = sorted[j];
      if (b.from[1] <= a.to[1] + tolerance && a.from[1] <= b.to[1] + tolerance) meet(a, b, vertices);
    }
  });

  const pieces = new Map<string, Piece>();
  for (const stroke of strokes) {
    const { circle, curve } = stroke;
    const stops = circle ? roundCircle(circle, stroke.on, vertices) : alongSide(stroke.on, vertices.points);
    for (let i = 1; i < stops.length; i++) {
      const [from, to] = [stops[i - 1], stops[i]];
      const key = String(circle ? [from, to, circle] : [Math.min(from, to), Math.max(from, to)]);
      pieces.getOrInsert(key, { from, to, circle, curves: [] }).curves.push(curve);
    }
  }
  return { vertices: vertices.points, pieces: [...pieces.values()] };
}

class Vertices {
  readonly points: Point[] = [];
  private readonly squares = new Map<string, number[]>();

  constructor(readonly tolerance: number) {}

  at(point: Point): number {
    const [i, j] = point.map((x) => Math.floor(x / this.tolerance));
    for (let k = 0; k < 9; k++) {
      const near = this.squares.get(`${i - 1 + (k % 3)},${j - 1 + Math.floor(k / 3)}`);
      const found = near?.find((vertex) => distance(this.points[vertex], point) <= this.tolerance);
      if (found !== undefined) return found;
    }
    this.squares.getOrInsert(`${i},${j}`, []).push(this.points.length);
    return this.points.push(point) - 1;
  }
}

function meet(a: Stroke, b: Stroke, vertices: Vertices): void {
  const { points, tolerance } = vertices;
  const endsOf = ({ on }: Stroke): [Point, Point] => [points[on[0]], points[on[1]]];
  const holds = (stroke: Stroke, point: Point): boolean => {
    if (stroke.circle) return Math.abs(distance(stroke.circle, point) - stroke.circle[2]) <= tolerance;
    const fraction = Math.min(1, Math.max(0, fractionAlong(...endsOf(stroke), point)));
    return distance(between(...endsOf(stroke), fraction), point) <= tolerance;
  };
  const endsOn = (side: Stroke, other: Stroke): number[] =>
    side.circle ? [] : side.on.slice(0, 2).filter((end) => holds(other, points[end]));
  const shared = [...endsOn(a, b), ...endsOn(b, a)];

  let crossings: Point[];
  if (a.circle && b.circle) crossings = circlesCross(a.circle, b.circle, tolerance);
  else if (a.circle) crossings = lineCrossesCircle(...endsOf(b), a.circle, tolerance);
  else if (b.circle) crossings = lineCrossesCircle(...endsOf(a), b.circle, tolerance);
  else {
    const [before, after] = endsOf(a).map((end) => leftOf(...endsOf(b), end));
    crossings = before * after < 0 ? [between(...endsOf(a), before / (before - after))] : [];
  }
  // An end that lies on the other curve stands for the crossing nearest to it.
  for (const end of shared) {
    crossings = crossings.sort((p, q) => distance(p, points[end]) - distance(q, points[end])).slice(1);
  }
  for (const point of crossings) if (holds(a, point) && holds(b, point)) shared.push(vertices.at(point));
  a.on.push(...shared);
  b.on.push(...shared);
}

function lineCrossesCircle(a: Point, b: Point, circle: readonly number[], tolerance: number): Point[] {
  const foot = fractionAlong(a, b, circle);
  const height = Math.abs(leftOf(a, b, circle));
  if (height >= circle[2] - tolerance) return [between(a, b, foot)];
  const half = Math.sqrt(circle[2] ** 2 - height ** 2) / distance(a, b);
  return [between(a, b, foot - half), between(a, b, foot + half)];
}

function circlesCross(a: readonly number[], b: readonly number[], tolerance: number): Point[] {
  const gap = distance(a, b);
  if (gap <= 2 * tolerance) return [];
  const along = (gap ** 2 + a[2] ** 2 - b[2] ** 2) / (2 * gap);
  if (gap >= a[2] + b[2] - tolerance || gap <= Math.abs(a[2] - b[2]) + tolerance)
    return [between(a, b, (Math.sign(along) * a[2]) / gap)];
  const [x, y] = between(a, b, along / gap);
  const half = Math.sqrt(a[2] ** 2 - along ** 2) / gap;
  return [half, -half].map((side) => [x - side * (b[1] - a[1]), y + side * (b[0] - a[0])]);
}

function alongSide(on: readonly number[], points: readonly Point[]): number[] {
  const place = (vertex: number): number => fractionAlong(points[on[0]], points[on[1]], points[vertex]);
  return [...new Set(on)].sort((a, b) => place(a) - place(b));
}

/** Once round, with vertices at the top, bottom and sides, where supports and loads tend to be. */
function roundCircle(circle: readonly number[], on: readonly number[], vertices: Vertices): number[] {
  const [x, y, radius] = circle;
  const extremes = [-radius, radius]
    .flatMap((step) => [
      [x + step, y],
      [x, y + step],
    ])
    .filter((point) => on.every((vertex) => distance(vertices.points[vertex], point) > NEAR_ANGLE * radius));
  const place = (vertex: number): number => angleOn(circle, vertices.points[vertex]);
  const stops = [...new Set([...on, ...extremes.map((point) => vertices.at(point))])];
  stops.sort((a, b) => place(a) - place(b));
  return [...stops, stops[0]];
}
