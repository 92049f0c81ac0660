import {
  createMesh,
  gridMesh,
  nodesOfCell,
  Simulation,
  type LinearSolverFactory,
  type Mesh,
  type Model,
  type Problem,
} from '@eigenfracture/core';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { eigenfracture } from '@eigenfracture/model-eigenfracture';
import { griffith } from '@eigenfracture/model-griffith';
import { neural } from '@eigenfracture/model-neural';
import { phaseField } from '@eigenfracture/model-phase-field';
import { describe, expect, it } from 'vitest';
import { JacobiSolver } from './support/jacobi-solver.js';

const TRIANGLE_CORNERS = [
  [0, 1, 2],
  [0, 2, 3],
];
const TETRAHEDRON_CORNERS = [1, 2, 3, 7, 4, 5].map((a, i, ring) => [0, a, ring[(i + 1) % 6], 6]);

/** A notched plate or block with sides of 20, clamped at the bottom and displaced by t at the top. */
function createProblem(cells: number[], shape: 'grid' | 'simplices' = 'grid'): Problem {
  const grid = gridMesh({ from: cells.map(() => 0), to: cells.map(() => 20), cells });
  const [, , bottom, top] = grid.groups;
  const isPlane = cells.length === 2;
  const notch = isPlane
    ? [
        [0, 10],
        [8, 10],
      ]
    : [
        [0, 10, 0],
        [8, 10, 0],
        [8, 10, 20],
        [0, 10, 20],
      ];
  return {
    mesh: shape === 'grid' ? grid : splitIntoSimplices(grid),
    analysis: isPlane ? 'plane-strain' : 'solid',
    material: { E: 3000, nu: 0.3, Gc: 0.3 },
    cracks: [{ points: notch }],
    boundary: [
      { name: 'grip', nodes: top.nodes, displacement: [0, (_x, _y, _z, t) => t] },
      { name: 'base', nodes: bottom.nodes, displacement: cells.map(() => 0) },
    ],
  };
}

function splitIntoSimplices(grid: Mesh): Mesh {
  const cells = Array.from({ length: grid.cellCount }, (_, cell) => nodesOfCell(grid, cell)).flatMap(
    (nodes) =>
      (grid.dimension === 2 ? TRIANGLE_CORNERS : TETRAHEDRON_CORNERS).map((corners) =>
        corners.map((a) => nodes[a]),
      ),
  );
  return createMesh({ dimension: grid.dimension, coordinates: grid.coordinates, cells });
}

/** A factory of `JacobiSolver`s, with a record of each one's size and total iteration count. */
function createRecordingFactory() {
  const records: { components: number; nodeCount: number; iterations: number }[] = [];
  const solver: LinearSolverFactory = (mesh, components) => {
    const record = { components, nodeCount: mesh.nodeCount, iterations: 0 };
    records.push(record);
    return new (class extends JacobiSolver {
      override solve(...parameters: Parameters<JacobiSolver['solve']>) {
        const result = super.solve(...parameters);
        record.iterations += result.iterations;
        return result;
      }
    })(mesh, components);
  };
  return { solver, getUsedSolvers: () => records.filter(({ iterations }) => iterations > 0) };
}

/** Compares forces and energies with those of the built-in solvers. Returns the records of the solvers that ran. */
function expectBuiltInResults(problem: Problem, model: Model, loads: number[]) {
  const { solver, getUsedSolvers } = createRecordingFactory();
  const [expected, actual] = [{}, { solver }].map((options) => {
    const simulation = new Simulation(problem, model, options);
    const steps = loads.map((t) => simulation.step(t));
    expect(steps.map(({ status }) => status)).toEqual(loads.map(() => 'converged'));
    expect(steps[steps.length - 1].fracture).toBeGreaterThan(1.01 * simulation.initialFracture);
    return [
      steps.map(({ boundary }) => boundary[0].force[1]),
      steps.map(({ elastic }) => elastic),
      steps.map(({ fracture }) => fracture),
    ];
  });
  expected.forEach((series, k) => {
    const errors = series.map((value, step) => Math.abs(actual[k][step] - value));
    expect(Math.max(...errors) / Math.max(...series.map(Math.abs))).toBeLessThan(1e-6);
  });
  return getUsedSolvers();
}

/** The staggered iteration stops at `tolerance`, at an iterate that depends on the preconditioner. */
const createPhaseField = (length: number, split: 'none' | 'spectral' | 'volumetric') =>
  phaseField({ length, split, tolerance: 1e-7 });

describe('a solver defined outside the engine', () => {
  describe.each(['grid', 'simplices'] as const)('on %s', (shape) => {
    const plate = createProblem([10, 11], shape);
    const block = createProblem([5, 5, 2], shape);

    it.each([eigenerosion(), eigenfracture(), neural()])('solves the displacement of $name', (model) => {
      const solvers = expectBuiltInResults(plate, model, [0.02, 0.2]);
      expect(solvers).toContainEqual(expect.objectContaining({ components: 2 }));
    });

    it.each(['none', 'spectral'] as const)('solves both fields of the phase field with split %s', (split) => {
      const solvers = expectBuiltInResults(plate, createPhaseField(4, split), [-0.02, 0.02, 0.04]);
      expect(solvers.map(({ components }) => components).sort()).toEqual([1, 2]);
    });

    it('solves eigenerosion in 3D', () => {
      const solvers = expectBuiltInResults(block, eigenerosion(), [0.02, 0.3]);
      expect(solvers).toMatchObject([{ components: 3 }]);
    });

    it.each(['none', 'volumetric'] as const)('solves the phase field in 3D with split %s', (split) => {
      const solvers = expectBuiltInResults(block, createPhaseField(8, split), [0.04]);
      expect(solvers.map(({ components }) => components).sort()).toEqual([1, 3]);
    });
  });

  it('is created for each mesh of an adaptive run', () => {
    const problem = { ...createProblem([6, 7]), adapt: { size: 1 } };
    const solvers = expectBuiltInResults(problem, eigenerosion(), [0.02, 0.2]);
    expect(new Set(solvers.map(({ nodeCount }) => nodeCount)).size).toBeGreaterThan(1);
  });

  it("solves griffith's quadratic triangles", () => {
    const { solver, getUsedSolvers } = createRecordingFactory();
    const [expected, actual] = [{}, { solver }].map((options) =>
      new Simulation(createProblem([10, 11]), griffith(), options).step(0.02),
    );
    expect(actual.elastic / expected.elastic).toBeCloseTo(1, 6);
    expect(actual.boundary[0].force[1] / expected.boundary[0].force[1]).toBeCloseTo(1, 6);
    expect(getUsedSolvers()).not.toHaveLength(0);
  });

  it('solves for the free motions of a rigid entry', () => {
    const plate = createProblem([10, 11]);
    const [grip, base] = plate.boundary;
    const problem = { ...plate, boundary: [{ ...grip, rigid: true }, base] };
    expect(expectBuiltInResults(problem, eigenerosion(), [0.02, 0.3], 1e-6)).toHaveLength(1);
  });

  it.each([
    ['not-converged', 'not-converged'],
    ['singular', 'runaway'],
  ] as const)('that reports %s ends the step as %s', (status, expected) => {
    class FailingSolver extends JacobiSolver {
      override solve() {
        return { status, iterations: 1, initialResidual: 1, residual: 1 };
      }
    }
    const solver: LinearSolverFactory = (mesh, components) => new FailingSolver(mesh, components);
    expect(new Simulation(createProblem([4, 5]), eigenerosion(), { solver }).step(0.02).status).toBe(
      expected,
    );
  });
});
