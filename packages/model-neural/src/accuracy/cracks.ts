import { createBody, createMesh, type Body, type Mesh } from '@eigenfracture/core';

type Point = [x: number, y: number];

export type MeshKind = 'grid' | 'triangles';

/** A crack of known length, on a mesh with h = 1. */
export interface TestCrack {
  readonly mesh: MeshKind;
  readonly length: number;
  /** Of its chord to the x axis, in degrees. */
  readonly angle: number;
  /** The angle through which it turns, in degrees. */
  readonly turn: number;
  readonly body: Body;
}

/** The greatest turn of a curved crack, and the most that one side of its polyline turns from the last. */
const TURN = { most: 120, step: 10 };
/** The nodes of triangles are moved by up to this along each axis. */
const JITTER = 0.2;

/** Uniform numbers from 0 to 1: a Weyl sequence through the finaliser of MurmurHash3. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    let x = (state = (state + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
  };
}

/**
 * Cracks with random lengths and offsets. On each kind of mesh, `angles` straight ones run at 0° to 45° in equal
 * steps, and `curved` arcs at any angle. By the meshes' symmetry that stands for every direction.
 */
export function testCracks(
  random: () => number,
  [shortest, longest]: readonly [number, number],
  { angles, curved }: { angles: number; curved: number },
): TestCrack[] {
  return (['grid', 'triangles'] as const).flatMap((mesh) =>
    Array.from({ length: angles + curved }, (_, n): TestCrack => {
      const length = shortest + (longest - shortest) * random();
      const [angle, turn] =
        n < angles ? [(45 * n) / (angles - 1), 0] : [90 * random(), TURN.most * (0.25 + 0.75 * random())];
      const points = polyline([random(), random()], length, angle, turn);
      const problem = { mesh: meshAlong(points, mesh, random), cracks: [{ points }], boundary: [] };
      const body = createBody({ ...problem, analysis: 'plane-strain', material: { E: 1, nu: 0, Gc: 1 } });
      return { mesh, length, angle, turn, body };
    }),
  );
}

function polyline(start: Point, length: number, angle: number, turn: number): Point[] {
  const sides = Math.ceil(turn / TURN.step) || 1;
  const points = [start];
  for (let side = 0; side < sides; side++) {
    const heading = ((angle + turn * ((side + 0.5) / sides - 0.5)) * Math.PI) / 180;
    const [x, y] = points[side];
    points.push([x + (length / sides) * Math.cos(heading), y + (length / sides) * Math.sin(heading)]);
  }
  return points;
}

/** The part near a polyline of an endless mesh: unit squares, or moved squares cut along a random diagonal. */
function meshAlong(points: readonly Point[], kind: MeshKind, random: () => number): Mesh {
  const coordinates: number[] = [];
  const nodes = new Map<string, number>();
  const nodeAt = (i: number, j: number): number =>
    nodes.getOrInsertComputed(`${i} ${j}`, () => {
      coordinates.push(...[i, j].map((x) => (kind === 'grid' ? x : x + JITTER * (2 * random() - 1))));
      return nodes.size;
    });
  const squares = new Map<string, Point>();
  points.slice(1).forEach(([x1, y1], side) => {
    const [x0, y0] = points[side];
    const steps = Math.ceil(2 * Math.hypot(x1 - x0, y1 - y0));
    for (let step = 0; step <= steps; step++) {
      const [i, j] = [x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps].map(Math.floor);
      for (const di of [-1, 0, 1])
        for (const dj of [-1, 0, 1]) squares.set(`${i + di} ${j + dj}`, [i + di, j + dj]);
    }
  });
  const cells = [...squares.values()].flatMap(([i, j]) => {
    const square = [nodeAt(i, j), nodeAt(i + 1, j), nodeAt(i + 1, j + 1), nodeAt(i, j + 1)];
    if (kind === 'grid') return [square];
    const first = random() < 0.5 ? 0 : 1;
    return [first, first + 2].map((corner) => [0, 1, 2].map((a) => square[(corner + a) % 4]));
  });
  return createMesh({ dimension: 2, coordinates, cells });
}
