// Prints the figures of docs/phase-field.md for cohesive cracks and for snap-back. It takes a few minutes.
// Name `bar`, `beam` or `plate` to run only that.
import { Schedule, Simulation, type StepResult } from '@eigenfracture/core';
import { parseCase } from '@eigenfracture/io';
import { phaseField, type PhaseFieldOptions } from '@eigenfracture/model-phase-field';

type Softening = 'linear' | 'exponential' | 'cornelissen';

/** Stress over strength, against the opening over Gc/σc. */
const SOFTENING_LAWS: Record<Softening, (w: number) => number> = {
  linear: (w) => Math.max(0, 1 - w / 2),
  exponential: (w) => Math.exp(-w),
  cornelissen(w) {
    const r = Math.min(1, w / 5.1361);
    return (1 + (3 * r) ** 3) * Math.exp(-6.93 * r) - 28 * r * Math.exp(-6.93);
  },
};

/** A step, with the magnitude of the force and of the displacement of the case's last boundary entry. */
type LoadPoint = StepResult & { force: number; displacement: number };

function simulateCase(caseData: object, axis: number, options: PhaseFieldOptions): LoadPoint[] {
  const { problem, stages } = parseCase(JSON.stringify(caseData), { warn: console.error });
  const simulation = new Simulation(problem, phaseField(options));
  const schedule = new Schedule(stages);
  const points: LoadPoint[] = [];
  for (let next = schedule.next; next !== undefined; next = schedule.next) {
    const step = simulation.step(next);
    if (step.status !== 'converged') throw new Error(`The step to t = ${step.t} is ${step.status}.`);
    schedule.record(step);
    const { force, displacement } = step.boundary[step.boundary.length - 1];
    points.push({ ...step, force: Math.abs(force[axis]), displacement: Math.abs(displacement[axis]) });
  }
  return points;
}

const getMaximum = (points: readonly LoadPoint[], getValue: (point: LoadPoint) => number): number =>
  Math.max(...points.map(getValue));

function validateBar(softening: Softening, cellsPerLength: number): object {
  const material = { E: 30000, nu: 0.2, Gc: 0.1, strength: 3 };
  const { E, Gc, strength } = material;
  const caseData = {
    mesh: { grid: { from: [0, 0], to: [100, 1], cells: [10 * cellsPerLength, 1] } },
    analysis: 'plane-stress',
    material,
    boundary: { base: { group: 'left', ux: 0 }, grip: { group: 'right', ux: 't' } },
    steps: [{ follow: 40 }],
  };
  const points = simulateCase(caseData, 0, { variant: 'cohesive', softening, length: 10 });
  const maxDeviation = getMaximum(points, ({ force, t }) =>
    Math.abs(force / strength - SOFTENING_LAWS[softening](((t - (100 * force) / E) * strength) / Gc)),
  );
  return {
    softening,
    cellsPerLength,
    peak: getMaximum(points, ({ force }) => force) / strength,
    maxDeviation,
  };
}

/** In mm and N. */
function validateBeam(softening: Softening, length: number): object {
  const createBox = (x: number, y: number, width = 0): number[][] => [
    [x, y],
    [x + width, y],
  ];
  const [xs, ys] = [
    [0, 25, 87, 87, 88, 88, 150, 175, 175, 89, 86, 0],
    [0, 0, 0, 25, 25, 0, 0, 0, 50, 50, 50, 50],
  ];
  const caseData = {
    mesh: { outline: xs.map((x, k) => [x, ys[k]]), size: 2 },
    adapt: { size: 0.25 },
    analysis: 'plane-stress',
    thickness: 50,
    material: { E: 37000, nu: 0.2, Gc: 0.1432, strength: 3.9 },
    boundary: {
      pin: { box: createBox(25, 0), ux: 0, uy: 0 },
      roller: { box: createBox(150, 0), uy: 0 },
      punch: { box: createBox(86, 50, 3), uy: '-t' },
    },
    steps: [{ to: 0.045, count: 45 }],
  };
  const points = simulateCase(caseData, 1, { variant: 'cohesive', softening, length });
  return { softening, length, peak: getMaximum(points, ({ force }) => force) };
}

/** A quarter of a centre-cracked plate under a traction, in mm and kN. */
function validatePlate(): object {
  const caseData = {
    mesh: { grid: { from: [0, 0], to: [1, 3], cells: [100, 300] } },
    analysis: 'plane-strain',
    material: { E: 210, nu: 0.3, Gc: 0.0027 },
    boundary: {
      ligament: { box: [0.3, 1].map((x) => [x, 0]), uy: 0 },
      middle: { group: 'left', ux: 0 },
      grip: { group: 'top', traction: [0, 't'] },
    },
    steps: [{ follow: 100 }],
  };
  const points = simulateCase(caseData, 1, { length: 0.025 });
  const last = points.map(({ force }) => force >= 0.5).lastIndexOf(true);
  const [a, b] = points.slice(last);
  return {
    peak: getMaximum(points, ({ force }) => force),
    'displacement at 0.5':
      a.displacement + ((b.displacement - a.displacement) * (0.5 - a.force)) / (b.force - a.force),
    imbalance: getMaximum(points, ({ work, elastic, fracture }) => Math.abs(work / (elastic + fracture) - 1)),
  };
}

const softenings = Object.keys(SOFTENING_LAWS) as Softening[];
const tables: Record<string, () => object[]> = {
  bar: () => [...softenings.map((softening) => validateBar(softening, 10)), validateBar('linear', 40)],
  beam: () => [
    ...softenings.map((softening) => validateBeam(softening, 1.25)),
    validateBeam('cornelissen', 2.5),
  ],
  plate: () => [validatePlate()],
};
for (const [name, computeRows] of Object.entries(tables))
  if (process.argv.length === 2 || process.argv.includes(name)) console.table(computeRows());
