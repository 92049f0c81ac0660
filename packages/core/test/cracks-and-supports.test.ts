import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createBody, InputError, getNodeCoordinates, Simulation } from '../src/index.js';
import type { Boundary, Mesh, Problem } from '../src/index.js';
import {
  analysisOf,
  closing,
  frozen,
  material,
  nodesWhere,
  outline,
  PLANE_SHAPES,
  SHAPES,
  side,
  unitMesh,
} from './specimens.js';

function createProblem(mesh: Mesh, top: Partial<Boundary>, ...cracks: number[][][]): Problem {
  return {
    mesh,
    analysis: analysisOf(mesh),
    material,
    cracks: cracks.map((points) => ({ points })),
    boundary: [
      { name: 'base', nodes: side(mesh, 1, 0), displacement: Array(mesh.dimension).fill(0) },
      { name: 'top', nodes: side(mesh, 1, 1), ...top },
    ],
  };
}
const tensileDisplacement = {
  displacement: [undefined, (_x: number, _y: number, _z: number, t: number) => t],
};
const toPoints = (...numbers: number[]) => numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));

describe('a declared crack', () => {
  it.each(PLANE_SHAPES)('transmits no force across the body on %s, through nodes or not', async (shape) => {
    const mesh = unitMesh(shape, 8, 0);
    const onNodes = fc.integer({ min: 2, max: 6 }).map((i) => i / 8);
    const coordinate = fc.oneof(onNodes, fc.double({ min: 0.25, max: 0.75, noNaN: true }));
    const property = fc.property(
      fc.array(coordinate, { minLength: 6, maxLength: 6 }),
      fc.boolean(),
      (c, isSplit) => {
        const points = toPoints(0, c[0], c[1], c[2], c[3], c[4], 1, c[5]);
        const cracks = isSplit ? [points.slice(0, 2), points.slice(1).reverse()] : [points];
        const simulation = new Simulation(createProblem(mesh, tensileDisplacement, ...cracks), frozen());
        for (const t of [1, 2]) {
          const { status, boundary } = simulation.step(t);
          expect(status).toBe('converged');
          expect(boundary[1].force[1]).toBeCloseTo(0, 5);
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each(SHAPES.slice(4))('separates a body of %s as a polygon', (shape) => {
    for (const tilt of [0, 0.2]) {
      const plane = toPoints(0, 0, 1, 0, 1, 1, 0, 1).map(([x, z]) => [x, 0.5 + tilt * (x - z), z]);
      const { boundary } = new Simulation(
        createProblem(unitMesh(shape, 6, 0), tensileDisplacement, plane),
        frozen(),
      ).step(1);
      expect(boundary[1].force[1]).toBeCloseTo(0, 5);
    }
  });

  it.each(PLANE_SHAPES)(
    'carries compression and no tension on distorted %s, under a law with crack closure',
    (shape) => {
      const mesh = unitMesh(shape, 12, 0.6);
      const top = { displacement: [0, tensileDisplacement.displacement[1]] };
      // Equal pressure from all sides puts no shear on a crack, so it need not slide.
      const compressionBoundary = [
        {
          name: 'all',
          nodes: outline(mesh),
          displacement: [(x: number) => -x, (_x: number, y: number) => -y],
        },
      ];
      const solveStep = (problem: Problem) =>
        new Simulation(problem, frozen({ crackedLaw: closing })).step(1);
      const intact = solveStep({ ...createProblem(mesh, top), boundary: compressionBoundary }).elastic;
      for (const crack of [toPoints(0, 0.5, 1, 0.5), toPoints(0, 0.3, 1, 0.62)]) {
        const problem = createProblem(mesh, top, crack);
        expect(solveStep(problem).boundary[1].force[1]).toBeCloseTo(0, 5);
        expect(solveStep({ ...problem, boundary: compressionBoundary }).elastic / intact).toBeGreaterThan(
          0.8,
        );
      }
    },
  );

  it('is one cell wide, and rounded to whole cells', () => {
    const mesh = unitMesh('grid', 10);
    const getCrackedCells = (points: number[][]) => [
      ...createBody(createProblem(mesh, tensileDisplacement, points)).crackedCells,
    ];
    expect(getCrackedCells(toPoints(0, 0.5, 0.3, 0.5))).toEqual([50, 51, 52]);
    expect(getCrackedCells(toPoints(0.3, 0.5, 0, 0.5))).toEqual([50, 51, 52]);
    expect(getCrackedCells(toPoints(0.14, 0.43, 0.34, 0.43))).toEqual([41, 42]);
    expect(getCrackedCells(toPoints(-5, 1, 0.2, 1))).toEqual([90, 91]);
    const nodes = createBody(
      createProblem(mesh, tensileDisplacement, toPoints(0.15, 0.5, 0.4, 0.5)),
    ).nodesOnCracks();
    expect([...nodes].map((node) => getNodeCoordinates(mesh, node))).toEqual(
      toPoints(0.2, 0.5, 0.3, 0.5, 0.4, 0.5),
    );
  });

  it.each([
    [toPoints(2, 2, 3, 2), /outside the body/],
    [toPoints(0.51, 0.52, 0.52, 0.52), /shorter than a cell/],
    [toPoints(0.5, 0.5, 0.5, 0.5), /2 different points/],
  ])('is rejected at %j', (points, cause) => {
    expect(() => createBody(createProblem(unitMesh('grid', 4), tensileDisplacement, points))).toThrow(cause);
  });
});

describe.each(['grid', 'triangles'] as const)('supports on %s', (shape) => {
  const mesh = unitMesh(shape, 6);
  const solveStep = (boundary: Boundary[]) =>
    new Simulation({ mesh, analysis: 'plane-stress', material, boundary }, frozen()).step(1);
  const top = { name: 'top', nodes: side(mesh, 1, 1) };

  it('may leave a motion free if the load does not drive it', () => {
    const rollers = { name: 'base', nodes: side(mesh, 1, 0), displacement: [undefined, 0] };
    expect(solveStep([rollers, { ...top, traction: [0, 2] }]).boundary[1].displacement[1]).toBeCloseTo(
      2 / material.E,
      10,
    );
    expect(() => solveStep([rollers, { ...top, traction: [1e-3, 2] }])).toThrow(/free to move along x/);
  });

  it('are rejected if the body can rotate about a single pin', () => {
    const pin = {
      name: 'pin',
      nodes: nodesWhere(mesh, ([x, y]) => x === 1 && y === 0),
      displacement: [0, 0],
    };
    expect(() => solveStep([pin, { ...top, traction: [0, 1] }])).toThrow(/free to rotate/);
  });

  it('are rejected if they contradict each other', () => {
    const left = { name: 'left', nodes: side(mesh, 0, 0), displacement: [0, 0] };
    expect(() => solveStep([left, { ...top, ...tensileDisplacement }])).toThrow(
      /"left" sets uy = 0 and "top" sets 1/,
    );
  });

  it('are rejected if a traction has no surface, or a value is not finite', () => {
    expect(() => solveStep([{ name: 'corner', nodes: [0], traction: [0, 1] }])).toThrow(/no edge or face/);
    expect(() => solveStep([{ ...top, displacement: [(x) => 1 / x] }])).toThrow(InputError);
  });

  it('give the status runaway and NaN results if a loaded component is disconnected', () => {
    const problem = createProblem(mesh, { traction: [0, 1] }, toPoints(0, 0.5, 1, 0.5));
    for (const crackedLaw of [undefined, closing]) {
      expect(new Simulation(problem, frozen({ crackedLaw })).step(1)).toMatchObject({
        status: 'runaway',
        elastic: NaN,
      });
    }
  });

  it('leave an unloaded floating component at rest', () => {
    const loop = toPoints(0.2, 0.2, 0.8, 0.2, 0.8, 0.8, 0.2, 0.8, 0.2, 0.2);
    const fine = unitMesh(shape, 16);
    const simulation = new Simulation(createProblem(fine, tensileDisplacement, loop), frozen());
    expect(simulation.step(1).status).toBe('converged');
    const { displacement } = simulation.fields();
    expect(displacement.every(Number.isFinite)).toBe(true);
    const [centre] = nodesWhere(fine, ([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.03);
    expect(displacement[2 * centre + 1]).toBeCloseTo(0, 8);
  });

  it('integrate a traction that jumps inside an edge', () => {
    const { boundary } = new Simulation(
      createProblem(mesh, { traction: [0, (x) => (x < 0.4321 ? 1 : 0)] }),
      frozen(),
    ).step(1);
    expect(boundary[1].force[1]).toBeCloseTo(0.4321, 7);
  });
});
