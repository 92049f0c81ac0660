import { describe, expect, it } from 'vitest';
import { gridMesh, Schedule, Simulation, type Boundary, type Model, type Stage } from '../src/index.js';

// A bar of length 10 and unit section, whose first cell softens linearly. Its stress is 2 (1 − s) when it has
// dissipated the fraction s of Gc, and its end has moved by 0.2 (1 − s) + 0.05 s: it snaps back.
const [E, STRENGTH, Gc] = [100, 2, 0.05];

function createSofteningModel(hooks: 'none' | 'final' | 'provisional'): Model {
  return {
    name: 'softening',
    options: {},
    start() {
      const integrity = new Float64Array(10).fill(1);
      const density = new Float64Array(10);
      let fraction = 0;
      const soften = (to: number) => {
        fraction = Math.min(to, 1 - 1e-9);
        integrity[0] = 1 / (1 + (2 * Gc * fraction * E) / (STRENGTH ** 2 * (1 - fraction)));
      };
      return {
        integrity,
        fractureEnergy: () => fraction * Gc,
        damage: () => ({ location: 'cells', values: integrity.map((g) => 1 - g) }),
        minimise: (equilibrium) => ({ status: equilibrium.solve(), iterations: 1 }),
        save: () => ({ fraction: Float64Array.of(fraction) }),
        restore: (saved) => soften(saved.fraction[0]),
        ...(hooks === 'provisional' && { commitAdvance: () => undefined }),
        ...(hooks !== 'none' && {
          advanceCrack(equilibrium, energy) {
            soften(Math.min(energy / Gc, 0.995));
            const status = equilibrium.solve();
            equilibrium.drivingEnergy(density);
            return {
              status,
              iterations: 1,
              factor: (STRENGTH * (1 - fraction)) / Math.sqrt(2 * E * density[9]),
            };
          },
        }),
      };
    },
  };
}

function createBar(load: Partial<Boundary>, model: Model) {
  const mesh = gridMesh({ from: [0, 0], to: [10, 1], cells: [10, 1] });
  const [left, right] = mesh.groups.map(({ nodes }) => nodes);
  const boundary = [
    { name: 'grip', nodes: right, ...load },
    { name: 'wall', nodes: left, displacement: [0, 0] },
  ];
  return new Simulation({ mesh, analysis: 'plane-stress', material: { E, nu: 0, Gc }, boundary }, model);
}

function takeSteps(simulation: Simulation, schedule: Schedule, maxCount = Infinity) {
  const steps = [];
  for (let next = schedule.next; next !== undefined && steps.length < maxCount; next = schedule.next) {
    steps.push(simulation.step(next));
    schedule.record(steps[steps.length - 1]);
  }
  return steps;
}

const alongX = (load: (t: number) => number) => [
  (_x: number, _y: number, _z: number, t: number) => load(t),
  0,
];
const loads = {
  'a displacement': { displacement: alongX((t) => t) },
  'a force': { force: alongX((t) => t) },
  'a force in other units': { force: alongX((t) => 1e-9 * t) },
  'a force that does not start at zero': { force: alongX((t) => 0.01 + t) },
  'a displacement that is not linear in t': { displacement: alongX((t) => t * Math.abs(t)) },
};

describe.each(['final', 'provisional'] as const)('a path whose advance is %s', (hooks) => {
  it.each(Object.entries(loads))('goes back through snap-back under %s', (_, load) => {
    const steps = takeSteps(
      createBar(load, createSofteningModel(hooks)),
      new Schedule([{ follow: 20 }]),
    ).filter(({ t }) => t !== 0);
    expect(steps.length).toBeGreaterThanOrEqual(15);
    expect(steps.length).toBeLessThanOrEqual(30);
    for (const { status, fracture, elastic, work, boundary } of steps) {
      const fraction = fracture / Gc;
      expect(status).toBe('converged');
      expect(boundary[0].force[0]).toBeCloseTo(STRENGTH * (1 - fraction), 2);
      expect(boundary[0].displacement[0]).toBeCloseTo(0.2 * (1 - fraction) + 0.05 * fraction, 3);
      expect(work / (elastic + fracture)).toBeCloseTo(1, 2);
    }
    expect(steps[0].fracture).toBe(0);
    expect(steps[steps.length - 1].fracture).toBeGreaterThan(0.989 * Gc);
  });

  it('mixes with ramps, and resumes to the last digit', () => {
    const stages: Stage[] = [{ to: 0.1, count: 2 }, { follow: 10 }, { to: 0, count: 2 }];
    const createSimulation = () => createBar(loads['a displacement'], createSofteningModel(hooks));
    const uninterrupted = takeSteps(createSimulation(), new Schedule(stages));
    const [ended, halfway, last] = uninterrupted.slice(-3);
    expect([ended.pathEnded, halfway.t, last.t]).toEqual([true, expect.closeTo(ended.t / 2, 12), 0]);

    const [first, second, schedule] = [createSimulation(), createSimulation(), new Schedule(stages)];
    const completed = takeSteps(first, schedule, 6);
    second.restore(first.save()!);
    expect([...completed, ...takeSteps(second, schedule)]).toEqual(uninterrupted);
  });
});

it('is refused to a model that cannot advance a crack', () => {
  const simulation = createBar(loads['a force'], createSofteningModel('none'));
  expect(() => simulation.check([1, { follow: 5 }])).toThrow(/softening cannot follow.*"advanceCrack"/);
});

it('throws when no load depends on t', () => {
  const simulation = createBar({ force: [0, 0] }, createSofteningModel('final'));
  expect(() => simulation.step({ follow: 5 })).toThrow(/Check that a load depends on t/);
});
