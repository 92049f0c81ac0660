import { AggregationSolver } from '@eigenfracture/sparse';
import { describe, expect, it } from 'vitest';
import {
  createMesh,
  DofMap,
  interpolateField,
  LinearElasticSystem,
  linearTriangle,
  nodesOfCell,
  PointLocator,
  quadraticTriangle,
  Simulation,
  vec,
} from '../src/index.js';
import type { Element, Field, Mesh, Problem, Vector } from '../src/index.js';
import { analysisOf, frozen, material, nodesWhere, outline, SHAPES, side, unitMesh } from './specimens.js';

const { E, nu } = material;
const mu = E / (2 + 2 * nu);
const lambda = (2 * mu * nu) / (1 - 2 * nu);
const closeToAll = (values: readonly number[], digits: number) =>
  values.map((value) => expect.closeTo(value, digits));

function solveProblem(mesh: Mesh, element: Element | undefined, overrides: Partial<Problem>) {
  const dofMap = new DofMap(mesh, element && [element]);
  const problem = { mesh, analysis: analysisOf(mesh), material, boundary: [], ...overrides } as const;
  const solution = new LinearElasticSystem(problem, dofMap).solve(1)!;
  const locator = new PointLocator(dofMap, 1e-9);
  return {
    ...solution,
    getDisplacementAt: (point: Vector) =>
      interpolateField(dofMap, locator.locate(point)!, solution.displacement),
    getStressAt: (point: Vector) => solution.getStress(locator.locate(point)!),
  };
}

describe('the patch test', () => {
  it.each([
    ...SHAPES.map((shape) => [shape, 'linear', undefined] as const),
    ['triangles', 'quadratic', quadraticTriangle] as const,
  ])('reproduces a uniform strain on %s with %s elements', (shape, _, element) => {
    const mesh = unitMesh(shape, 3);
    const is3D = mesh.dimension === 3;
    const H: Vector[] = [[1, 5, is3D ? -2 : 0], [-3, 2, is3D ? 4 : 0], is3D ? [7, 1, -1] : vec.ZERO];
    const displacement = H.slice(0, mesh.dimension).map(
      (row): Field =>
        (x, y, z) =>
          vec.dot(row, [x, y, z]),
    );
    const solution = solveProblem(mesh, element, {
      boundary: [{ name: 'all', nodes: outline(mesh), displacement }],
    });
    const point: Vector = [0.4, 0.55, is3D ? 0.45 : 0];
    const trace = H[0][0] + H[1][1] + H[2][2];
    const normal = [0, 1, 2].map((i) => lambda * trace + 2 * mu * H[i][i]);
    const shear = [0, 1, 2].map((i) => mu * (H[i][(i + 1) % 3] + H[(i + 1) % 3][i]));
    expect(solution.getDisplacementAt(point)).toEqual(
      closeToAll(
        H.map((row) => vec.dot(row, point)),
        10,
      ),
    );
    expect(solution.getStressAt(point)).toEqual(closeToAll([...normal, ...shear], 8));
  });
});

it.each([
  ['linear', linearTriangle, 1],
  ['quadratic', quadraticTriangle, 2],
] as const)('%s triangles converge at order p + 1 in displacement and p in stress', (_, element, degree) => {
  // The manufactured solution u = (sin πx sin πy, 0), with the body force −div σ.
  const { sin, cos, PI } = Math;
  const bodyForce: Field[] = [
    (x, y) => (lambda + 3 * mu) * PI ** 2 * sin(PI * x) * sin(PI * y),
    (x, y) => -(lambda + mu) * PI ** 2 * cos(PI * x) * cos(PI * y),
  ];
  const sampleCount = 2000;
  const [coarse, fine] = [12, 24].map((n) => {
    const mesh = unitMesh('triangles', n, 0);
    const solution = solveProblem(mesh, element, {
      bodyForce,
      boundary: [{ name: 'all', nodes: outline(mesh), displacement: [0, 0] }],
    });
    const squaredErrors = [0, 0];
    for (let k = 1; k <= sampleCount; k++) {
      const [x, y] = [(k * Math.SQRT2) % 1, (k * Math.sqrt(3)) % 1];
      squaredErrors[0] +=
        vec.distance(solution.getDisplacementAt([x, y, 0]), [sin(PI * x) * sin(PI * y), 0, 0]) ** 2;
      squaredErrors[1] +=
        (solution.getStressAt([x, y, 0])[0] - (lambda + 2 * mu) * PI * cos(PI * x) * sin(PI * y)) ** 2;
    }
    return squaredErrors;
  });
  const rates = coarse.map((error, k) => Math.log2(error / fine[k]) / 2);
  expect(Math.abs(rates[0] - (degree + 1))).toBeLessThan(0.1);
  expect(Math.abs(rates[1] - degree)).toBeLessThan(0.1);
});

describe('quadratic triangles', () => {
  const mesh = unitMesh('triangles', 3);
  const base = { name: 'base', nodes: side(mesh, 1, 0), displacement: [0, 0] };
  const top = { name: 'top', nodes: side(mesh, 1, 1) };

  it('reproduce pure bending exactly, which requires consistent edge loads', () => {
    const boundary = [0, 1].map((x) => ({
      name: `${x}`,
      nodes: side(mesh, 0, x),
      traction: [(_: number, y: number) => (2 * x - 1) * (y - 0.5), 0],
    }));
    const solution = solveProblem(mesh, quadraticTriangle, {
      analysis: 'plane-stress',
      thickness: 2,
      boundary,
    });
    expect(solution.elastic * E).toBeCloseTo(2 / 24, 12);
    expect(solution.potential).toBeCloseTo(-solution.elastic, 14);
    expect(solution.getStressAt([0.02, 0.9, 0])).toEqual(closeToAll([0.4, 0, 0, 0, 0, 0], 10));
  });

  it.each([{ force: [0, -6] }, { pressure: 6 }])('distribute %j over an edge as 1/6, 2/3 and 1/6', (load) => {
    const square = unitMesh('triangles', 1);
    // With every node fixed, a support's reaction is minus the nodal force.
    const boundary = [
      { name: 'corner', nodes: [2], displacement: [0, 0] },
      { name: 'load', nodes: [2, 3], ...load },
      { name: 'other corner', nodes: [3], displacement: [0, 0] },
      { name: 'rest', nodes: [0, 1, 2, 3], displacement: [0, 0] },
      { name: 'diagonal', nodes: [0, 3], displacement: [0, 0] },
    ];
    const forces = solveProblem(square, quadraticTriangle, { boundary }).boundary.map(
      ({ force }) => force[1],
    );
    expect(forces).toEqual(closeToAll([1, -6, 1, 4, 0], 12));
  });

  it('expand without stress under a linear temperature field', () => {
    const solution = solveProblem(mesh, quadraticTriangle, {
      material: { ...material, expansion: 1e-3 },
      temperature: (_, y) => 10 * y,
    });
    // In plane strain, only σ_zz = −E α ΔT remains.
    expect(solution.getStressAt([0.3, 0.8, 0])).toEqual(closeToAll([0, 0, -E * 8e-3, 0, 0, 0], 10));
    expect(solution.elastic).toBeCloseTo((E * 1e-4) / 6, 12);
  });

  it("converge to Lamé's thick cylinder at fourth order in the bore's displacement", () => {
    const errors = [8, 16].map((n) => {
      const square = unitMesh('triangles', n, 0);
      const cells = Array.from({ length: square.cellCount }, (_, cell) => [...nodesOfCell(square, cell)]);
      const tube = createMesh({
        dimension: 2,
        coordinates: square.coordinates.map((x, i) => (i % 2 ? x : x + 1)),
        cells,
      });
      const boundary = [{ name: 'bore', nodes: side(tube, 0, 1), pressure: 3 }];
      const { normal } = solveProblem(tube, quadraticTriangle, { analysis: 'axisymmetric', boundary })
        .boundary[0];
      expect(normal!.force).toBeCloseTo(6 * Math.PI, 10);
      return Math.abs(normal!.displacement / ((3 * (5 / 3 + nu)) / E) - 1);
    });
    expect(errors[1]).toBeLessThan(2e-5);
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(3.7);
  });

  it('give an axisymmetric bar a uniform stress, also on its axis', () => {
    const boundary = [
      { ...base, displacement: [undefined, 0] },
      { ...top, force: [0, Math.PI] },
    ];
    const solution = solveProblem(mesh, quadraticTriangle, { analysis: 'axisymmetric', boundary });
    for (const x of [0, 0.6])
      expect(solution.getStressAt([x, 0.5, 0])).toEqual(closeToAll([0, 1, 0, 0, 0, 0], 9));
  });

  it('bend a beam exactly under the moment of a rigid platen', () => {
    const boundary = [base, { ...top, rigid: true, moment: [2] }];
    const [, platen] = solveProblem(mesh, quadraticTriangle, {
      material: { ...material, nu: 0 },
      boundary,
    }).boundary;
    const curvature = 2 / (E / 12);
    expect([(platen.rotation![0] * Math.PI) / 180, ...platen.displacement, ...platen.moment!]).toEqual(
      closeToAll([curvature, -curvature / 2, 0, 2], 9),
    );
  });

  it('move all the nodes of a rigid pin, and transmit its force', () => {
    const grid = unitMesh('triangles', 6, 0);
    const nodes = nodesWhere(grid, ([x, y]) => Math.abs(x - 0.5) < 0.2 && Math.abs(y - 0.5) < 0.2);
    const boundary = [
      { ...base, nodes: side(grid, 1, 0) },
      { name: 'pin', nodes, rigid: true, force: [1, 2] },
    ];
    const solution = solveProblem(grid, quadraticTriangle, { boundary });
    const [support, pin] = solution.boundary;
    expect([...support.force, ...pin.force, ...pin.moment!]).toEqual(closeToAll([-1, -2, 1, 2, 0], 8));
    expect(solution.getStressAt([0.45, 0.57, 0])).toEqual(closeToAll([0, 0, 0, 0, 0, 0], 9));
    expect(pin.displacement[0] + 2 * pin.displacement[1]).toBeCloseTo(2 * solution.elastic, 10);
  });

  it('have no solution under an unbalanced load, with any solver', () => {
    const dofMap = new DofMap(mesh, [quadraticTriangle]);
    const solveWith = (traction: number[]) => {
      const boundary = [
        { ...base, displacement: [undefined, 0] },
        { ...top, traction },
      ];
      const options = {
        createSolver: (connectivity: DofMap, components: number) =>
          new AggregationSolver(connectivity, components),
      };
      return new LinearElasticSystem(
        { mesh, analysis: 'plane-stress', material, boundary },
        dofMap,
        options,
      ).solve(1);
    };
    expect(solveWith([0, 2])!.boundary[1].displacement).toEqual(closeToAll([0, 2 / E], 8));
    expect(solveWith([1e-3, 2])).toBeUndefined();
  });
});

describe('a LinearElasticSystem', () => {
  const mesh = unitMesh('mixed', 4);
  const problem: Problem = {
    mesh,
    analysis: 'plane-strain',
    material: { ...material, expansion: 1e-3 },
    temperature: (x) => x * x,
    bodyForce: [0, -1],
    boundary: [{ name: 'base', nodes: side(mesh, 1, 0), displacement: [0, 0] }],
  };

  it('agrees with a Simulation for linear elements', () => {
    const expected = new Simulation(problem, frozen()).step(1);
    const { elastic, potential } = new LinearElasticSystem(problem).solve(1)!;
    expect([elastic, potential]).toEqual(closeToAll([expected.elastic, expected.potential], 10));
  });

  it('rejects declared cracks, and the DofMap of another mesh', () => {
    expect(
      () =>
        new LinearElasticSystem({
          ...problem,
          cracks: [
            {
              points: [
                [0, 0.5],
                [0.5, 0.5],
              ],
            },
          ],
        }),
    ).toThrow('problem.cracks');
    expect(() => new LinearElasticSystem(problem, new DofMap(unitMesh('mixed', 2)))).toThrow('dofMap.mesh');
  });
});
