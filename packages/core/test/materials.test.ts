import { describe, expect, it } from 'vitest';
import { getCellCentre, createBody, gridMesh, orthotropic, Simulation } from '../src/index.js';
import { closing, frozen, material, outline, PLANE_SHAPES, side, unitMesh } from './specimens.js';

const constants = { E1: 140, E2: 10, G12: 5, nu12: 0.3, angle: 30 };
const composite = { ...orthotropic(constants), Gc: 1 };

/** The strains xx, yy and xy under a unit stress along x, from the compliance rotated by `angle`. */
function computeOffAxisStrains({ E1, E2, G12, nu12, angle }) {
  const [c, s] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const [S11, S22, S12, S66] = [1 / E1, 1 / E2, -nu12 / E1, 1 / G12];
  return [
    S11 * c ** 4 + (2 * S12 + S66) * (s * c) ** 2 + S22 * s ** 4,
    S12 * (s ** 4 + c ** 4) + (S11 + S22 - S66) * (s * c) ** 2,
    (2 * S11 - 2 * S12 - S66) * s * c ** 3 - (2 * S22 - 2 * S12 - S66) * s ** 3 * c,
  ];
}

describe.each(PLANE_SHAPES)('an off-axis orthotropic bar of %s', (shape) => {
  const [xx, yy, xy] = computeOffAxisStrains(constants);
  const createBarProblem = (mesh, stress, gauges) => ({
    mesh,
    analysis: 'plane-stress',
    material: composite,
    gauges,
    boundary: [0, 1].map((x) => ({
      name: `${x}`,
      nodes: side(mesh, 0, x),
      traction: [(_, y) => (2 * x - 1) * stress(y), 0],
    })),
  });

  it('stretches and shears exactly under a tension', () => {
    const gauges = [
      [0.5, 0],
      [0, 0.5],
      [0.5, 0.5],
    ].map(([x, y]) => ({
      name: '',
      points: [
        [0.2, 0.3],
        [0.2 + x, 0.3 + y],
      ],
    }));
    const readings = new Simulation(
      createBarProblem(unitMesh(shape, 3), () => 1, gauges),
      frozen(),
    ).step(1).gauges;
    [xx / 2, yy / 2, (xx + yy + xy) / Math.sqrt(8)].forEach((opening, k) =>
      expect(readings[k].opening).toBeCloseTo(opening, 9),
    );
  });

  it('converges to the energy of pure bending at second order', () => {
    const errors = [16, 64].map((n) => {
      const { elastic } = new Simulation(
        createBarProblem(unitMesh(shape, n), (y) => y - 0.5),
        frozen(),
      ).step(1);
      return 1 - elastic / (xx / 24);
    });
    expect(errors[1]).toBeLessThan(2e-3);
    expect(Math.log2(errors[0] / errors[1]) / 2).toBeGreaterThan(1.85);
  });
});

describe('an orthotropic material', () => {
  const mesh = unitMesh('mixed', 6);

  it.each(['plane-stress', 'plane-strain', 'axisymmetric'])(
    'is isotropic if its constants are, in %s',
    (analysis) => {
      const { E, nu } = material;
      const boundary = [
        { name: 'base', nodes: side(mesh, 1, 0), displacement: [0, 0] },
        { name: 'end', nodes: side(mesh, 1, 1), traction: [0.2, -1] },
      ];
      const cracks = [
        {
          points: [
            [0.4, 0.3],
            [1, 0.6],
          ],
        },
      ];
      const crackedLaw = Object.assign(
        (strain, lambda, mu, stress, tangent) => (stress.fill(0), tangent?.fill(0), 0),
        { anisotropic: true },
      );
      const [expected, actual] = [
        {},
        orthotropic({ E1: E, E2: E, G12: E / (2 + 2 * nu), nu12: nu, angle: 20 }),
      ].map((overrides) => {
        const problem = {
          mesh,
          analysis,
          material: { ...material, expansion: 1e-3, ...overrides },
          boundary,
          cracks,
          temperature: 3,
        };
        const simulation = new Simulation(problem, frozen({ crackedLaw }));
        return [simulation.step(1).elastic, ...simulation.fields().stress];
      });
      expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, 6));
    },
  );

  it('has its own stiffness along each axis of a ring', () => {
    const boundary = [
      { name: 'end', nodes: side(mesh, 1, 1), traction: [0, 1] },
      { name: 'base', nodes: side(mesh, 1, 0), displacement: [undefined, 0] },
    ];
    const problem = {
      mesh,
      analysis: 'axisymmetric',
      material: { ...orthotropic({ ...constants, angle: 90, nu23: 0.4 }), Gc: 1 },
      boundary,
    };
    expect(new Simulation(problem, frozen()).step(1).boundary[0].displacement[1]).toBeCloseTo(1 / 140, 10);
  });

  it.each([
    [{}, closing, /Lamé constants/],
    [{ mesh: unitMesh('grid 3D', 1), analysis: 'solid' }, undefined, /2D only/],
    [{ material: { ...orthotropic({ ...constants, E1: 0.5 }), Gc: 1 } }, undefined, /axes swapped/],
    [{ regions: [{ cells: [0], material: { E: 3 } }] }, undefined, /has no nu in the cell at/],
  ])('is rejected in case %#', (overrides, crackedLaw, message) => {
    const problem = { mesh, analysis: 'plane-stress', material: composite, boundary: [], ...overrides };
    expect(() => new Simulation(problem, frozen({ crackedLaw }))).toThrow(message);
  });
});

describe('material fields', () => {
  it.each(['grid', 'triangles', 'grid 3D'])(
    'give a graded bar of %s its exact stiffness at second order',
    (shape) => {
      const errors = [4, 12].map((n) => {
        const mesh = unitMesh(shape, n, 0);
        const boundary = [0, 1].map((x) => ({ name: `${x}`, nodes: side(mesh, 0, x), displacement: [x] }));
        const analysis = mesh.dimension === 2 ? 'plane-stress' : 'solid';
        const problem = {
          mesh,
          analysis,
          material: { ...material, nu: 0 },
          materialFields: { E: (x) => 1 + x },
          boundary,
        };
        return new Simulation(problem, frozen()).step(1).boundary[1].force[0] * Math.LN2 - 1;
      });
      expect(errors[0] / errors[1]).toBeGreaterThan(8);
      expect(Math.abs(errors[1])).toBeLessThan(1e-3);
    },
  );

  it('give the same digits by function, by cell and by region', () => {
    const mesh = unitMesh('grid', 8);
    const cells = Array.from({ length: mesh.cellCount }, (_, cell) => cell);
    const getModulus = (x, y) => (Math.hypot(x - 0.4, y - 0.5) < 0.3 ? 900 : material.E);
    const values = cells.map((cell) => getModulus(...getCellCentre(mesh, cell)));
    const boundary = [{ name: 'all', nodes: outline(mesh), displacement: [(x) => x, 0] }];
    const [first, ...others] = [
      { materialFields: { E: getModulus } },
      { materialFields: { E: values } },
      { regions: [{ cells: cells.filter((cell) => values[cell] === 900), material: { E: 900 } }] },
    ].map((overrides) =>
      new Simulation({ mesh, analysis: 'plane-strain', material, boundary, ...overrides }, frozen()).step(1),
    );
    for (const other of others) expect(other).toEqual(first);
  });

  it.each([
    [{ E: (x) => x - 0.5 }, /E must be positive, not -0.25 in the cell at \(0.25, 0.25\)/],
    [{ Gc: [1, 2] }, /2 values for a mesh of 4 cells/],
    [{ nu: () => NaN }, /nu must lie/],
  ])('reject case %#', (materialFields, message) => {
    const mesh = gridMesh({ from: [0, 0], to: [1, 1], cells: [2, 2] });
    expect(() =>
      createBody({ mesh, analysis: 'plane-strain', material, materialFields, boundary: [] }),
    ).toThrow(message);
  });
});
