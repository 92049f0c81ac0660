import { describe, expect, it } from 'vitest';
import { Simulation, stepThrough, type Model, type TakenStep } from '@eigenfracture/core';
import { parseCase } from '@eigenfracture/io';
import { eigenerosion } from '@eigenfracture/model-eigenerosion';
import { eigenfracture } from '@eigenfracture/model-eigenfracture';
import { neural } from '@eigenfracture/model-neural';
import { phaseField } from '@eigenfracture/model-phase-field';
import { loadCurves } from '@eigenfracture/report';

function runCase(values: object, model: Model) {
  const { problem, stages } = parseCase(JSON.stringify(values), { warn: () => undefined });
  return Array.fromAsync(stepThrough(new Simulation(problem, model), stages));
}

const getForces = (steps: TakenStep[]) => steps.map(({ boundary }) => boundary[0].force[1]);

/** A strip of width 2 with an edge crack of length 0.8, under this traction at both ends. */
const createStrip = (traction: string, steps: object[]) => ({
  mesh: {
    outline: [
      [0, -3],
      [2, -3],
      [2, 3],
      [0, 3],
    ],
    size: 'min(0.4, 0.04 + 0.3 * max(0, abs(y) - 0.08))',
  },
  analysis: 'plane-stress',
  material: { E: 2000, nu: 0.25, Gc: 0.05 },
  cracks: [
    {
      points: [
        [0, 0],
        [0.8, 0],
      ],
    },
  ],
  boundary: {
    top: { group: 'top', traction: [0, traction] },
    base: { group: 'bottom', traction: [0, `-(${traction})`] },
  },
  steps,
});
// Tada, Paris and Irwin: K = 2.11 σ √(πa) at a/W = 0.4.
const STRIP_PEAK = (2 * Math.sqrt(2000 * 0.05)) / (2.11 * Math.sqrt(0.8 * Math.PI));

describe.each([eigenerosion(), eigenfracture()])('$name on a strip', (model) => {
  it.each(['t - 2', '1000 * t - 20', '0.001 * t - 0.5', 't + 1'])(
    'has the handbook peak and then a falling force under the traction %s',
    async (traction) => {
      const steps = await runCase(createStrip(traction, [{ follow: 8 }]), model);
      expect(new Set(steps.map(({ status }) => status))).toEqual(new Set(['converged']));
      const [, peak, ...later] = getForces(steps);
      expect(Math.abs(peak / STRIP_PEAK - 1)).toBeLessThan(0.02);
      // The last step may be the unloaded state of the separated strip.
      const falling = later.filter((_, index) => steps[index + 2].t !== 0);
      expect(falling).toEqual(falling.toSorted((a, b) => b - a));
      expect(falling[0]).toBeLessThan(peak);
      expect(Math.abs(falling.at(-1)!)).toBeLessThan(0.05 * peak);
    },
  );
});

it.each(['t', 't - 1'])('finds no path for a closed crack under the compression %s', async (traction) => {
  const strip = createStrip(traction, [{ to: -2, count: 1 }, { follow: 8 }]);
  await expect(runCase(strip, eigenfracture())).rejects.toThrow(/no path to follow/);
});

const createBlock = (crackLength: number, steps: object[]) => ({
  mesh: {
    outline: [
      [0, 0],
      [12, 0],
      [12, 16],
      [0, 16],
    ],
    size: 0.8,
  },
  analysis: 'plane-strain',
  material: { E: 5000, nu: 0.25, Gc: 0.2 },
  cracks:
    crackLength > 0
      ? [
          {
            points: [
              [-1, 8],
              [crackLength, 8],
            ],
          },
        ]
      : [],
  boundary: { grip: { group: 'top', ux: 0, uy: 't' }, base: { group: 'bottom', ux: 0, uy: 0 } },
  steps,
});

it.each([eigenerosion(), eigenfracture(), neural()])(
  '$name ends the path of a separated body at once',
  async (model) => {
    const [intact, separated, ...path] = await runCase(
      createBlock(5, [{ to: 0.02, count: 1 }, { to: 0.1, count: 1 }, { follow: 5 }]),
      model,
    );
    expect(path).toMatchObject([{ t: 0.1, fracture: separated.fracture, pathEnded: true }]);
    expect(Math.abs(getForces(path)[0])).toBeLessThan(1e-6 * getForces([intact])[0]);
  },
);

it.each([eigenerosion(), eigenfracture(), neural(), phaseField()])(
  '$name finds no path if a declared crack separates the body',
  async (model) => {
    await expect(runCase(createBlock(13, [{ follow: 5 }]), model)).rejects.toThrow(
      /declared crack separates/,
    );
  },
);

it.each([3, 4, 5, 7])('separates a plain bar in about %d steps, with one crack', async (follow) => {
  const steps = await runCase(
    {
      ...createBlock(0, [{ follow }]),
      mesh: { grid: { from: [0, 0], to: [12, 16], cells: [12, 16] } },
      analysis: 'plane-stress',
      boundary: {
        grip: { group: 'top', uy: 't' },
        base: { group: 'bottom', uy: 0 },
        pin: {
          box: [
            [0, 0],
            [0, 0],
          ],
          ux: 0,
        },
      },
    },
    eigenerosion({ epsilon: 2 }),
  );
  const forces = getForces(steps);
  expect(Math.abs(forces.at(-1)!)).toBeLessThan(0.01 * forces[0]);
  expect(Math.abs(steps.at(-1)!.fracture / (0.2 * 12) - 1)).toBeLessThan(0.1);
});

it.each([{ pressure: 30 }, { ux: -0.2 }])(
  'takes the peak from the driven entry, not from the constant %o',
  async (load) => {
    const block = createBlock(5, [{ to: 0.02, count: 4 }]);
    const boundary = {
      grip: { group: 'top', uy: 't' },
      base: { group: 'bottom', uy: 0 },
      wall: {
        box: [
          [0, 0],
          [0, 6],
        ],
        ux: 0,
      },
      side: {
        box: [
          [12, 0],
          [12, 6],
        ],
        ...load,
      },
    };
    const steps = await runCase({ ...block, boundary }, eigenerosion({ growth: 'none' }));
    expect(loadCurves(steps)).toMatchObject([{ boundary: 'grip', axis: 'y' }]);
  },
);
