import { describe, expect, it } from 'vitest';
import {
  Schedule,
  Simulation,
  type Model,
  type Stage,
  type StepDriver,
  type TakenStep,
} from '@eigenfracture/core';
import { parseCase } from '@eigenfracture/io';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { griffith } from '@eigenfracture/model-griffith';
import { phaseField } from '@eigenfracture/model-phase-field';
import { createForceDriver } from './support/force-driver.js';

const PLATE = `
analysis: plane-strain
material: { E: 3000, nu: 0.3, Gc: 0.3 }
cracks: [{ points: [[0, 10], [8, 10]] }]
boundary: { grip: { group: top, ux: 0, uy: t }, base: { group: bottom, ux: 0, uy: 0 } }
steps: [{ to: 1, count: 1 }]
`;
const FIXED = 'mesh: { grid: { from: [0, 0], to: [20, 20], cells: [30, 31] } }';
const ADAPTIVE = 'mesh: { grid: { from: [0, 0], to: [20, 20], cells: [5, 5] } }\nadapt: { size: 0.7 }';
const FORCE_INCREMENT = 15;

const createSimulation = (mesh: string, model: Model) =>
  new Simulation(parseCase(mesh + PLATE, { warn: () => undefined }).problem, model);
const getForce = ({ boundary }: TakenStep) => boundary[0].force[1];

function takeSteps(simulation: Simulation, stages: Stage[], completed: TakenStep[] = [], maxCount = 100) {
  const schedule = new Schedule(stages, completed);
  const steps = [...completed];
  while (schedule.next && steps.length < maxCount) {
    steps.push(simulation.step(schedule.next));
    schedule.record(steps.at(-1)!);
  }
  return steps;
}

describe.each([
  ['eigenerosion', FIXED, eigenerosion()],
  ['eigenerosion with adapt', ADAPTIVE, eigenerosion()],
  ['a phase field with adapt', ADAPTIVE, phaseField({ variant: 'AT1', length: 1.5 })],
  ['griffith', FIXED, griffith()],
])('a driver defined outside the engine, with %s', (_, mesh, model) => {
  const stages = [createForceDriver('grip', FORCE_INCREMENT, 1e-3), { to: 0, count: 2 }];

  it('reaches its forces up to the peak of path following, and is followed by a ramp', () => {
    const steps = takeSteps(createSimulation(mesh, model), stages);
    const [failure, halfway, unloaded] = steps.splice(-3);
    expect(steps.length).toBeGreaterThan(4);
    const elasticForces = steps.slice(0, 3).map((step) => getForce(step) / FORCE_INCREMENT);
    expect(elasticForces).toEqual([1, 2, 3].map((multiple) => expect.closeTo(multiple, 1)));
    expect(failure.pathEnded).toBe(true);
    expect(getForce(failure)).toBeLessThan(steps.length * FORCE_INCREMENT);
    expect([halfway.t, unloaded.t]).toEqual([expect.closeTo(failure.t / 2, 12), 0]);

    const path = takeSteps(createSimulation(mesh, model), [{ follow: 10 }], [], 6);
    const peak = Math.max(...path.map(getForce));
    expect(Math.abs(peak - getForce(steps.at(-1)!))).toBeLessThan(FORCE_INCREMENT);
  });

  it.skipIf(model.simulate)('resumes in mid-stage with identical digits', () => {
    const original = createSimulation(mesh, model);
    const completed = takeSteps(original, stages, [], 3);
    const resumed = createSimulation(mesh, model);
    resumed.restore(original.save()!);
    expect(takeSteps(resumed, stages, completed)).toEqual(takeSteps(original, stages, completed));
  });
});

it('passes a driver only the state of its own stage', () => {
  const received: (number | undefined)[] = [];
  const driver: StepDriver = {
    name: 'counter',
    stepCount: 2,
    getLoad: () => 1e-3,
    step(context, { index }, state) {
      received.push(state?.index[0]);
      return { ...context.minimise(1e-3), state: { index: Float64Array.of(index) } };
    },
  };
  takeSteps(createSimulation(FIXED, eigenerosion()), [driver, driver]);
  expect(received).toEqual([undefined, 0, undefined, 0]);
});

it('refuses direct access to the discretisation of griffith', () => {
  const driver: StepDriver = {
    name: 'elastic',
    stepCount: 1,
    step(context) {
      const { equilibrium } = context.acquireSystem();
      equilibrium.setLoad(1e-3);
      return { status: equilibrium.solve(), iterations: 1, isLast: true };
    },
  };
  expect(takeSteps(createSimulation(FIXED, eigenerosion()), [driver])).toMatchObject([
    { status: 'converged' },
  ]);
  expect(() => takeSteps(createSimulation(FIXED, griffith()), [driver])).toThrow(
    /griffith has its own discretisation/,
  );
});
