import { cellMeasures, getCellCentre, getCellCorners, getNodeCoordinates, vec } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { meshOutline, type Outline } from '../src/index.js';
import { areaOf, box, cellsOf, distanceTo, group, leastAngle, lengthOf, lengthOfGroup } from './inspect.js';
import { needlesslySkinny, revalidate, sum } from './inspect.js';
import { randomBody } from './random.js';

const plate = { outline: box(0, 0, 10, 6), size: 0.5 };
const angles = (body: Outline) => {
  const mesh = meshOutline(body);
  return cellsOf(mesh).map((cell) => leastAngle(mesh, cell).angle);
};

it('random bodies keep every edge and corner, with no inverted or needlessly skinny cell', () => {
  for (let seed = 0; seed < 80; seed++) {
    const body = randomBody(seed);
    const mesh = meshOutline(body);
    expect(revalidate(mesh).nodeCount, `seed ${seed}`).toBe(mesh.nodeCount);
    expect(needlesslySkinny(mesh, body), `seed ${seed}`).toEqual([]);
    let enclosed = 0;
    for (const [name, shape] of Object.entries({ outline: body.outline, ...body.holes })) {
      const edges = group(mesh, name).facets!.map((facet) =>
        facet.map((node) => getNodeCoordinates(mesh, node)),
      );
      expect(Math.max(...edges.flat().map((point) => distanceTo(shape, point)))).toBeLessThan(1e-9);
      enclosed += sum(edges.map(([a, b]) => (a[0] * b[1] - a[1] * b[0]) / 2));
      const perimeter =
        'circle' in shape ? 2 * Math.PI * shape.circle[2] : lengthOf([...shape.polygon, shape.polygon[0]]);
      expect(lengthOfGroup(mesh, name) / perimeter, `seed ${seed}`).toBeCloseTo(
        1,
        'circle' in shape ? 2 : 10,
      );
    }
    expect(areaOf(mesh) / enclosed, `seed ${seed}`).toBeCloseTo(1, 10);
  }
});

it('gives the same mesh again, and a like one in any unit and far from the origin', () => {
  expect(meshOutline(randomBody(7))).toEqual(meshOutline(randomBody(7)));
  const count = (unit: number, x: number) =>
    meshOutline({
      outline: box(x, x, x + 10 * unit, x + 6 * unit),
      holes: { hole: { circle: [x + 3 * unit, x + 3 * unit, unit] } },
      size: 0.3 * unit,
    }).cellCount;
  for (const other of [count(1e-9, 0), count(1e6, 0), count(1, 1e6)])
    expect(other / count(1, 0)).toBeCloseTo(1, 1);
});

describe('size', () => {
  it.each([0, 0.1, 0.3])('is the length of the edges, growing by %d per distance', (slope) => {
    const size = (x: number, y: number) => (slope ? 0.01 : 0.2) + slope * Math.hypot(x - 4, y - 3);
    const mesh = meshOutline({ ...plate, size });
    const ratios = cellsOf(mesh).map((cell) => {
      const [a, b] = getCellCorners(mesh, cell);
      return vec.distance(a, b) / size((a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
    });
    expect(Math.abs(sum(ratios) / ratios.length - 1)).toBeLessThan(0.1);
    expect(Math.max(...ratios)).toBeLessThan(1.5);
    expect(sum(angles({ ...plate, size })) / mesh.cellCount).toBeGreaterThan(48);
  });

  it('is met in a band with abrupt sides', () => {
    const mesh = meshOutline({ ...plate, size: (_, y) => (Math.abs(y - 3) < 0.3 ? 0.05 : 2) });
    const areas = cellMeasures(mesh).filter((_, cell) => Math.abs(getCellCentre(mesh, cell)[1] - 3) < 0.25);
    expect(sum(areas)).toBeCloseTo(5, 1);
    expect(Math.max(...areas)).toBeLessThan(0.05 ** 2);
  });

  it('is asked for only in the body', () => {
    const size = (x: number, y: number) => (Math.hypot(x, y) < 0.9 ? NaN : 0.1 * Math.hypot(x, y));
    const mesh = meshOutline({
      outline: { circle: [0, 0, 5] },
      holes: { bore: { circle: [0, 0, 1] } },
      size,
    });
    expect(areaOf(mesh) / (24 * Math.PI)).toBeCloseTo(1, 2);
  });
});

it.each([1, 10, 24, 26, 30, 45])('a corner of %d° spoils at most the triangle in it', (degrees) => {
  const tip = [7 * Math.cos((degrees * Math.PI) / 180), 7 * Math.sin((degrees * Math.PI) / 180)];
  const skinny = angles({ outline: { polygon: [[0, 0], [10, 0], tip] }, size: 1 }).filter(
    (angle) => angle < 25,
  );
  const other = (Math.atan2(tip[1], 10 - tip[0]) * 180) / Math.PI;
  const expected = [degrees, other].filter((angle) => angle < 25);
  expect(skinny.sort((a, b) => a - b)).toEqual(expected.map((angle) => expect.closeTo(angle, 6)));
});

it('a small circle keeps its shape, and has nodes at its top, bottom and sides', () => {
  const mesh = meshOutline({ ...plate, holes: { pore: { circle: [5, 3, 0.01] } } });
  const points = [...group(mesh, 'pore').nodes].map((node) => getNodeCoordinates(mesh, node));
  expect(points).toHaveLength(24);
  expect(points).toContainEqual([5, 3.01]);
  expect(points).toContainEqual([4.99, 3]);
});

it('names the sides, unless a hole has the name', () => {
  const mesh = meshOutline({ ...plate, holes: { top: box(1, 1, 2, 2) } });
  const lengths = mesh.groups.map(({ name }) => [name, Number(lengthOfGroup(mesh, name!).toFixed(9))]);
  expect(Object.fromEntries(lengths)).toEqual({ outline: 32, left: 6, right: 6, bottom: 10, top: 4 });
});

it('regions are followed exactly where they overlap each other, the outline and the outside', () => {
  const regions = { layer: box(-1, -1, 11, 2.1), next: box(0, 2.1, 3.3, 6), half: { circle: [10, 2.1, 2] } };
  const mesh = meshOutline({ ...plate, regions, size: 0.1 });
  const measures = cellMeasures(mesh);
  const area = (name: string) => sum([...group(mesh, name).cells].map((cell) => measures[cell]));
  expect(area('layer')).toBeCloseTo(21, 9);
  expect(area('next')).toBeCloseTo(3.3 * 3.9, 9);
  expect(area('half')).toBeCloseTo(2 * Math.PI, 2);
});

it('a slit has two faces, one node at a tip, and cells graded towards a spot', () => {
  const path = [
    [-1, 3],
    [4, 3],
    [5, 4],
  ];
  const mesh = meshOutline({ ...plate, slits: { crack: path }, spots: [{ point: [5, 4], size: 0.001 }] });
  const nodesAt = (x: number, y: number) =>
    [...group(mesh, 'crack').nodes].filter((node) => String(getNodeCoordinates(mesh, node)) === `${x},${y}`)
      .length;
  expect([nodesAt(0, 3), nodesAt(4, 3), nodesAt(5, 4)]).toEqual([2, 2, 1]);
  expect(lengthOfGroup(mesh, 'crack')).toBeCloseTo(2 * (4 + Math.SQRT2), 9);
  expect(Math.min(...cellMeasures(mesh))).toBeLessThan(0.001 ** 2);
  expect(mesh.cellCount).toBeLessThan(2000);
  expect(lengthOfGroup(meshOutline({ ...plate, lines: { path } }), 'path')).toBeCloseTo(4 + Math.SQRT2, 9);
});

it('takes an outline that repeats its first corner', () => {
  const { polygon } = plate.outline;
  expect(meshOutline({ ...plate, outline: { polygon: [...polygon, polygon[0]] } })).toEqual(
    meshOutline(plate),
  );
});

const polygon = (...xy: number[]) => ({ polygon: xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]])) });
it.each<[Partial<Outline>, string, string[]?]>([
  [{ outline: polygon(0, 0, 4, 2, 4, 0, 0, 2) }, 'crosses or touches itself at [2, 1]', ['outline']],
  [{ outline: polygon(0, 0, 4, 0, 4, 2, 0, 2, 0, 1, 2, 1, 0, 1) }, 'runs back along itself at [0, 1]'],
  [{ outline: polygon(0, 0, 1, 1, 2, 2) }, 'runs back along itself'],
  [{ outline: polygon(1, 1, 1, 1, 1, 1) }, 'has no area'],
  [{ outline: polygon(0, 0, 1, 1) }, 'needs at least 3 points'],
  [{ holes: { a: { circle: [20, 3, 1] } } }, '"a" at [20, 3] lies outside the outline', ['holes', 'a']],
  [{ holes: { a: { circle: [5, 3, 50] } } }, 'lies outside the outline'],
  [{ holes: { a: { circle: [5, 1, 1] } } }, 'crosses or touches the outline at [5, 0]'],
  [{ holes: { a: { circle: [4, 3, 1] }, b: { circle: [6, 3, 1] } } }, 'touches the hole "a" at [5, 3]'],
  [{ holes: { a: { circle: [4, 3, 1] }, b: { circle: [4, 3, 1] } } }, 'touches the hole "a"'],
  [{ holes: { a: { circle: [4, 3, 1] }, b: { circle: [4, 3, 2] } } }, 'lies inside the hole "b"'],
  [{ holes: { a: { circle: [4, 3, 0] } } }, 'with a positive radius'],
  [{ holes: { a: { circle: [4, 3, 1e-9] } } }, 'has no area'],
  [{ size: (x) => x - 1 }, 'The size is -1 at [0, 0]', ['size']],
  [{ size: (x, y) => 0.3 * Math.hypot(x - 4, y - 3) }, 'It must be positive all over the body'],
  [{ size: 0.002 }, 'about 30,000,000 triangles', ['size']],
])('refuses %j with the place', (change, message, path) => {
  expect(() => meshOutline({ ...plate, ...change })).toThrow(message);
  if (path) expect(() => meshOutline({ ...plate, ...change })).toThrow(expect.objectContaining({ path }));
});
