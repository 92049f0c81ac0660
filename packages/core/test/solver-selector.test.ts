import { AggregationSolver, DirectSolver } from '@eigenfracture/sparse';
import { describe, expect, it } from 'vitest';
import { gridMesh, InputError, Simulation, type Mesh, type Problem } from '../src/index.js';
import { estimateEngineBytes } from '../src/fem/memory-estimates.js';
import { SolverSelector } from '../src/fem/solvers/solver-selector.js';
import { analysisOf, closing, frozen, material, side, unitMesh } from './specimens.js';

const createBox = (...cells: number[]) => gridMesh({ from: cells.map(() => 0), to: cells, cells });

function createNotchedProblem(mesh: Mesh): Problem {
  const tips = [
    [0, 0.45],
    [0.6, 0.55],
  ];
  const points =
    mesh.dimension === 2 ? tips : [...tips.map((p) => [...p, 0]), ...tips.toReversed().map((p) => [...p, 1])];
  const boundary = [
    { name: 'base', nodes: side(mesh, 1, 0), displacement: [undefined, 0] },
    {
      name: 'grip',
      nodes: side(mesh, 1, 1),
      displacement: [undefined, (x: number, _y: number, _z: number, t: number) => t * (1 + x)],
    },
  ];
  return { mesh, analysis: analysisOf(mesh), material, cracks: [{ points }], boundary };
}

describe('solver selection', () => {
  it('selects Cholesky for plates and small solids, and aggregation for large solids', () => {
    const selectSolver = (mesh: Mesh) => new SolverSelector(mesh, {}).createSolver(mesh, mesh.dimension);
    for (const mesh of [createBox(60, 60), createBox(50, 50, 1), createBox(8, 8, 8)])
      expect(selectSolver(mesh)).toBeInstanceOf(DirectSolver);
    expect(selectSolver(createBox(22, 22, 22))).toBeInstanceOf(AggregationSolver);
  });

  it('falls back to aggregation if the factor exceeds the memory limit, and throws if that does too', () => {
    const mesh = createBox(12, 12, 12);
    const [aggregationBytes, factorBytes] = [
      AggregationSolver.estimateMemory(mesh, 3).bytes,
      new DirectSolver(mesh, 3).cost.bytes,
    ];
    const selectWithinLimit = (bytes: number, solver?: 'direct') =>
      new SolverSelector(mesh, { solver, memory: estimateEngineBytes(mesh) + bytes }).createSystem(3, {
        assembled: (created) => created,
      });
    expect(selectWithinLimit(factorBytes + 1)).toBeInstanceOf(DirectSolver);
    expect(selectWithinLimit(factorBytes - 1)).toBeInstanceOf(AggregationSolver);
    expect(() => selectWithinLimit(factorBytes - 1, 'direct')).toThrow(InputError);
    expect(() => selectWithinLimit(aggregationBytes - 1)).toThrow(
      /6591 unknowns needs about [\d.]+ MiB of memory, and the limit/,
    );
  });

  it('rejects a simulation before its model starts, and a huge grid before its mesh exists', () => {
    const model = { ...frozen(), start: () => expect.unreachable() };
    expect(
      () => new Simulation(createNotchedProblem(unitMesh('grid', 10)), model, { memory: 2 ** 20 }),
    ).toThrow('limit is 1 MiB');
    expect(() => createBox(1000, 1000, 1000)).toThrow(/1000 × 1000 × 1000 cells needs about \d+ GiB/);
  });

  it.each([
    ['triangles', 16],
    ['tetrahedra', 6],
    ['grid 3D', 6],
  ] as const)('does not affect the results on %s, in tension and with the crack closed', (shape, n) => {
    const problem = createNotchedProblem(unitMesh(shape, n));
    for (const crackedLaw of [undefined, closing]) {
      const [direct, aggregation] = (['direct', 'aggregation'] as const).map((solver) => {
        const simulation = new Simulation(problem, frozen({ crackedLaw }), { solver });
        return [1, -1].map((t) => simulation.step(t));
      });
      aggregation.forEach(({ status, elastic, boundary }, k) => {
        expect(status).toBe('converged');
        expect(elastic / direct[k].elastic).toBeCloseTo(1, 9);
        expect(boundary[1].force[1] / direct[k].boundary[1].force[1]).toBeCloseTo(1, 7);
      });
    }
  });
});
