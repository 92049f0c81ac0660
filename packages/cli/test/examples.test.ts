import { nodesOfCell, getNodeCoordinates, Simulation } from '@eigenfracture/core';
import { readCase } from '@eigenfracture/io';
import { describe, expect, it } from 'vitest';
import { builtInModels } from '@eigenfracture/run';
import { workspace } from './program.js';

// The examples' acrylic, in mm, N and MPa. docs/tutorials derives each reference value.
const [E, nu, Gc] = [3000, 0.35, 0.3];
const planeStrainE = E / (1 - nu ** 2);
const toughness = Math.sqrt(planeStrainE * Gc);

async function runExample(name: string, ...overrides: string[]) {
  const { run, history, summary } = workspace();
  await run('init', name);
  const options = [
    '--out',
    'out',
    '--no-report',
    '--no-fields',
    ...overrides.flatMap((one) => ['--set', one]),
  ];
  expect((await run('run', `${name}.yaml`, ...options)).status).toBe(0);
  return { rows: history('out'), ...summary('out') };
}

function expectWithin(fraction: number, value: number, reference: number) {
  expect(Math.abs(value / reference - 1), `${value} against ${reference}`).toBeLessThan(fraction);
}

it("tension: the strip parts at Griffith's load", async () => {
  const [a, width, thickness] = [8, 40, 10];
  const stress = toughness / Math.sqrt((Math.PI * a) / Math.cos((Math.PI * a) / width));
  const { rows, peak, dissipated, warnings } = await runExample('tension');
  expectWithin(0.05, peak.force, stress * width * thickness);
  expect(Math.abs(rows.at(-1)['grip.fy'])).toBeLessThan(1e-3 * peak.force);
  expectWithin(0.02, dissipated, Gc * (width - 2 * a) * thickness);
  expect(warnings).toEqual([]);
});

describe('bending', () => {
  const [span, depth, thickness] = [80, 20, 10];

  it("the notch grows at the load of the bend specimen's formula", async () => {
    const x = 8 / depth;
    const shape =
      (3 * Math.sqrt(x) * (1.99 - x * (1 - x) * (2.15 - 3.93 * x + 2.7 * x ** 2))) /
      (2 * (1 + 2 * x) * (1 - x) ** 1.5);
    const { peak, warnings } = await runExample('bending');
    expectWithin(0.05, -peak.force, (toughness * thickness * depth ** 1.5) / (span * shape));
    expect(warnings).toEqual([]);
  });

  it('without the notch, the lowest fibre stretches as beam theory says, away from the point loads', async () => {
    const { rows } = await runExample(
      'bending',
      'cracks=null',
      'steps=[{to: 0.01, count: 1}]',
      'boundary.a={box: [[19.75, 0], [19.75, 0]]}',
      'boundary.b={box: [[20.25, 0], [20.25, 0]]}',
    );
    const moment = (-rows[0]['punch.fy'] / 2) * (span / 4);
    const strain = (6 * moment) / (planeStrainE * thickness * depth ** 2);
    expectWithin(0.02, (rows[0]['b.ux'] - rows[0]['a.ux']) / 0.5, strain);
  });
});

it('shear: the crack leaves the notch near the angle of greatest hoop stress, on the stretched side', async () => {
  const { run, path } = workspace();
  await run('init', 'shear');
  const { problem, steps, models, modelNames } = readCase(path('shear.yaml'), { warn: expect.unreachable });
  const simulation = new Simulation(problem, models([modelNames[0]], builtInModels)[0].model);
  for (const t of steps) expect(simulation.step(t).status).toBe('converged');

  const fromTip = [...simulation.damage().values].flatMap((damage, cell) => {
    if (damage < 1) return [];
    const corners = [...nodesOfCell(problem.mesh, cell)].map((node) =>
      getNodeCoordinates(problem.mesh, node),
    );
    const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / 4);
    return [{ x: x - 16, y }];
  });
  expect(fromTip.filter(({ y }) => y > 0.1)).toEqual([]);
  const kink = fromTip.filter(({ y }) => y < -2 && y > -4);
  const [x, y] = [kink.reduce((sum, { x }) => sum + x, 0), kink.reduce((sum, { y }) => sum + y, 0)];
  expect(Math.abs(Math.atan2(-y, x) - Math.acos(1 / 3)) * (180 / Math.PI)).toBeLessThan(15);
});

it('hole: damage starts when the concentrated stress reaches the strength of AT1', async () => {
  const [diameter, width, thickness, length] = [8, 40, 2, 0.5];
  const strength = Math.sqrt((3 * E * Gc) / (8 * length));
  const net = 1 - diameter / width;
  const concentration = (2 + net ** 3) / net;
  const { rows, warnings } = await runExample('hole');
  const onset = rows.find(({ fracture }: Record<string, number>) => fracture > 0);
  expectWithin(0.03, onset['grip.fy'], ((strength / concentration) * width * thickness) / 2);
  expect(rows.at(-1)['grip.fy']).toBeLessThan(0.01 * onset['grip.fy']);
  expect(warnings).toEqual([]);
});

describe('the standard specimens', () => {
  const first = (t: number) => `steps=[{to: ${t}, count: 1}]`;

  it.each(['compact', 'cantilever', 'brazilian', 'three-holes', 'l-panel', 'fibre', 'quench'])(
    '%s raises no false alarm',
    async (name) => {
      const { rows, warnings } = await runExample(name, first(0.002));
      expect(rows[0].elastic).toBeGreaterThan(0);
      expect(warnings.filter((warning: string) => !warning.startsWith('Nothing broke'))).toEqual([]);
    },
  );

  it('compact: the crack starts at the load of ASTM E399', async () => {
    const [x, width, thickness] = [0.5, 50, 10];
    const shape =
      ((2 + x) * (0.886 + 4.64 * x - 13.32 * x ** 2 + 14.72 * x ** 3 - 5.6 * x ** 4)) / (1 - x) ** 1.5;
    const { peak, rows } = await runExample('compact', 'steps=[{to: 0.23, count: 1}, {to: 0.26, count: 12}]');
    expect(rows.at(-1).crackGrowth).toBeGreaterThan(0);
    expectWithin(0.03, peak.force, (toughness * thickness * Math.sqrt(width)) / shape);
  });
});
