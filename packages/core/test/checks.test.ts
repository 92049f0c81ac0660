import { describe, expect, it } from 'vitest';
import {
  getCellCentre,
  createMesh,
  gridMesh,
  inspectMesh,
  nodesOfCell,
  getNodePoint,
  getNodeCoordinates,
  Simulation,
} from '../src/index.js';
import type { Mesh, Problem } from '../src/index.js';
import { analysisOf, frozen, material, nodesWhere, SHAPES, side, unitMesh, type Shape } from './specimens.js';

type Point = readonly number[];
const MESHED = SHAPES.filter((shape) => !shape.startsWith('grid'));
const cellsOf = (mesh: Mesh) =>
  Array.from({ length: mesh.cellCount }, (_, cell) => [...nodesOfCell(mesh, cell)]);
const kindsOf = (mesh: Mesh) => inspectMesh(mesh).map(({ kind }) => kind);

function moved(mesh: Mesh, move: (x: Point) => Point): Mesh {
  const coordinates = nodesWhere(mesh, () => true).flatMap((node) =>
    move(getNodePoint(mesh, node)).slice(0, mesh.dimension),
  );
  return createMesh({ dimension: mesh.dimension, coordinates, cells: cellsOf(mesh) });
}

/** Askew to every axis, small, far from the origin, and in single precision. */
const askew = (mesh: Mesh) =>
  moved(mesh, ([x, y, z]) => {
    const [u, v] = [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];
    const turned = mesh.dimension === 2 ? [u, v] : [u, 0.28 * v - 0.96 * z, 0.96 * v + 0.28 * z];
    return turned.map((value) => Math.fround(1e-3 * (value + 20)));
  });

/** Both meshes as one, in which the coincident nodes that pass a test are merged. */
function together(a: Mesh, b: Mesh, merges: (x: Point) => boolean = () => true): Mesh {
  const key = (mesh: Mesh, node: number) =>
    getNodeCoordinates(mesh, node)
      .map((x) => x.toFixed(9))
      .join();
  const first = new Map(nodesWhere(a, merges).map((node) => [key(a, node), node]));
  const cells = [
    ...cellsOf(a),
    ...cellsOf(b).map((nodes) => nodes.map((node) => first.get(key(b, node)) ?? a.nodeCount + node)),
  ];
  return createMesh({ dimension: a.dimension, coordinates: [...a.coordinates, ...b.coordinates], cells });
}

/** The unit square or cube from two halves, with their own numbers of cells, that meet at y = 0.5. */
function halves(shape: Shape, below: number, above: number, merges?: (x: Point) => boolean): Mesh {
  const half = (n: number, base: number) => moved(unitMesh(shape, n, 0), ([x, y, z]) => [x, base + y / 2, z]);
  return together(half(below, 0), half(above, 0.5), merges);
}

function warningsOf(problem: Omit<Problem, 'analysis' | 'material'> & Partial<Problem>, loads = [1]) {
  const warnings: string[] = [];
  const simulation = new Simulation({ analysis: analysisOf(problem.mesh), material, ...problem }, frozen(), {
    warn: (message) => warnings.push(message),
  });
  for (const t of loads) simulation.step(t);
  return warnings;
}

const gripped = (mesh: Mesh, direction: Point) => ({
  mesh,
  boundary: [0, 1].map((y) => ({
    name: `y = ${y}`,
    nodes: side(mesh, 1, y),
    displacement: direction
      .slice(0, mesh.dimension)
      .map((u) => (_x: number, _y: number, _z: number, t: number) => y * u * t),
  })),
});

describe.each(MESHED)('a mesh of %s', (shape) => {
  const expectKinds = (mesh: Mesh, kinds: string[]) =>
    expect([mesh, askew(mesh)].map(kindsOf)).toEqual([kinds, kinds]);

  it('is sound when whole, stretched, hollow or slit', () => {
    const whole = unitMesh(shape, 5);
    const isKept = (_: unknown, cell: number) =>
      getCellCentre(unitMesh(shape, 5, 0), cell).some((x) => x > 0 && Math.abs(x - 0.5) > 0.1);
    expectKinds(whole, []);
    expectKinds(
      moved(unitMesh(shape, 1), ([x, y, z]) => [x, y / 200, z]),
      [],
    );
    expectKinds(createMesh({ ...whole, cells: cellsOf(whole).filter(isKept), groups: [] }), []);
    expectKinds(
      halves(shape, 6, 6, ([x]) => x >= 0.5),
      [],
    );
    expectKinds(
      halves(shape, 6, 6, ([x, , z = 0.5]) => Math.hypot(x - 0.5, z - 0.5) > 0.3),
      [],
    );
  });

  it('may have a slit whose faces do not match', () => {
    const mesh = halves(shape, 6, 6, ([x]) => x >= 0.5);
    const upper = new Set(
      cellsOf(mesh)
        .slice(mesh.cellCount / 2)
        .flat(),
    );
    const coordinates = mesh.coordinates.map((x, i) =>
      i % mesh.dimension === 0 && x > 0 && x < 0.5 && upper.has(i / mesh.dimension) ? x + 0.05 : x,
    );
    expectKinds(createMesh({ dimension: mesh.dimension, coordinates, cells: cellsOf(mesh) }), []);
  });

  it('is refused with hanging nodes', () => {
    for (const ratio of [2, 3]) {
      const mesh = halves(shape, 2, 2 * ratio);
      expectKinds(mesh, ['hanging']);
      const [{ position, message }] = inspectMesh(mesh);
      expect(position[1]).toBe(0.5);
      expect(position.some((x) => x % 0.5 > 0)).toBe(true);
      expect(() => warningsOf(gripped(mesh, [0, 1, 0]))).toThrow(message);
    }
  });

  it('is in pieces where halves are not merged, do not match, stand apart or overlap', () => {
    const whole = unitMesh(shape, 4);
    const beside = (by: number, size = 1) =>
      together(
        whole,
        moved(whole, (x) => x.map((value) => by + size * value)),
        () => false,
      );
    const hinged = together(
      whole,
      moved(whole, (x) => x.map((value) => value + 1)),
    );
    for (const [mesh, cause] of [
      [halves(shape, 3, 3, () => false), /touch at \([\d.]+, 0.5\b.*not merged/],
      [halves(shape, 3, 4), /touch at/],
      [beside(2), /around \(2.[45].*close the gap/],
      [beside(0), /overlap at/],
      [beside(0.4, 0.05), /overlap at \(0.4/],
      [hinged, /node \(1, 1.*hinge/],
    ] as const) {
      expectKinds(mesh, ['pieces']);
      expect(inspectMesh(mesh)[0].message).toMatch(cause);
    }
    expect(
      warningsOf(
        gripped(
          halves(shape, 3, 3, () => false),
          [0, 1, 0],
        ),
      ),
    ).toEqual([expect.stringMatching(/two separate pieces.*BooleanFragments/)]);
  });

  it('overlaps itself when wound more than once round', () => {
    const wound = (turns: number) =>
      moved(unitMesh(shape, 9, 0), ([x, y, z]) => [
        (1 + y) * Math.cos(2 * Math.PI * turns * x),
        (1 + y) * Math.sin(2 * Math.PI * turns * x),
        z,
      ]);
    expect([0.95, 1.1].map((turns) => kindsOf(wound(turns)))).toEqual([[], ['overlap']]);
  });

  it('has unmerged nodes where one is doubled, or a slit is pinned shut', () => {
    const stray = halves(shape, 4, 4, (x) => x.some((value) => value !== 0.5));
    expectKinds(stray, ['unmerged']);
    expect(inspectMesh(stray)[0].position).toEqual(Array(stray.dimension).fill(0.5));
    const pinned = halves(shape, 6, 6, ([x]) => x === 0 || x > 0.6);
    expectKinds(pinned, ['unmerged']);
    expect(inspectMesh(pinned)[0].message).toMatch(/pinned together by a shared node at \(0, 0.5/);
  });

  it('warns once when a slit is pushed shut, and not when it opens or is left alone', () => {
    const mesh = halves(shape, 6, 6, ([x]) => x >= 0.5);
    expect(warningsOf(gripped(mesh, [0, 1, 0]), [1, 0, 2])).toEqual([]);
    expect(warningsOf(gripped(mesh, [0, 1, 0]), [1, -1, -2])).toEqual([
      expect.stringMatching(/slit around \(0.2\d*, 0.5.*pass through/),
    ]);
    const along = [0, 1].map((x) => ({ name: `x = ${x}`, nodes: side(mesh, 0, x), displacement: [-x] }));
    expect(warningsOf({ mesh, boundary: along })).toEqual([]);
  });
});

it('lets a thin notch close by its width', () => {
  const mesh = halves('quadrilaterals', 6, 6, ([x]) => x >= 0.5);
  const upper = new Set(cellsOf(mesh).slice(36).flat());
  const coordinates = mesh.coordinates.map((y, i, all) =>
    i % 2 && y === 0.5 && upper.has(i >> 1) ? y + 0.004 * Math.max(0.5 - all[i - 1], 0) : y,
  );
  const notched = createMesh({ dimension: 2, coordinates, cells: cellsOf(mesh) });
  expect([0.001, 0.005].map((t) => warningsOf(gripped(notched, [0, -1]), [t]).length)).toEqual([0, 1]);
});

it('accepts tetrahedra on a hexahedron, and finds those whose diagonals cross', () => {
  const above = moved(unitMesh('tetrahedra', 1), ([x, y, z]) => [x, y + 1, z]);
  const mirrored = moved(above, ([x, y, z]) => [1 - x, y, z]);
  for (const top of [above, mirrored]) expect(kindsOf(together(unitMesh('hexahedra', 1), top))).toEqual([]);
  expect(inspectMesh(together(unitMesh('tetrahedra', 1), mirrored))).toMatchObject([
    { kind: 'unmerged', message: expect.stringMatching(/diagonals/) },
  ]);
});

describe('locking', () => {
  /** A cantilever ten times as long as it is thick. */
  const bent = (mesh: Mesh, nu: number) => ({
    mesh,
    material: { ...material, nu },
    boundary: [
      { name: 'wall', nodes: side(mesh, 0, 0), displacement: [0, 0, 0].slice(0, mesh.dimension) },
      { name: 'tip', nodes: side(mesh, 0, 10), force: [0, 1, 0].slice(0, mesh.dimension) },
    ],
  });
  const beam = (...cells: number[]) =>
    gridMesh({ from: cells.map(() => 0), to: [10, 1, 1].slice(0, cells.length), cells });

  it.each(SHAPES)(
    'is found in %s that can hardly change their volume, unless the strain is uniform',
    (shape) => {
      const mesh = unitMesh(shape, 5);
      for (const nu of [0.49, 0.49999]) {
        const tight = { material: { ...material, nu } };
        expect(warningsOf({ ...gripped(mesh, [0, 1, 0]), ...tight }, [0, 1, 2])).toEqual([
          expect.stringContaining(`locking: at nu = ${nu} `),
        ]);
        const rollers = [0, 1].map((y) => ({
          name: `y = ${y}`,
          nodes: side(mesh, 1, y),
          displacement: [undefined, y],
        }));
        expect(warningsOf({ mesh, boundary: rollers, ...tight })).toEqual([]);
      }
      expect(warningsOf(gripped(mesh, [0, 1, 0]))).toEqual([]);
    },
  );

  it('is found in a region, and not in plane stress', () => {
    const mesh = beam(80, 8);
    const regions = [
      {
        cells: [...Array(mesh.cellCount).keys()].filter((cell) => cell % 80 < 20),
        material: { nu: 0.499, E: 10 },
      },
    ];
    expect(warningsOf({ ...bent(mesh, 0.3), regions })).toEqual([
      expect.stringMatching(/volumetric locking/),
    ]);
    expect(warningsOf({ ...bent(mesh, 0.499), analysis: 'plane-stress' })).toEqual([]);
    expect(warningsOf(bent(mesh, 0.45))).toEqual([]);
  });

  it('is found in long cells that bend, which are then a fifth too stiff or more', () => {
    const energy = (mesh: Mesh) =>
      new Simulation({ ...bent(mesh, 0.3), analysis: analysisOf(mesh) }, frozen()).step(1).elastic;
    for (const [fine, ...coarse] of [
      [beam(40, 4), beam(10, 1), beam(10, 4), moved(unitMesh('triangles', 10, 0), ([x, y]) => [10 * x, y])],
      [beam(40, 4, 2), beam(5, 2, 2)],
    ]) {
      expect(warningsOf(bent(fine, 0.3))).toEqual([]);
      for (const mesh of coarse) {
        expect(warningsOf(bent(mesh, 0.3))).toEqual([expect.stringMatching(/shear locking/)]);
        expect(energy(fine) / energy(mesh)).toBeGreaterThan(1.2);
      }
    }
  });
});
