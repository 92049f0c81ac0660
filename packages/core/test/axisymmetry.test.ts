import { describe, expect, it } from 'vitest';
import { createBody, createMesh, gridMesh, nodesOfCell, Simulation } from '../src/index.js';
import { closing, frozen, material, nodesWhere, PLANE_SHAPES, side, unitMesh } from './specimens.js';

const { E, nu } = material;
const analysis = 'axisymmetric';

/** The section 1 ≤ x ≤ 2 of a tube. */
function createTubeMesh(shape, n) {
  if (shape === 'grid') return gridMesh({ from: [1, 0], to: [2, 1], cells: [n, n] });
  const mesh = unitMesh(shape, n);
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => [...nodesOfCell(mesh, cell)]);
  return createMesh({
    dimension: 2,
    coordinates: mesh.coordinates.map((x, i) => (i % 2 ? x : x + 1)),
    cells,
  });
}

describe.each(PLANE_SHAPES)('an axisymmetric body of %s', (shape) => {
  it("converges to Lamé's thick cylinder at second order", () => {
    const errors = [8, 32].map((n) => {
      const mesh = createTubeMesh(shape, n);
      const boundary = [{ name: 'bore', nodes: side(mesh, 0, 1), pressure: 3 }];
      const { normal } = new Simulation({ mesh, analysis, material, boundary }, frozen()).step(1).boundary[0];
      expect(normal.force).toBeCloseTo(3 * 2 * Math.PI, 10);
      // With open ends, u(a) = p a ((b² + a²) / (b² − a²) + ν) / E.
      return Math.abs(normal.displacement / ((3 * (5 / 3 + nu)) / E) - 1);
    });
    expect(errors[1]).toBeLessThan(3e-4);
    expect(Math.log2(errors[0] / errors[1]) / 2).toBeGreaterThan(1.85);
  });

  it.each([undefined, closing])(
    'is a bar of area π under an end force, with u_x = 0 on its axis',
    (crackedLaw) => {
      const mesh = unitMesh(shape, 4);
      const boundary = [
        { name: 'base', nodes: side(mesh, 1, 0), displacement: [undefined, 0] },
        { name: 'end', nodes: side(mesh, 1, 1), force: [0, 5] },
        { name: 'side', nodes: side(mesh, 0, 1) },
      ];
      const result = new Simulation({ mesh, analysis, material, boundary }, frozen({ crackedLaw })).step(1);
      const strain = 5 / (Math.PI * E);
      expect(result.boundary.map(({ name }) => name)).toEqual(['base', 'end', 'side']);
      expect(result.boundary[0].force[1]).toBeCloseTo(-5, 8);
      expect(result.boundary[1].displacement[1]).toBeCloseTo(strain, 10);
      expect(result.boundary[2].displacement[0]).toBeCloseTo(-nu * strain, 10);
      expect(result.elastic).toBeCloseTo((5 * strain) / 2, 10);
    },
  );

  it('integrates the body force over the ring, with a rigid punch', () => {
    const mesh = unitMesh(shape, 4);
    const boundary = [
      { name: 'base', nodes: side(mesh, 1, 0), displacement: [undefined, 0] },
      {
        name: 'punch',
        nodes: nodesWhere(mesh, ([x, y]) => y === 1 && x <= 0.5),
        rigid: true,
        force: [0, -1],
      },
    ];
    const problem = { mesh, analysis, material, boundary, bodyForce: [0, -2] };
    const [base, punch] = new Simulation(problem, frozen()).step(1).boundary;
    expect(base.force[1]).toBeCloseTo(1 + 2 * Math.PI, 8);
    expect(Math.hypot(punch.displacement[0], punch.rotation[0])).toBeLessThan(1e-12);
    expect(createBody(problem).volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(Math.PI, 12);
  });

  it('has fields that solve v − (x v′)′ / x = 0 as the Bessel function I₀ does', () => {
    const errors = [6, 24].map((n) => {
      const mesh = unitMesh(shape, n);
      const body = createBody({ mesh, analysis, material, boundary: [] });
      const quadrature = body.quadrature(2);
      const createFilledArray = (length, value) => new Float64Array(length).fill(value);
      const bounds = {
        lower: createFilledArray(mesh.nodeCount, -Infinity),
        upper: createFilledArray(mesh.nodeCount, Infinity),
      };
      for (const node of side(mesh, 0, 1)) bounds.lower[node] = bounds.upper[node] = 1;
      const [v, ones] = [createFilledArray(mesh.nodeCount, 1), createFilledArray(mesh.cellCount, 1)];
      body
        .fieldSolver(quadrature, ones, createFilledArray(mesh.cellCount, 0))
        .minimise(v, createFilledArray(quadrature.size, 1), bounds);
      // ∫ v dV = 2π I₁(1) / I₀(1)
      return Math.abs(
        quadrature.integrate(v, ones).linear / ((2 * Math.PI * 0.565159103992) / 1.266065877752) - 1,
      );
    });
    expect(errors[1]).toBeLessThan(1e-4);
    expect(errors[0] / errors[1]).toBeGreaterThan(12);
  });
});

it.each([
  [{ mesh: gridMesh({ from: [-1, 0], to: [1, 1], cells: [2, 2] }) }, /reaches x = -1/],
  [{ thickness: 2 }, /no thickness/],
  [{ boundary: [{ name: 'a', nodes: [0], displacement: [1] }] }, /"the axis" sets 0/],
  [{ boundary: [{ name: 'a', nodes: [7, 8], rigid: true, rotation: [1] }] }, /cannot rotate/],
  [{ boundary: [{ name: 'a', nodes: [7, 8], rigid: true, force: [1, 0] }] }, /radial force/],
  [{ bodyForce: [0, 1] }, /free to move along y/],
])('axisymmetry rejects case %#', (overrides, message) => {
  const problem = { mesh: unitMesh('grid', 2), analysis, material, boundary: [], ...overrides };
  expect(() => new Simulation(problem, frozen()).step(1)).toThrow(message);
});
