import { describe, expect, it } from 'vitest';
import {
  getCellCentre,
  createBody,
  createMesh,
  createCracksFromGroup,
  nodesOfCell,
  getNodePoint,
  Simulation,
  Topology,
} from '../src/index.js';
import type { Mesh, Problem } from '../src/index.js';
import {
  analysisOf,
  closing,
  frozen,
  material,
  PLANE_SHAPES,
  seeded,
  SHAPES,
  side,
  unitMesh,
} from './specimens.js';

type Points = number[][];
const RUN_COUNT = Number(process.env.CRACK_RUNS ?? 6);

function createTensionProblem(mesh: Mesh, cracks: Points[]): Problem {
  const getDisplacement = (uy: number) => [0, uy, 0].slice(0, mesh.dimension);
  return {
    mesh,
    analysis: analysisOf(mesh),
    material,
    cracks: cracks.map((points) => ({ points })),
    boundary: [
      { name: 'base', nodes: side(mesh, 1, 0), displacement: getDisplacement(0) },
      { name: 'top', nodes: side(mesh, 1, 1), displacement: getDisplacement(1) },
    ],
  };
}

/** The reaction force for a unit displacement of the top, which is 0 only if it is disconnected from the base. */
function getReaction(mesh: Mesh, cracks: Points[], crackedLaw?: typeof closing) {
  const { status, boundary } = new Simulation(
    createTensionProblem(mesh, cracks),
    frozen({ crackedLaw }),
  ).step(1);
  expect(status).toBe('converged');
  return Math.abs(boundary[1].force[1]);
}
const getCrackedCells = (mesh: Mesh, cracks: Points[]) => [
  ...createBody(createTensionProblem(mesh, cracks)).crackedCells,
];

/** Samples between two bounds: about half of the values are on mesh lines, some with a tiny perturbation. */
function createSampler(random: () => number, n: number) {
  return (low: number, high: number) => {
    const x = low + (high - low) * random();
    if (random() < 0.4) return x;
    return Math.round(x * n) / n + (random() < 0.8 ? 0 : (random() - 0.5) * 10 ** (-3 - 6 * random()));
  };
}

/** A surface y(x, z) over the unit square, as triangles of both orientations. */
function createRandomSurface(random: () => number, n: number, count: number): Points[] {
  const sample = createSampler(random, n);
  const lines = () =>
    Array.from({ length: count + 1 }, (_, i) =>
      i % count ? sample((i - 0.2) / count, (i + 0.2) / count) : i / count,
    );
  const [xs, zs] = [lines(), lines()];
  const p = xs.map((x) => zs.map((z) => [x, sample(0.3, 0.7), z]));
  return p.slice(1).flatMap((row, i) =>
    row.slice(1).flatMap((c, k) => [
      [p[i][k], row[k], c],
      [p[i][k], p[i][k + 1], c],
    ]),
  );
}

/** The facets between the cells that satisfy `isAbove` and the others, each as a crack. */
function getInterfaceCracks(mesh: Mesh, isAbove: (cell: number) => boolean): Points[] {
  const topology = Topology.of(mesh);
  return [...topology.neighbour.entries()]
    .filter(([facet, other]) => other >= 0 && isAbove(other) && !isAbove(topology.owner[facet]))
    .map(([facet]) =>
      topology.getFacetNodes(facet).map((node) => getNodePoint(mesh, node).slice(0, mesh.dimension)),
    );
}

describe('through-cracks transmit no force', () => {
  it.each(PLANE_SHAPES)(
    'as random polylines on %s, as one crack, as segments, or with T-junctions',
    (shape) => {
      const random = seeded(1);
      for (let run = 0; run < 5 * RUN_COUNT; run++) {
        const n = 8 + (run % 5);
        const sample = createSampler(random, n);
        const points = [[0, sample(0.3, 0.7)]];
        for (let k = run % 6; k > 0; k--) {
          const [x, y] = points[points.length - 1];
          points.push([random() < 0.3 ? x : sample(0, 1), random() < 0.3 ? y : sample(0.25, 0.75)]);
        }
        points.push([1, sample(0.3, 0.7)]);
        const segments = points
          .slice(1)
          .map((to, i) => [points[i], to])
          .filter(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) > 1e-6);
        // Extending each segment slightly makes the next one start at a T-junction.
        const extended = segments.map(([a, b]) => [a, b.map((x, i) => x + 0.05 * (x - a[i]))]);
        const mesh = unitMesh(shape, n, run % 2 ? 0 : 0.5);
        const variants = [
          [points],
          segments.map((segment) => (random() < 0.5 ? segment : segment.toReversed())),
        ];
        if (
          segments.every(
            ([a, b]) =>
              Math.hypot(a[0] - b[0], a[1] - b[1]) > 2 / n && a[0] + b[0] > 0.01 && a[0] + b[0] < 1.99,
          )
        )
          variants.push(extended);
        for (const cracks of variants)
          expect(getReaction(mesh, cracks), JSON.stringify({ run, cracks })).toBeLessThan(1e-6);
      }
    },
  );

  it.each(SHAPES.slice(4))('as joined polygons on %s', (shape) => {
    const random = seeded(2);
    for (let run = 0; run < RUN_COUNT; run++) {
      const mesh = unitMesh(shape, 6, run % 2 ? 0 : 0.3);
      const sample = createSampler(random, 6);
      const [x, low, high] = [sample(0.3, 0.7), sample(0.25, 0.4), sample(0.45, 0.75)];
      const [first, second] = run % 4 < 2 ? [low, high] : [high, low];
      const profile = [
        [0, first],
        [x, first],
        [x, second],
        [1, second],
      ];
      const stair = profile.slice(1).map((b, i) => [
        [...profile[i], 0],
        [...b, 0],
        [...b, 1],
        [...profile[i], 1],
      ]);
      for (const cracks of [stair, createRandomSurface(random, 6, 1 + (run % 3))])
        expect(getReaction(mesh, cracks), JSON.stringify({ run, cracks })).toBeLessThan(1e-6);
    }
  });

  it.each(SHAPES)('with crack face contact, on %s', (shape) => {
    const random = seeded(3);
    for (let run = 0; run < RUN_COUNT / 2; run++) {
      const mesh = unitMesh(shape, 6, run % 2 ? 0 : 0.3);
      const surface = createRandomSurface(random, 6, 3);
      const edge = surface
        .filter((_, i) => i % 6 === 0)
        .map((corners) => corners.slice(0, 2).map(([x, y]) => [x, y]));
      const cracks = mesh.dimension === 3 ? surface : edge;
      expect(getReaction(mesh, cracks, closing), JSON.stringify({ run, cracks })).toBeLessThan(1e-6);
    }
  });

  it.each(SHAPES.slice(4))('as polygons far smaller than the cells of %s', (shape) => {
    const at = (i: number, k: number) => [i / 25, 0.5 + 0.15 * Math.sin(i / 4) * Math.cos(k / 5), k / 25];
    const cracks = Array.from({ length: 625 }, (_, m) => [m % 25, Math.floor(m / 25)]).flatMap(([i, k]) => [
      [at(i, k), at(i + 1, k), at(i + 1, k + 1)],
      [at(i, k), at(i, k + 1), at(i + 1, k + 1)],
    ]);
    for (const law of [undefined, closing])
      expect(getReaction(unitMesh(shape, 6), cracks, law)).toBeLessThan(1e-6);
  });

  it.each(SHAPES)('when they continue from a meshed slit in %s', (shape) => {
    const unslit = unitMesh(shape, 6, 0);
    const { dimension, nodeCount } = unslit;
    const cells = Array.from({ length: unslit.cellCount }, (_, cell) =>
      nodesOfCell(unslit, cell).map((node) => {
        const [x, y] = getNodePoint(unslit, node);
        return x < 0.5 && y === 0.5 && getCellCentre(unslit, cell)[1] > y ? node + nodeCount : node;
      }),
    );
    const mesh = createMesh({
      dimension,
      coordinates: [...unslit.coordinates, ...unslit.coordinates],
      cells,
    });
    for (const end of [0.3, 0.5, 0.7]) {
      const [a, b] = [
        [0.5, 0.5],
        [1, end],
      ];
      const crack =
        dimension === 2
          ? [a, b]
          : [
              [...a, 0],
              [...b, 0],
              [...b, 1],
              [...a, 1],
            ];
      expect(getReaction(mesh, [crack])).toBeLessThan(1e-6);
    }
  });
});

describe.each(SHAPES)('a crack along the facets of %s', (shape) => {
  it('cracks only the adjacent cells on one side, for any path', () => {
    const mesh = unitMesh(shape, 8);
    const wavy = ([x, y, z]: readonly number[]) => y > 0.5 + 0.2 * Math.sin(7 * x + 3 * z);
    const round = ([x, y, z]: readonly number[]) => Math.hypot(x - 0.5, y - 0.5, z && z - 0.5) > 0.3;
    for (const predicate of [wavy, round]) {
      const isAbove = (cell: number) => predicate(getCellCentre(mesh, cell));
      const topology = Topology.of(mesh);
      const touches = (cell: number) =>
        nodesOfCell(mesh, cell).some((node) =>
          topology.getNodeCells(node).some((other) => isAbove(other) !== isAbove(cell)),
        );
      const cracks = getInterfaceCracks(mesh, isAbove);
      const cells = getCrackedCells(mesh, cracks);
      const all = Array.from({ length: mesh.cellCount }, (_, cell) => cell);
      const mismatches = all.filter(
        (cell) => cells.includes(cell) !== (touches(cell) && isAbove(cell) === isAbove(cells[0])),
      );
      // Where the crack meets itself at an edge, it also separates two cells of the other side.
      expect(mismatches.length).toBeLessThanOrEqual(mesh.dimension === 3 && predicate === wavy ? 6 : 0);
      if (predicate === wavy) expect(getReaction(mesh, cracks)).toBeLessThan(1e-6);
    }
  });

  it('is equivalent to one straight crack, in tension and in compression', () => {
    const mesh = unitMesh(shape, 6, 0);
    const facets = getInterfaceCracks(mesh, (cell) => getCellCentre(mesh, cell)[1] > 0.5);
    const segments = facets.filter((points) => points.every(([x]) => x <= 0.5));
    const straight =
      mesh.dimension === 2
        ? [
            [0, 0.5],
            [0.5, 0.5],
          ]
        : [
            [0, 0.5, 0],
            [0.5, 0.5, 0],
            [0.5, 0.5, 1],
            [0, 0.5, 1],
          ];
    expect(getCrackedCells(mesh, segments)).toEqual(getCrackedCells(mesh, [straight]));
    const [actual, expected] = [segments, [straight]].map((cracks) => {
      const problem = createTensionProblem(mesh, cracks);
      problem.boundary[1].displacement![1] = -1;
      return new Simulation(problem, frozen({ crackedLaw: closing })).step(1).elastic;
    });
    expect(actual).toBeCloseTo(expected, 6);
  });
});

describe.each(SHAPES)('a crack from a group of %s', (shape) => {
  function createGroup(mesh: Mesh, isSelected: (facet: number) => boolean) {
    const topology = Topology.of(mesh);
    const facets = [...topology.neighbour.keys()]
      .filter(isSelected)
      .map((facet) => topology.getFacetNodes(facet));
    const nodes = Int32Array.from(new Set(facets.flat()));
    return { name: 'flaw', dimension: mesh.dimension - 1, nodes, cells: new Int32Array(), facets };
  }
  const getCrackPoints = (...args: Parameters<typeof createCracksFromGroup>) =>
    createCracksFromGroup(...args).map(({ points }) => points as Points);

  it('is one segment or polygon where it is planar, from facets or from nodes', () => {
    const mesh = unitMesh(shape, 6, 0);
    const group = createGroup(mesh, (facet) =>
      Topology.of(mesh)
        .getFacetNodes(facet)
        .map((node) => getNodePoint(mesh, node))
        .every(([x, y]) => x <= 0.5 && y === 0.5),
    );
    const corners =
      mesh.dimension === 2
        ? [
            [0, 0.5],
            [0.5, 0.5],
          ]
        : [
            [0, 0.5, 0],
            [0, 0.5, 1],
            [0.5, 0.5, 0],
            [0.5, 0.5, 1],
          ];
    for (const input of [group, { ...group, facets: undefined }])
      expect(getCrackPoints(mesh, input).map((points) => points.map(String).sort())).toEqual([
        corners.map(String).sort(),
      ]);
  });

  it('separates the body along any path, and unloads an enclosed region', () => {
    for (const jitter of [0, 0.3]) {
      const mesh = unitMesh(shape, 6, jitter);
      const { owner, neighbour } = Topology.of(mesh);
      const createInterfaceGroup = (test: (x: readonly number[]) => boolean) =>
        createGroup(
          mesh,
          (f) =>
            neighbour[f] >= 0 &&
            test(getCellCentre(mesh, owner[f])) &&
            !test(getCellCentre(mesh, neighbour[f])),
        );
      const wavy = createInterfaceGroup(([x, y, z]) => y > 0.5 + 0.2 * Math.sin(7 * x + 3 * z));
      expect(getReaction(mesh, getCrackPoints(mesh, wavy))).toBeLessThan(1e-6);

      const loop = createInterfaceGroup((x) =>
        x.slice(0, mesh.dimension).every((value) => Math.abs(value - 0.5) < 1 / 3),
      );
      const problem = createTensionProblem(mesh, getCrackPoints(mesh, loop));
      const simulation = new Simulation(problem, frozen());
      expect(simulation.step(1).elastic).toBeGreaterThan(1);
      const cells = [...Array(mesh.cellCount).keys()];
      const inner = cells.filter((cell) =>
        getCellCentre(mesh, cell).every((x, i) => i >= mesh.dimension || Math.abs(x - 0.5) < 1 / 3),
      );
      const { stress } = simulation.fields();
      expect(Math.max(...inner.map((cell) => Math.abs(stress[6 * cell + 1])))).toBeLessThan(1e-4);
    }
  });

  it('throws for a group on the boundary, or one that does not consist of facets', () => {
    const mesh = unitMesh(shape, 3);
    const surface = createGroup(mesh, (facet) => Topology.of(mesh).neighbour[facet] < 0);
    expect(() => createCracksFromGroup(mesh, surface)).toThrow(/flaw lies on the body's surface/);
    expect(() =>
      createCracksFromGroup(mesh, { ...surface, facets: [[0, 3, 12].slice(0, mesh.dimension)] }),
    ).toThrow(/Embed it/);
    expect(() => createCracksFromGroup(mesh, { ...surface, cells: Int32Array.of(0) })).toThrow(
      /contains cells/,
    );
  });
});

it.each([
  ['grid', 'quadrilaterals', 40],
  ['grid 3D', 'hexahedra', 16],
] as const)('cuts a %s like the equivalent unstructured mesh', (grid, unstructured, n) => {
  const random = seeded(4);
  for (let run = 0; run < RUN_COUNT / 2; run++) {
    const surface = createRandomSurface(random, n, 2).slice(0, 5);
    const cracks =
      grid === 'grid'
        ? surface.slice(0, 1).map((corners) => corners.map(([x, y, z]) => [x + z / 2, y]))
        : surface;
    const [actual, expected] = [grid, unstructured].map((shape) =>
      createBody(createTensionProblem(unitMesh(shape, n, 0), cracks)),
    );
    expect([actual.cuts, actual.nodesOnCracks()]).toEqual([expected.cuts, expected.nodesOnCracks()]);
  }
});
