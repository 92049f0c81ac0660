import { expect, it } from 'vitest';
import { ConstraintState } from '../src/fem/constraints/constraint-state.js';
import { INTACT, VOID } from '../src/fem/elasticity/cell-states.js';
import { gridMesh, type Problem } from '../src/index.js';
import { LoadAssembler } from '../src/fem/loads/load-assembler.js';
import { DiscretizedBody } from '../src/fem/discretized-body.js';

it.each([
  ['clamped', [9, 8], [0, 0]],
  ['free to slide', [9, 8], [undefined, 0]],
  ['clamped in 3D', [4, 4, 3], [0, 0, 0]],
])('updates incrementally to the same state as a rebuild, in a body that is %s', (_, cells, displacement) => {
  const mesh = gridMesh({ from: cells.map(() => 0), to: cells, cells });
  const problem: Problem = {
    mesh,
    analysis: cells.length === 2 ? 'plane-strain' : 'solid',
    material: { E: 1, nu: 0.3, Gc: 1 },
    boundary: [{ name: 'base', nodes: mesh.groups[2].nodes, displacement }],
  };
  const body = new DiscretizedBody(problem, () => undefined);
  const loadAssembler = new LoadAssembler(problem, body);
  const u = mesh.coordinates.map((x, i) => Math.sin(x + i));
  const condition = new Uint8Array(mesh.cellCount);
  const createState = () => new ConstraintState(body, loadAssembler, condition, u, true);
  const load = { ...loadAssembler.assembleLoad(0), bodyForces: u };
  const getObservables = (state: ConstraintState) => {
    const forces = new Float64Array(u.length);
    const isBalanced = state.modes.floatingCount === 0 && state.writeBalancedForces(load, forces);
    return [state.fixed.join(), state.amplitudes, isBalanced, forces.join()];
  };

  let [state, incrementalCount, seed] = [createState(), 0, 1];
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  for (let change = 0; change < 120; change++) {
    for (let k = 0; k < 2; k++)
      condition[Math.floor(random() * mesh.cellCount)] = random() < change / 120 ? VOID : INTACT;
    if (state.tryUpdate(condition, u)) incrementalCount++;
    else state = createState();
    expect(getObservables(state)).toEqual(getObservables(createState()));
  }
  expect(incrementalCount).toBeGreaterThan(40);
  expect(incrementalCount).toBeLessThan(120);
});
