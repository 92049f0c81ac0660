import { describe, expect, it } from 'vitest';
import { Assembly } from '../src/fem/elasticity/assembly.js';
import { PlaneResponse } from '../src/fem/elasticity/plane-response.js';
import { GeneralResponse } from '../src/fem/elasticity/response.js';
import {
  BaseLinearSolver,
  createMesh,
  gridMesh,
  isotropicLaw,
  nodesOfCell,
  Simulation,
} from '../src/index.js';
import { DiscretizedBody } from '../src/fem/discretized-body.js';
import { analysisOf, material, side, unitMesh } from './specimens.js';

const grid = gridMesh({ from: [0, 0], to: [2, 1], cells: [4, 3] });
const wavy = (length: number, shift = 0) =>
  Float64Array.from({ length }, (_, i) => 1.2 + Math.sin(i * i + shift));
function meshOf(isCut: (cell: number) => boolean) {
  const cells = Array.from({ length: grid.cellCount }, (_, cell) => {
    const [a, b, c, d] = nodesOfCell(grid, cell);
    return isCut(cell)
      ? [
          [a, b, c],
          [a, c, d],
        ]
      : [[a, b, c, d]];
  });
  return createMesh({
    dimension: 2,
    coordinates: grid.coordinates.map((x, i) => x + 0.05 * Math.sin(i * i)),
    cells: cells.flat(),
  });
}
const specimenOf = (mesh, analysis = 'plane-strain') =>
  new DiscretizedBody(
    {
      mesh,
      analysis,
      thickness: mesh.dimension === 2 ? 0.3 : 1,
      material: { E: 2, nu: 0.3, Gc: 1, expansion: 0.4 },
      regions: [{ cells: [1, 5], material: { E: 5, nu: 0.1 } }],
      boundary: [],
    },
    () => undefined,
  );
const expectSame = (actual, expected) =>
  expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, 10));

/** Stores the lower triangle of each cell's matrix. */
class RecordingSolver extends BaseLinearSolver {
  readonly cells: number[][] = [];
  setCell(cell: number, matrix: Float64Array) {
    const size = this.components * (this.mesh.cellStart[cell + 1] - this.mesh.cellStart[cell]);
    this.cells[cell] = [...matrix].filter((_, k) => k < size * size && k % size <= k / size);
  }
}

describe('the loops that are written out agree with the general ones', () => {
  it.each([
    ['a grid', grid],
    ['mixed cells', meshOf((cell) => cell % 3 === 0)],
    ['triangles', meshOf(() => true)],
  ])('for stress and driving energy on %s', (_, mesh) => {
    for (const analysis of ['plane-strain', 'plane-stress']) {
      const specimen = specimenOf(mesh, analysis);
      for (const quadrature of [undefined, specimen.quadrature(3)]) {
        const assembly = new Assembly(specimen, { quadrature });
        assembly.temperatures = quadrature && wavy(mesh.cellCount, 2);
        const [u, integrity] = [wavy(2 * mesh.nodeCount), wavy(quadrature?.size ?? mesh.cellCount, 1)];
        for (const [name, length] of Object.entries({
          stress: 6 * mesh.cellCount,
          drivingEnergy: integrity.length,
        })) {
          const [quick, general] = [new Float64Array(length), new Float64Array(length)];
          assembly.evaluateFields(u, integrity, { [name]: quick });
          assembly.evaluate(u, integrity, { [name]: general });
          expectSame(quick, general);
        }
      }
    }
  });

  it.each([
    ['a grid', grid, [0, 0, 1], false],
    ['mixed cells', meshOf((cell) => cell % 3 === 0), [0, 0, 1], false],
    ['triangles', meshOf(() => true), [0, 0, 1], false],
    ['mixed cells, if it is compressive', meshOf((cell) => cell % 3 === 0), [1.2, 0.3, 0.8], true],
    ['triangles, if it bears pressure alone', meshOf(() => true), [1, 0.7, 0], true],
  ])('for a cracked law on %s', (_, mesh, [a, b, c], tells) => {
    const law = isotropicLaw((principal, lambda, mu, stress, tangent) => {
      const trace = principal[0] + principal[1] + principal[2];
      const bulk = trace < 0 ? a * lambda + b * mu : 0;
      tangent.fill(bulk);
      for (let k = 0; k < 3; k++) {
        const own = principal[k] < 0 ? 2 * c * mu : 0;
        stress[k] = bulk * trace + own * principal[k];
        tangent[4 * k] += own;
      }
      return stress.reduce((sum, value, k) => sum + (value * principal[k]) / 2, 0);
    });
    const crackedLaw = Object.assign(law, tells && { compressive: [a, b, c] });
    for (const analysis of ['plane-strain', 'plane-stress']) {
      const specimen = specimenOf(mesh, analysis);
      for (const quadrature of [undefined, specimen.quadrature(3)]) {
        const assembly = new Assembly(specimen, { quadrature, crackedLaw });
        assembly.temperatures = quadrature && wavy(mesh.cellCount, 2);
        const integrity = wavy(quadrature?.size ?? mesh.cellCount, 1).map((value, i) =>
          i < 9 || i % 4 === 0 ? 1 : value / 2.2,
        );
        const [quick, general] = [PlaneResponse, GeneralResponse].map((Response) => {
          const solver = new RecordingSolver(mesh, 2);
          const response = new Response(assembly, solver);
          const [force, driving] = [new Float64Array(2 * mesh.nodeCount), integrity.slice()];
          response.setIntegrity(integrity);
          response.setDisplacement(wavy(force.length));
          const energy = response.computeForces(force);
          response.computeDrivingEnergy(driving);
          response.assembleTangent(0);
          return [energy, ...force, ...driving, ...solver.cells.flat().map((x) => x / 100)];
        });
        expect(quick).toHaveLength(general.length);
        expectSame(quick, general);
      }
    }
  });

  it.each([grid, unitMesh('hexahedra', 2), unitMesh('tetrahedra', 2)])(
    'for stiffness and thermal forces on mesh %#',
    (mesh) => {
      const assembly = new Assembly(specimenOf(mesh, analysisOf(mesh)), {});
      assembly.temperatures = wavy(mesh.cellCount, 2);
      const integrity = wavy(mesh.cellCount, 1);
      const [u, force] = [0, 1].map(() => new Float64Array(mesh.dimension * mesh.nodeCount));
      const matrices = [];
      assembly.evaluate(u, integrity, {
        force,
        tangent: { setCell: (_, matrix) => matrices.push(matrix.slice()) },
      });
      assembly.addThermalForces(integrity, force);
      expectSame(force, u);
      matrices.forEach((matrix, cell) => {
        const size = mesh.dimension * nodesOfCell(mesh, cell).length;
        const quick = assembly.computeCellStiffness(cell, integrity);
        const errors = matrix.map((value, k) =>
          k < size * size && k % size <= k / size ? Math.abs(value - quick[k]) : 0,
        );
        expect(Math.max(...errors)).toBeLessThan(1e-8);
      });
    },
  );

  it.each(['hexahedra', 'tetrahedra'])('for the driving energy at the points of %s', (kind) => {
    const mesh = unitMesh(kind, 2);
    const specimen = specimenOf(mesh, 'solid');
    const quadrature = specimen.quadrature(3);
    const assembly = new Assembly(specimen, { quadrature });
    const [u, integrity] = [wavy(3 * mesh.nodeCount), wavy(quadrature.size, 1)];
    const [quick, general] = [integrity.slice(), integrity.slice()];
    assembly.evaluateFields(u, integrity, { drivingEnergy: quick });
    assembly.evaluate(u, integrity, { drivingEnergy: general });
    expectSame(quick, general);
  });

  it('for a nodal field on triangles', () => {
    const mesh = meshOf(() => true);
    const { triangles, scalarForms, size } = specimenOf(mesh).quadrature(3);
    const [v, k, r] = [wavy(mesh.nodeCount), wavy(mesh.cellCount, 1), wavy(size, 2)];
    expectSame(Object.values(triangles.integrate(v, k)), Object.values(scalarForms.integrate(v, k)));
    const [packed, matrix] = [triangles.computeMatrices(r, k), new Float64Array(9)];
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      scalarForms.writeCellMatrix(cell, r, k, matrix);
      expectSame(
        packed.subarray(6 * cell),
        [0, 3, 4, 6, 7, 8].map((i) => matrix[i]),
      );
    }
  });
});

it('scales intact tetrahedra to what assembling them again gives', () => {
  const mesh = unitMesh('tetrahedra', 3);
  const boundary = [0, 1].map((y) => ({ name: `${y}`, nodes: side(mesh, 1, y), displacement: [0, y, 0] }));
  const problem = { mesh, analysis: 'solid', material, boundary };
  const createModel = (atPoints: boolean) => ({
    name: 'softening',
    start(body) {
      const quadrature = body.quadrature(3);
      const integrity = new Float64Array(atPoints ? quadrature.size : mesh.cellCount);
      return {
        quadrature: atPoints ? quadrature : undefined,
        integrity,
        fractureEnergy: () => 0,
        damage: () => ({ location: 'cells', values: new Float64Array(mesh.cellCount) }),
        minimise(equilibrium) {
          const values = wavy(quadrature.size, equilibrium.t).map((value) => value / 2.2);
          const getMean = (cell: number) =>
            values.subarray(4 * cell, 4 * cell + 4).reduce((a, b) => a + b) / 4;
          integrity.set(atPoints ? values : integrity.map((_, cell) => getMean(cell)));
          return { status: equilibrium.solve(), iterations: 1 };
        },
      };
    },
  });
  const getEnergies = (atPoints: boolean, solver: string) => {
    const simulation = new Simulation(problem, createModel(atPoints), { solver });
    return [1, 2].map((t) => simulation.step(t).elastic);
  };
  const expected = getEnergies(false, 'direct');
  expect(expected[0]).not.toBeCloseTo(expected[1], 4);
  for (const solver of ['direct', 'aggregation'])
    getEnergies(true, solver).forEach((energy, k) => expect(energy / expected[k]).toBeCloseTo(1, 10));
});
