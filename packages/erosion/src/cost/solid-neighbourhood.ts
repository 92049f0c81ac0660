import { vec, type Vector } from '@eigenfracture/core';
import { sidesOf } from './convex.js';
import { Journal } from './journal.js';
import { ScanLine, type Border, type Step } from './scan-line.js';

type Polygon = readonly Vector[];

const { cross, distance, dot, mean, minus, unit } = vec;

/** The lines' direction, far from those that meshes favour, and two axes across them. */
const ALONG = unit([0.5183, 0.6551, 0.5497]);
const FIRST = unit(cross(ALONG, [0.31, -0.83, 0.47]));
const SECOND = cross(ALONG, FIRST);
/** Lines are made in square blocks, which share the search for the borders that they cross. */
const BLOCK = 16;
/** A block's key is its row times this, plus its column. */
const ROW = 2 ** 26;
/** A polygon stands for points at most this far apart, over ε. The balls about them miss under 1 % of its slab. */
const GAP = 1 / 3;

/**
 * The points within a radius of a growing set of polygons, and a weight's integral over them. The integral is exact along each of a
 * lattice of parallel lines, and by the midpoint rule across them. Lengths inside are in spacings of that lattice.
 */
export class SolidNeighbourhood {
  private readonly origin: Vector;
  private readonly borders: Border[];
  private readonly blocks = new Map<number, ScanLine[]>();
  private readonly journal = new Journal();
  /** Polygons share points, and each is added once. */
  private readonly taken = new Set<string>();
  private readonly history: string[][] = [];
  integral = 0;

  constructor(
    borders: readonly Border[],
    private readonly radius: number,
    private readonly spacing: number,
  ) {
    this.origin = borders[0].corners[0];
    this.borders = borders.flatMap(({ corners, jump }) =>
      trianglesOf(corners.map((point) => this.turn(point))).map((triangle) => ({ corners: triangle, jump })),
    );
  }

  add(polygons: readonly Polygon[]): void {
    const fresh = this.freshPoints(polygons);
    this.history.push([...fresh.keys()]);
    this.journal.begin(this.integral);
    this.cover([...fresh.values()], this.journal);
  }

  keep(polygons: readonly Polygon[]): void {
    this.cover([...this.freshPoints(polygons).values()]);
  }

  undo(): void {
    this.integral = this.journal.undo();
    for (const key of this.history.pop() ?? []) this.taken.delete(key);
  }

  private freshPoints(polygons: readonly Polygon[]): Map<string, Vector> {
    const { radius, taken } = this;
    const fresh = new Map<string, Vector>();
    for (const point of polygons.flatMap((polygon) => pointsOn(polygon, GAP * radius))) {
      const key = point.map((x) => Math.round((1e4 * x) / radius)).join();
      if (!taken.has(key)) fresh.set(key, point);
      taken.add(key);
    }
    return fresh;
  }

  private cover(points: readonly Vector[], journal?: Journal): void {
    const radius = this.radius / this.spacing;
    let sum = 0;
    for (const [x, y, z] of points.map((point) => this.turn(point))) {
      for (let j = Math.ceil(y - radius); j <= y + radius; j++) {
        const square = radius ** 2 - (j - y) ** 2;
        const [row, reach] = [Math.floor(j / BLOCK), Math.sqrt(Math.max(square, 0))];
        let block: ScanLine[] | undefined;
        for (let i = Math.ceil(x - reach); i <= x + reach; i++) {
          const column = Math.floor(i / BLOCK);
          if (!block || i === column * BLOCK) block = this.block(column, row);
          const line = block[(j - row * BLOCK) * BLOCK + i - column * BLOCK];
          const half = Math.sqrt(Math.max(square - (i - x) ** 2, 0));
          const gained = line.uncovered(z - half, z + half);
          if (gained === 0) continue;
          journal?.record(line);
          line.cover(z - half, z + half);
          sum += gained;
        }
      }
    }
    this.integral += sum * this.spacing ** 3;
  }

  /** Lines run along z at whole x and y, which the shifts keep off the mesh's own edges. */
  private turn(point: Vector): Vector {
    const { spacing } = this;
    const offset = minus(point, this.origin);
    return [
      dot(offset, FIRST) / spacing + 0.382,
      dot(offset, SECOND) / spacing + 0.414,
      dot(offset, ALONG) / spacing,
    ];
  }

  private block(column: number, row: number): ScanLine[] {
    let block = this.blocks.get(row * ROW + column);
    if (block) return block;
    const [left, bottom] = [column * BLOCK, row * BLOCK];
    const near = this.borders.filter(
      ({ corners: [a, b, c] }) =>
        Math.max(a[0], b[0], c[0]) >= left &&
        Math.min(a[0], b[0], c[0]) <= left + BLOCK &&
        Math.max(a[1], b[1], c[1]) >= bottom &&
        Math.min(a[1], b[1], c[1]) <= bottom + BLOCK,
    );
    block = Array.from(
      { length: BLOCK ** 2 },
      (_, k) => new ScanLine(stepsAt(left + (k % BLOCK), bottom + Math.floor(k / BLOCK), near)),
    );
    this.blocks.set(row * ROW + column, block);
    return block;
  }
}

function stepsAt(x: number, y: number, borders: readonly Border[]): Step[] {
  const side = (a: Vector, b: Vector): number => (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
  const steps: Step[] = [];
  for (const { corners, jump } of borders) {
    const u = side(corners[1], corners[2]);
    const v = side(corners[2], corners[0]);
    const w = side(corners[0], corners[1]);
    if (u * v <= 0 || u * w <= 0) continue;
    const position = (u * corners[0][2] + v * corners[1][2] + w * corners[2][2]) / (u + v + w);
    steps.push({ position, jump: u > 0 ? -jump : jump });
  }
  return steps;
}

/** About the centre, so that both cells at a warped face see the same surface. */
function trianglesOf(polygon: Polygon): Polygon[] {
  if (polygon.length === 3) return [polygon];
  const centre = mean(polygon);
  return sidesOf(polygon).map(([a, b]) => [a, b, centre]);
}

/** Its corners, and more points by halving the longest side of any triangle that is too large. */
function pointsOn(polygon: Polygon, gap: number): Vector[] {
  const points = [...polygon];
  if (sidesOf(polygon).every(([a, b]) => distance(a, b) <= gap)) return points;
  if (polygon.length > 3) points.push(mean(polygon));
  const triangles = trianglesOf(polygon);
  for (let triangle; (triangle = triangles.pop());) {
    const lengths = sidesOf(triangle).map(([a, b]) => distance(a, b));
    const k = lengths.indexOf(Math.max(...lengths));
    if (lengths[k] <= gap) continue;
    const [a, b, c] = [...triangle.slice(k), ...triangle];
    const middle = vec.lerp(a, b, 0.5);
    points.push(middle);
    triangles.push([a, middle, c], [middle, b, c]);
  }
  return points;
}
