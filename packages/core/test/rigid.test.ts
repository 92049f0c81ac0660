import { describe, expect, it } from 'vitest';
import { createMesh, nodesOfCell, getNodePoint, Simulation, vec } from '../src/index.js';
import { analysisOf, closing, frozen, material, nodesWhere, SHAPES, side, unitMesh } from './specimens.js';

const DEGREE = Math.PI / 180;
const expectClose = (actual, expected, digits = 6) =>
  expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, digits));
const createProblem = (mesh, boundary, overrides = {}) => ({
  mesh,
  analysis: analysisOf(mesh),
  material,
  boundary,
  ...overrides,
});
const solveStep = (problem, model = frozen(), options = {}) =>
  new Simulation(problem, model, options).step(1);
const createZeros = (mesh) => Array(mesh.dimension).fill(0);
const createClamp = (mesh) => ({ name: 'base', nodes: side(mesh, 1, 0), displacement: createZeros(mesh) });
const createPlaten = (mesh, overrides) => ({
  name: 'platen',
  nodes: side(mesh, 1, 1),
  rigid: true,
  ...overrides,
});
const getVaryingIntegrity = (index) => 0.1 + 0.9 * Math.sin(index * index) ** 2;

describe.each(SHAPES)('a platen on %s', (shape) => {
  const mesh = unitMesh(shape, SHAPES.indexOf(shape) < 4 ? 6 : 3);
  const force = [0.3, -1, 0.2].slice(0, mesh.dimension);
  const moment = mesh.dimension === 2 ? [0.4] : [0.1, -0.2, 0.4];

  it.each([
    ['a linear law', { integrity: getVaryingIntegrity }, {}],
    ['a cracked law', { integrity: getVaryingIntegrity, crackedLaw: closing }, {}],
    ['aggregation', { integrity: getVaryingIntegrity }, { solver: 'aggregation' }],
  ])(
    'responds to a force and a moment as to the equivalent prescribed motion, with %s',
    (_, state, options) => {
      const loaded = solveStep(
        createProblem(mesh, [createClamp(mesh), createPlaten(mesh, { force, moment })]),
        frozen(state),
        options,
      );
      const { displacement, rotation } = loaded.boundary[1];
      expectClose([...loaded.boundary[1].force, ...loaded.boundary[1].moment], [...force, ...moment]);
      expectClose(
        loaded.boundary[0].force,
        force.map((value) => -value),
      );

      const rotationVector = vec.scaled(mesh.dimension === 2 ? [0, 0, rotation[0]] : rotation, DEGREE);
      const centre = [0.5, 1, mesh.dimension === 2 ? 0 : 0.5];
      const motion = displacement.map(
        (translation, i) => (x, y, z) =>
          translation + vec.cross(rotationVector, vec.minus([x, y, z], centre))[i],
      );
      const byNodes = createPlaten(mesh, { rigid: false, displacement: motion });
      const constrained = solveStep(createProblem(mesh, [createClamp(mesh), byNodes]), frozen(state));
      expectClose(constrained.boundary[1].force, force);
      expect(constrained.elastic / loaded.elastic).toBeCloseTo(1, 7);
      // Clapeyron's theorem, which holds for any law that is homogeneous in the strain.
      expect(loaded.potential / loaded.elastic).toBeCloseTo(-1, 7);

      const prescribed = solveStep(
        createProblem(mesh, [createClamp(mesh), createPlaten(mesh, { displacement, rotation })]),
        frozen(state),
      );
      expectClose([...prescribed.boundary[1].force, ...prescribed.boundary[1].moment], [...force, ...moment]);
    },
  );
});

describe('a rigid entry', () => {
  const mesh = unitMesh('triangles', 8);

  it('reproduces Euler–Bernoulli bending under a negative moment', () => {
    const fine = unitMesh('grid', 40);
    const problem = createProblem(fine, [createClamp(fine), createPlaten(fine, { moment: [-2] })], {
      material: { ...material, nu: 0 },
      thickness: 3,
    });
    const { rotation, displacement } = solveStep(problem).boundary[1];
    const curvature = -2 / ((material.E * 3) / 12);
    expect((rotation[0] * DEGREE) / curvature).toBeCloseTo(1, 2);
    expect(displacement[0] / (-curvature / 2)).toBeCloseTo(1, 2);
  });

  it('has the centroid of its edges, also with non-uniform node spacing', () => {
    const graded = createMesh({
      dimension: 2,
      coordinates: mesh.coordinates.map((x, i) => (i % 2 ? x : x * x)),
      cells: Array.from({ length: mesh.cellCount }, (_, cell) => [...nodesOfCell(mesh, cell)]),
    });
    const problem = createProblem(graded, [createClamp(graded), createPlaten(graded, { force: [0, 1] })], {
      material: { ...material, nu: 0 },
    });
    const { rotation, displacement } = solveStep(problem).boundary[1];
    expectClose([...rotation, ...displacement], [0, 0, 1 / material.E], 9);
  });

  it('shares its reactions with rollers on its nodes, as half of the whole', () => {
    const grid = unitMesh('grid', 8);
    const createPunch = (nodes, overrides) => ({ name: 'punch', nodes, rigid: true, ...overrides });
    const nodes = nodesWhere(grid, ([x, y]) => y === 1 && x <= 0.25);
    const mirror = { name: 'mirror', nodes: side(grid, 0, 0), displacement: [0] };
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const half = solveStep(
      createProblem(grid, [createClamp(grid), mirror, createPunch(nodes, { force: [0, -1], rotation: [0] })]),
      frozen(),
      { warn },
    );
    expect(warnings).toEqual([]);
    const [base, rollers, { force, displacement }] = half.boundary;
    expectClose([...force, base.force[0] + rollers.force[0], base.force[1]], [0, -1, 0, 1]);
    const constrained = solveStep(
      createProblem(grid, [createClamp(grid), mirror, createPunch(nodes, { rigid: false, displacement })]),
    );
    expect(constrained.boundary[2].force[1]).toBeCloseTo(-1, 6);

    solveStep(
      createProblem(grid, [createClamp(grid), mirror, createPunch(nodes, { force: [0, -1] })]),
      frozen(),
      { warn },
    );
    expect(warnings.join()).toMatch(/"punch" ends on the rollers "mirror".*rotation of 0/);
    expect(() =>
      solveStep(createProblem(grid, [createClamp(grid), mirror, createPunch(nodes, { displacement: [1] })])),
    ).toThrow(/contradicts "mirror"/);
  });

  it('may be a knife edge in 3D, but then takes no moment about itself', () => {
    const cube = unitMesh('tetrahedra', 2, 0);
    const edge = { name: 'edge', nodes: nodesWhere(cube, ([x, y]) => x === 0.5 && y === 1), rigid: true };
    const { boundary } = solveStep(createProblem(cube, [createClamp(cube), { ...edge, force: [0, -1, 0] }]));
    expectClose(boundary[0].force, [0, 1, 0]);
    expect(() => solveStep(createProblem(cube, [createClamp(cube), { ...edge, moment: [0, 0, 1] }]))).toThrow(
      /on one line/,
    );
  });

  describe.each(['grid', 'triangles'])('on %s with a through crack', (shape) => {
    const cut = unitMesh(shape, 8);
    const cracks = [
      {
        points: [
          [0, 0.43],
          [1, 0.43],
        ],
      },
    ];

    it.each([undefined, closing])(
      'transmits no force, and has the status runaway under a force',
      (crackedLaw) => {
        const solveWithPlaten = (overrides) =>
          solveStep(
            createProblem(cut, [createClamp(cut), createPlaten(cut, overrides)], { cracks }),
            frozen({ crackedLaw }),
          );
        const pulled = solveWithPlaten({ displacement: [0, 0.01] });
        expect(pulled.status).toBe('converged');
        expectClose([...pulled.boundary[1].force, ...pulled.boundary[1].moment], [0, 0, 0]);
        const forced = solveWithPlaten({ displacement: [0], force: [0, 1] });
        expect([forced.status, ...forced.boundary[1].moment]).toEqual(['runaway', NaN]);
      },
    );
  });

  it.each(['grid', 'triangles'])(
    'keeps the free translation of a body on %s between two platens at zero',
    (shape) => {
      const block = unitMesh(shape, 6);
      const base = { ...createClamp(block), rigid: true, displacement: [undefined, 0], rotation: [0] };
      const { boundary } = solveStep(
        createProblem(block, [base, createPlaten(block, { displacement: [undefined, -0.01] })], {
          material: { ...material, nu: 0 },
        }),
      );
      expectClose(
        [...boundary[1].force, ...boundary[1].displacement, ...boundary[1].rotation],
        [0, -2, 0, -0.01, 0],
      );
      expect(() => solveStep(createProblem(block, [base, createPlaten(block, { force: [1, 0] })]))).toThrow(
        /free to move along x/,
      );
    },
  );

  it.each([
    [[{ rigid: false, rotation: [0] }], /only a rigid entry/],
    [[{ moment: [1, 2] }], /needs 1 components/],
    [[{}, { name: 'other' }], /shares the node/],
  ])('rejects %j', (entries, message) => {
    expect(() =>
      solveStep(
        createProblem(
          mesh,
          entries.map((overrides) => createPlaten(mesh, overrides)),
        ),
      ),
    ).toThrow(message);
  });
});

describe.each(['grid', 'grid 3D'])('a hole through a %s', (shape) => {
  const full = unitMesh(shape, 7);
  const cells = Array.from({ length: full.cellCount }, (_, cell) => [...nodesOfCell(full, cell)]);
  const isInHole = ([x, y]) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.1;
  const remainingCells = cells.filter((nodes) => !nodes.every((node) => isInHole(getNodePoint(full, node))));
  const mesh = createMesh({
    dimension: full.dimension,
    coordinates: full.coordinates,
    cells: remainingCells,
  });
  const collectWarnings = (entry) => {
    const warnings = [];
    const boundary = [{ name: 'pin', nodes: nodesWhere(mesh, isInHole), ...entry }];
    new Simulation(createProblem(mesh, boundary), frozen(), { warn: (message) => warnings.push(message) });
    return warnings.join();
  };

  it('causes a warning only if its nodes have one prescribed displacement', () => {
    expect(collectWarnings({ displacement: [0, (x, y, z, t) => t] })).toMatch(
      /hole at \(0.5, 0.5.*"rigid: true"/,
    );
    expect(collectWarnings({ displacement: [0, 0], rigid: true })).toBe('');
    expect(collectWarnings({ displacement: [(x) => x - 0.5, (x, y) => y - 0.5] })).toBe('');
    expect(
      collectWarnings({
        displacement: [0, 0],
        nodes: nodesWhere(mesh, ([x, y]) => x * y * (1 - x) * (1 - y) === 0),
      }),
    ).toBe('');
  });
});
