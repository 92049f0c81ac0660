import { describe, expect, it } from 'vitest';
import { gridMesh, isotropicLaw, getNodeCoordinates, Simulation } from '../src/index.js';
import type { Analysis, Field, Problem } from '../src/index.js';
import {
  analysisOf,
  closing,
  frozen,
  material,
  nodesWhere,
  outline,
  PLANE_SHAPES,
  seeded,
} from './specimens.js';
import { SHAPES, side, unitMesh } from './specimens.js';

const { E, nu } = material;
const mu = E / (2 * (1 + nu));
const lambda = (E * nu) / ((1 + nu) * (1 - 2 * nu));

describe.each(SHAPES)('on %s', (shape) => {
  const mesh = unitMesh(shape, 4);
  const { dimension } = mesh;
  const axes = [0, 1, 2].slice(0, dimension);
  const analyses: Analysis[] = dimension === 2 ? ['plane-strain', 'plane-stress'] : ['solid'];

  it.each(analyses)('passes the displacement patch test in %s', (analysis) => {
    const gradient = axes.map((i) => axes.map((j) => 0.01 * (1 + i - 2.5 * j + i * j)));
    const displacement = gradient.map(
      (row): Field =>
        (x, y, z) =>
          row[0] * x + row[1] * y + (row[2] ?? 0) * z,
    );
    const boundary = [{ name: 'all', nodes: outline(mesh), displacement }];
    const simulation = new Simulation({ mesh, analysis, material, boundary }, frozen());
    simulation.step(1);

    const strain = (i: number, j: number) => ((gradient[i]?.[j] ?? 0) + (gradient[j]?.[i] ?? 0)) / 2;
    const zz = analysis === 'plane-stress' ? (-nu / (1 - nu)) * (strain(0, 0) + strain(1, 1)) : strain(2, 2);
    const normal = [strain(0, 0), strain(1, 1), zz];
    const exact = [
      ...normal.map((value) => lambda * (normal[0] + normal[1] + zz) + 2 * mu * value),
      ...[strain(0, 1), strain(1, 2), strain(0, 2)].map((value) => 2 * mu * value),
    ];
    simulation.fields().stress.forEach((value, i) => expect(value).toBeCloseTo(exact[i % 6], 6));
  });

  it('passes the traction patch test with no support at all', () => {
    const boundary = [{ name: 'all', nodes: outline(mesh), pressure: 2 }];
    const simulation = new Simulation({ mesh, analysis: analysisOf(mesh), material, boundary }, frozen());
    const { elastic, potential, work } = simulation.step(1);
    const exact = 2 / (lambda + (2 * mu) / dimension);
    for (const value of [elastic, -potential, work]) expect(value / exact).toBeCloseTo(1, 8);
    const { displacement } = simulation.fields();
    expect(displacement.filter((_, i) => i % dimension === 0).reduce((a, b) => a + b)).toBeCloseTo(0, 12);
  });

  it('spreads a total force, and balances it and the weight with the reaction', () => {
    const boundary = [
      { name: 'base', nodes: side(mesh, 1, 0), displacement: axes.map(() => 0) },
      { name: 'again', nodes: side(mesh, 1, 0), displacement: [0] },
      { name: 'top', nodes: side(mesh, 1, 1), force: axes.map((i) => 1 + i) },
    ];
    const thickness = dimension === 2 ? 3 : undefined;
    const bodyForce = axes.map(
      (i): Field =>
        (x) =>
          i === 1 ? -8 * x : 0,
    );
    const problem = { mesh, analysis: analysisOf(mesh), thickness, material, boundary, bodyForce } as const;
    const [base, again, top] = new Simulation(problem, frozen()).step(1).boundary;
    for (const i of axes) {
      expect(top.force[i]).toBeCloseTo(1 + i, 10);
      expect(base.force[i]).toBeCloseTo(-(1 + i) + (i === 1 ? 4 * (thickness ?? 1) : 0), 6);
      expect(again.force[i]).toBe(0);
    }
  });

  describe.each(analyses)('in %s, with uneven integrity', (analysis) => {
    const pulled = (...moves: number[]): Problem => ({
      mesh,
      analysis,
      material,
      thickness: dimension === 2 ? 0.5 : 1,
      regions: [{ cells: [0, 1, 5], material: { E: 900, nu: 0.1 } }],
      boundary: [
        { name: 'base', nodes: side(mesh, 1, 0), displacement: axes.map(() => 0) },
        { name: 'grip', nodes: side(mesh, 1, 1), displacement: moves.slice(0, dimension) },
      ],
    });
    const integrity = (i: number) => 0.05 + 0.9 * Math.abs(Math.sin(i * i));
    const cases = [{}, { order: 3 }, { order: 2, crackedLaw: closing }, { crackedLaw: closing }] as const;

    it.each(cases)('forces are the derivatives of the energy: %o', (options) => {
      const solve = (moves: number[]) =>
        new Simulation(pulled(...moves), frozen({ ...options, integrity })).step(1);
      const moves = [0.03, 0.01, -0.02];
      const { force } = solve(moves).boundary[1];
      for (const i of axes) {
        const [less, more] = [-1e-6, 1e-6].map((change) => solve(moves.with(i, moves[i] + change)).elastic);
        expect((more - less) / 2e-6 / force[i]).toBeCloseTo(1, 4);
      }
    });

    it.each(cases)('the driving energy is the derivative by the integrity: %o', (options) => {
      let driving = 0;
      const problem = pulled(0.03, 0.01, -0.02);
      // The sum over the places of g times that derivative is the derivative along a uniform scaling of g.
      const solve = (factor: number) =>
        new Simulation(problem, frozen({ ...options, integrity: (i) => factor * integrity(i) })).step(1)
          .elastic;
      const model = frozen({
        ...options,
        integrity,
        inspect(equilibrium, g) {
          const density = new Float64Array(g.length);
          equilibrium.drivingEnergy(density);
          driving = g.reduce((sum, value, i) => sum + value * density[i] * volumes[i], 0);
        },
      });
      let volumes: number[] = [];
      new Simulation(problem, {
        ...model,
        start(body) {
          const space =
            'order' in options &&
            (body.quadrature(options.order) as unknown as { weights: Float64Array; size: number });
          volumes = space
            ? Array.from({ length: space.size }, (_, i) => space.weights[i % space.weights.length])
            : Array.from(body.measures, (measure) => measure * body.thickness);
          return model.start(body);
        },
      }).step(1);
      expect((solve(1 + 1e-5) - solve(1 - 1e-5)) / 2e-5 / driving).toBeCloseTo(1, 4);
    });
  });
});

describe.each(PLANE_SHAPES)('a manufactured solution on %s', (shape) => {
  it('converges as h² in displacement and in energy', () => {
    const { sin, cos, PI } = Math;
    // u = (sin πx sin πy, 0)
    const bodyForce: Field[] = [
      (x, y) => (lambda + 3 * mu) * PI ** 2 * sin(PI * x) * sin(PI * y),
      (x, y) => -(lambda + mu) * PI ** 2 * cos(PI * x) * cos(PI * y),
    ];
    const [coarse, fine] = [16, 32].map((n) => {
      const mesh = unitMesh(shape, n);
      const boundary = [{ name: 'all', nodes: outline(mesh), displacement: [0, 0] }];
      const simulation = new Simulation(
        { mesh, analysis: 'plane-strain', material, boundary, bodyForce },
        frozen(),
      );
      const energy = simulation.step(1).potential + ((lambda + 3 * mu) * PI ** 2) / 8;
      const u = simulation.fields().displacement;
      let squares = 0;
      for (let node = 0; node < mesh.nodeCount; node++) {
        const [x, y] = getNodeCoordinates(mesh, node);
        squares += (u[2 * node] - sin(PI * x) * sin(PI * y)) ** 2 + u[2 * node + 1] ** 2;
      }
      return [energy, Math.sqrt(squares) / n];
    });
    expect(fine[0]).toBeGreaterThan(0);
    for (const k of [0, 1]) expect(Math.abs(Math.log2(coarse[k] / fine[k]) - 2)).toBeLessThan(0.2);
  });
});

describe('the two linear solvers', () => {
  const mesh = gridMesh({ from: [0, 0], to: [3, 1], cells: [37, 18] });
  const problem: Problem = {
    mesh,
    analysis: 'plane-stress',
    material,
    regions: [{ cells: Array.from({ length: 100 }, (_, i) => 3 * i), material: { E: 1000, nu: -0.2 } }],
    cracks: [
      {
        points: [
          [1, 0],
          [1.4, 0.6],
        ],
      },
    ],
    boundary: [
      { name: 'wall', nodes: side(mesh, 0, 0), displacement: [0, 0] },
      { name: 'end', nodes: nodesWhere(mesh, ([x]) => x === 3), traction: [1, (_x, y) => y] },
    ],
  };

  it('agree', () => {
    const [multigrid, direct] = (['automatic', 'direct'] as const).map((solver) =>
      new Simulation(problem, frozen(), { solver }).step(1),
    );
    expect(multigrid.elastic / direct.elastic).toBeCloseTo(1, 8);
    expect(multigrid.boundary[1].displacement[1] / direct.boundary[1].displacement[1]).toBeCloseTo(1, 7);
  });
});

describe('isotropicLaw', () => {
  const smooth = isotropicLaw((principal, _lambda, _mu, stress, tangent) => {
    const trace = principal[0] + principal[1] + principal[2];
    return principal.reduce(
      (energy, strain, k) => {
        stress[k] = Math.exp(strain) + trace ** 3;
        for (let l = 0; l < 3; l++) tangent[3 * k + l] = 3 * trace ** 2 + (k === l ? Math.exp(strain) : 0);
        return energy + Math.exp(strain);
      },
      trace ** 4 / 4,
    );
  });
  const random = seeded(5);
  const strains = [
    ...Array.from({ length: 20 }, (_, k) =>
      Array.from({ length: 6 }, (_, i) => (k % 2 && i > 3 ? 0 : random() - 0.5)),
    ),
    [0, 0, 0, 0, 0, 0],
    [0.2, 0.2, 0.2, 0, 0, 0],
    [0.2, 0.2, -0.1, 0, 0, 0],
    [0.3, 0.3, 0.3, 0.4, 0.4, 0.4],
  ];

  it.each(strains)('has consistent derivatives at %f %f %f %f %f %f', (...strain) => {
    const at = (values: number[]) => {
      const [stress, tangent] = [new Float64Array(6), new Float64Array(36).fill(NaN)];
      return { energy: smooth(Float64Array.from(values), 1, 1, stress, tangent), stress, tangent };
    };
    const { stress, tangent } = at(strain);
    for (let i = 0; i < 6; i++) {
      const [less, more] = [-1e-5, 1e-5].map((change) => at(strain.with(i, strain[i] + change)));
      expect((more.energy - less.energy) / 2e-5).toBeCloseTo(stress[i], 7);
      for (let j = 0; j < 6; j++)
        expect((more.stress[j] - less.stress[j]) / 2e-5).toBeCloseTo(tangent[6 * i + j], 7);
    }
  });
});
