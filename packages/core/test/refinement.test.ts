import { describe, expect, it } from 'vitest';
import {
  carryOver,
  cellMeasures,
  getCellCorners,
  createMesh,
  inspectMesh,
  getNodePoint,
  Simulation,
  Topology,
  vec,
} from '../src/index.js';
import { Bisection } from '../src/mesh/refinement/bisection.js';
import { PathPredictor } from '../src/simulation/adaptivity/path-predictor.js';
import { refineProblem } from '../src/simulation/adaptivity/refined-problem.js';
import { analysisOf, frozen, material, outline, seeded, SHAPES, side, unitMesh } from './specimens.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const getLongestEdge = (mesh, cell) => {
  const corners = getCellCorners(mesh, cell);
  return Math.max(...corners.flatMap((a) => corners.map((b) => vec.distance(a, b))));
};

describe.each(SHAPES)('bisecting %s', (shape) => {
  const given = unitMesh(shape, 3);
  const { dimension } = given;
  const size = dimension === 2 ? 0.03 : 0.15;
  const bisection = new Bisection(given);
  const random = seeded(5);
  const meshes = [bisection.createMesh()];
  for (let round = 0; round < 3; round++) {
    const target = vec.from(Array.from({ length: dimension }, (_, axis) => (axis === round ? 1 : random())));
    bisection.refine((edge, centre) => edge > size && vec.distance(centre, target) < edge);
    meshes.push(bisection.createMesh());
  }
  const mesh = meshes[3];

  it('produces a conforming mesh of the same volume, without degenerate cells', () => {
    const measures = cellMeasures(mesh);
    expect(sum(measures)).toBeCloseTo(1, 12);
    expect(
      Math.min(...measures.map((measure, cell) => measure / getLongestEdge(mesh, cell) ** dimension)),
    ).toBeGreaterThan(0.005);
    const topology = Topology.of(mesh);
    const areas = Array.from(topology.boundaryFacets, (facet) =>
      vec.norm(vec.area(topology.getFacetNodes(facet).map((node) => getNodePoint(mesh, node)))),
    );
    expect(sum(areas)).toBeCloseTo(2 * dimension, 12);
    expect(inspectMesh(mesh)).toEqual([]);
  });

  it('never modifies a cell that meets the size target', () => {
    const fine = [...Array(meshes[1].cellCount).keys()].filter(
      (cell) => getLongestEdge(meshes[1], cell) <= size,
    );
    expect(fine.length).toBeGreaterThan(4);
    for (const cell of fine) expect(getCellCorners(mesh, cell)).toEqual(getCellCorners(meshes[1], cell));
  });

  it('transfers linear nodal fields and the integrals of cell fields exactly', () => {
    carryOver(mesh, 'nodes', meshes[1].coordinates, dimension).forEach((x, i) =>
      expect(x).toBeCloseTo(mesh.coordinates[i], 14),
    );
    const values = cellMeasures(meshes[0]).map(random);
    const total = (on) =>
      sum(carryOver(on, 'cells', values).map((value, cell) => value * measuresOf.get(on)[cell]));
    const measuresOf = new Map(meshes.map((one) => [one, cellMeasures(one)]));
    expect(total(mesh)).toBeCloseTo(total(meshes[0]), 12);
  });

  it('is reproduced by replaying its splits', () => {
    const replay = new Bisection(given);
    for (let k = 0; k < bisection.splits.length; k += 2)
      replay.splitEdge(bisection.splits[k], bisection.splits[k + 1]);
    expect(replay.createMesh()).toEqual(mesh);
  });

  it('preserves the extent of boundary entries, regions and per-cell fields', () => {
    const problem = refineProblem(
      {
        mesh: given,
        analysis: analysisOf(given),
        material,
        materialFields: { E: Array.from({ length: given.cellCount }, (_, cell) => 1 + cell) },
        regions: [{ cells: [1, 2, 7], material: {} }],
        boundary: [
          { name: 'all', nodes: outline(given) },
          { name: 'side', nodes: side(given, 0, 1) },
          { name: 'point', nodes: [0] },
        ],
      },
      bisection,
    );
    expect(problem.boundary.map(({ nodes }) => [...nodes])).toEqual([outline(mesh), side(mesh, 0, 1), [0]]);
    const [before, after] = [given, mesh].map(cellMeasures);
    expect(sum(Array.from(problem.regions[0].cells, (cell) => after[cell]))).toBeCloseTo(
      before[1] + before[2] + before[7],
      2,
    );
    expect(
      sum(after.map((measure, cell) => measure * problem.materialFields.E[cell])) /
        sum(before.map((measure, cell) => measure * (1 + cell))),
    ).toBeCloseTo(1, 2);
    for (const k of given.groups.keys())
      expect([...problem.mesh.groups[k].nodes]).toEqual(side(mesh, k >> 1, k % 2));
  });
});

it('projects new nodes onto the circles that arc edges approximate', () => {
  const ring = [...Array(6).keys()];
  const coordinates = [
    ...ring.flatMap((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)]),
    0,
    0,
  ];
  const edges = ring.map((k) => [k, (k + 1) % 6]);
  const hexagon = createMesh({ dimension: 2, coordinates, cells: edges.map((edge) => [...edge, 6]) });
  const bisection = new Bisection({ ...hexagon, arcs: [{ circle: [0, 0, 1], edges }] });
  bisection.refine((edge) => edge > 0.1);
  expect(sum(cellMeasures(bisection.createMesh())) / Math.PI).toBeCloseTo(1, 2);
});

describe('a problem that adapts', () => {
  const mesh = unitMesh('grid', 2);
  const boundary = [0, 1].map((y) => ({ name: `${y}`, nodes: side(mesh, 1, y), displacement: [0, y] }));
  const problem = {
    mesh,
    analysis: 'plane-strain',
    material,
    boundary,
    cracks: [
      {
        points: [
          [0.4, 0.3],
          [0.5, 0.35],
        ],
      },
    ],
  };

  it('runs a model without an indicator, with a warning, on a crack shorter than the given cells', () => {
    const warnings = [];
    const simulation = new Simulation({ ...problem, adapt: { size: 0.01 } }, frozen(), {
      warn: (message) => warnings.push(message),
    });
    expect(simulation.step(1).status).toBe('converged');
    expect(simulation.mesh.cellCount).toBeGreaterThan(500);
    expect(warnings).toEqual([expect.stringMatching(/frozen has no refinement indicator/)]);
  });

  it.each([
    [1e-7, /needs about .* Give "adapt" a size of/],
    [0, /must be positive/],
  ])('refuses the size %d at once', (size, message) => {
    expect(() => new Simulation({ ...problem, adapt: { size } }, frozen())).toThrow(message);
  });
});

it.each([
  ['straight', 1e9, 1000],
  ['curved', 1000, 50],
])('foresees a %s crack in a narrow strip', (_, radius, leastLength) => {
  const centreOf = (cell) => [radius * Math.sin(cell / radius), radius * (1 - Math.cos(cell / radius)), 0];
  const zones = [{ cells: [...Array(1001).keys()] }];
  const course = new PathPredictor();
  for (let mesh = 0; mesh < 10; mesh++) course.predictCorridors(zones, centreOf, [centreOf(1000)], 7);
  const [{ axis, halfWidth }] = course.predictCorridors(zones, centreOf, [centreOf(1000)], 7);
  expect(halfWidth).toBeLessThan(7);
  expect(vec.distance(axis[0], axis.at(-1))).toBeGreaterThan(leastLength);
});
