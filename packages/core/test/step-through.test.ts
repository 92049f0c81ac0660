import { expect, it } from 'vitest';
import { gridMesh, InputError, Simulation, stepThrough, type Model } from '../src/index.js';

/** A unit square with E = 10 in uniaxial stress, which runs away beyond t = 5.  */
function createBar() {
  const mesh = gridMesh({ from: [0, 0], to: [1, 1], cells: [2, 2] });
  const [left, right] = mesh.groups.map(({ nodes }) => nodes);
  const solvedLoads: number[] = [];
  const model: Model = {
    name: 'elastic',
    options: {},
    start: () => ({
      integrity: new Float64Array(4).fill(1),
      fractureEnergy: () => 0,
      damage: () => ({ location: 'cells', values: new Float64Array(4) }),
      minimise(equilibrium) {
        solvedLoads.push(equilibrium.t);
        return { status: equilibrium.t > 5 ? 'runaway' : equilibrium.solve(), iterations: 1 };
      },
    }),
  };
  const boundary = [
    { name: 'grip', nodes: right, displacement: [(_x: number, _y: number, _z: number, t: number) => t] },
    { name: 'wall', nodes: left, displacement: [0, 0] },
  ];
  const material = { E: 10, nu: 0, Gc: 1 };
  return {
    simulation: new Simulation({ mesh, analysis: 'plane-stress', material, boundary }, model),
    solvedLoads,
  };
}

it('yields each step with its progress', async () => {
  const steps = await Array.fromAsync(stepThrough(createBar().simulation, Float64Array.of(1, 2, 3, 0.5)));
  expect(steps.map(({ progress }) => progress)).toEqual([0.25, 0.5, 0.75, 1]);
  expect(steps.map(({ boundary }) => boundary[0].force[0])).toEqual(
    [10, 20, 30, 5].map((force) => expect.closeTo(force, 6)),
  );
});

it('receives an abort from the event loop, and can continue afterwards', async () => {
  const { simulation, solvedLoads } = createBar();
  const controller = new AbortController();
  const reason = new Error('Aborted by the test');
  const run = async () => {
    for await (const { t } of stepThrough(simulation, [1, 2, 3, 4], { signal: controller.signal })) {
      if (t === 2) setTimeout(() => controller.abort(reason));
    }
  };
  await expect(run()).rejects.toBe(reason);
  expect(solvedLoads).toEqual([1, 2]);
  const [last] = await Array.fromAsync(stepThrough(simulation, [4]));
  expect(last.work).toBeCloseTo((10 * 4 ** 2) / 2, 6);
});

it('ends with a runaway', async () => {
  const steps = await Array.fromAsync(stepThrough(createBar().simulation, [1, 6, 2]));
  expect(steps.map(({ status }) => status)).toEqual(['converged', 'runaway']);
});

it('refuses a bad load before it takes any step', async () => {
  const { simulation, solvedLoads } = createBar();
  await expect(Array.fromAsync(stepThrough(simulation, [1, NaN]))).rejects.toThrow(InputError);
  expect(solvedLoads).toEqual([]);
});
