import { describe, expect, it } from 'vitest';
import { orthotropic, Simulation } from '../src/index.js';
import { closing, frozen, outline, SHAPES, side, unitMesh } from './specimens.js';

const [E, nu, alpha] = [200, 0.3, 1e-3];
const material = { E, nu, Gc: 1, expansion: alpha };
const cases = SHAPES.flatMap((shape, index) =>
  (index < 4 ? ['plane-stress', 'plane-strain', 'axisymmetric'] : ['solid']).map((analysis) => [
    shape,
    analysis,
  ]),
);
const getMaxMagnitude = (values) => Math.max(...Array.from(values, Math.abs));
const getVaryingIntegrity = (index) => 0.1 + 0.9 * Math.sin(index * index) ** 2;

describe.each(cases)('a temperature on %s in %s', (shape, analysis) => {
  const mesh = unitMesh(shape, 3);
  const temperature = (x, y, z, t) => 10 * t;
  const volume = analysis === 'axisymmetric' ? Math.PI : 1;

  it.each([undefined, closing])('stretches a free body, and drives no crack', (crackedLaw) => {
    let drivingEnergy;
    const inspect = (equilibrium, integrity) =>
      equilibrium.drivingEnergy((drivingEnergy = integrity.slice()));
    const gauges = [{ name: 'side', points: [0.1, 0.8].map((x) => Array(mesh.dimension).fill(x)) }];
    const problem = { mesh, analysis, material, temperature, boundary: [], gauges };
    const simulation = new Simulation(
      problem,
      frozen({ integrity: getVaryingIntegrity, order: 2, crackedLaw, inspect }),
    );
    for (const t of [1, -2]) {
      const { status, gauges: readings } = simulation.step(t);
      const strain = 10 * t * alpha * (analysis === 'plane-strain' ? 1 + nu : 1);
      expect(status).toBe('converged');
      expect(readings[0].opening / (0.7 * Math.sqrt(mesh.dimension))).toBeCloseTo(strain, 9);
      const stressZZ = analysis === 'plane-strain' ? -E * alpha * 10 * t : 0;
      expect(
        getMaxMagnitude(simulation.fields().stress.map((value, i) => value - (i % 6 === 2 ? stressZZ : 0))),
      ).toBeLessThan(1e-6);
      expect(getMaxMagnitude(drivingEnergy)).toBeLessThan(1e-14);
    }
  });

  it('gives a clamped body the exact stress and energy, and does that work on it', () => {
    const boundary = [{ name: 'all', nodes: outline(mesh), displacement: Array(mesh.dimension).fill(0) }];
    const simulation = new Simulation({ mesh, analysis, material, temperature, boundary }, frozen());
    simulation.step(0.3);
    const { elastic, work } = simulation.step(1);
    const directions = analysis === 'plane-stress' ? 2 : 3;
    const stress = (-E * alpha * 10) / (1 - (directions - 1) * nu);
    simulation
      .fields()
      .stress.forEach((value, i) => expect(value).toBeCloseTo(i % 6 < directions ? stress : 0, 7));
    expect(elastic).toBeCloseTo((-volume * directions * stress * alpha * 10) / 2, 9);
    expect(work).toBeCloseTo(elastic, 9);
  });
});

describe('a temperature', () => {
  it.each([undefined, closing])(
    'acts on a cracked plate between rollers as the opposite strain does',
    (crackedLaw) => {
      const mesh = unitMesh('mixed', 8);
      const cracks = [
        {
          points: [
            [0, 0.43],
            [0.5, 0.55],
          ],
        },
      ];
      const solveStep = (uy, temperature) => {
        const boundary = [0, 1].map((y) => ({
          name: `${y}`,
          nodes: side(mesh, 1, y),
          displacement: [undefined, y * uy],
        }));
        const problem = { mesh, analysis: 'plane-stress', material, cracks, boundary, temperature };
        const { boundary: ends, elastic } = new Simulation(problem, frozen({ crackedLaw })).step(1);
        return [ends[1].force[1], elastic];
      };
      for (const temperatureChange of [-10, 10]) {
        const expected = solveStep(-alpha * temperatureChange, undefined);
        solveStep(0, temperatureChange).forEach((value, i) => expect(value / expected[i]).toBeCloseTo(1, 6));
      }
    },
  );

  it('bends a free plate to the exact curvature at second order, when it is linear', () => {
    const errors = [12, 24].map((n) => {
      const mesh = unitMesh('grid', n);
      const gauges = [
        {
          name: 'fibre',
          points: [
            [0.25, 0.75],
            [0.75, 0.75],
          ],
        },
      ];
      const problem = {
        mesh,
        analysis: 'plane-stress',
        material,
        boundary: [],
        gauges,
        temperature: (x, y) => y,
      };
      return new Simulation(problem, frozen()).step(1).gauges[0].opening / (0.5 * 0.75 * alpha) - 1;
    });
    expect(Math.abs(errors[1])).toBeLessThan(0.005);
    expect(errors[0] / errors[1]).toBeGreaterThan(3.7);
  });

  it('stretches an orthotropic sheet along its own axes', () => {
    const mesh = unitMesh('mixed', 3);
    const constants = { E1: 140, E2: 10, G12: 5, nu12: 0.3, angle: 30, expansion1: -alpha / 10 };
    const [c, s] = [Math.cos(Math.PI / 6) / 2, 0.25];
    const gauges = [
      {
        name: '1',
        points: [
          [0.3, 0.3],
          [0.3 + c, 0.3 + s],
        ],
      },
      {
        name: '2',
        points: [
          [0.3, 0.3],
          [0.3 - s, 0.3 + c],
        ],
      },
    ];
    const problem = {
      mesh,
      analysis: 'plane-stress',
      material: { ...material, ...orthotropic(constants) },
      boundary: [],
      gauges,
      temperature: 2,
    };
    const result = new Simulation(problem, frozen()).step(1);
    expect(result.elastic).toBeLessThan(1e-18);
    expect(result.gauges[0].opening).toBeCloseTo(-alpha / 10, 10);
    expect(result.gauges[1].opening).toBeCloseTo(alpha, 10);
  });

  it('causes a warning if no material expands', () => {
    const warnings = [];
    const problem = {
      mesh: unitMesh('grid', 2),
      analysis: 'plane-stress',
      material: { E, nu, Gc: 1 },
      boundary: [],
      temperature: 1,
    };
    new Simulation(problem, frozen(), { warn: (message) => warnings.push(message) });
    expect(warnings.join()).toMatch(/no material expands/);
  });
});
