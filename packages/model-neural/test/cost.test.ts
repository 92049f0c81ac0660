import { gridMesh, Simulation, type Body } from '@eigenfracture/core';
import { neighbourhoodCost } from '@eigenfracture/erosion';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  builtInShapes,
  defineActivation,
  defineMollifier,
  neural,
  neuralCost,
  type NeuralOptions,
} from '../src/index.js';
import { bodyOf, grid, range, simplices, slit } from './bodies.js';

const PAPER = { mollifier: 'ball', activation: 'step', normalisation: 'paper' } as const;

const within = (value: number, expected: number, share: number) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);

function added(body: Body, cells: number[], options: NeuralOptions = {}) {
  const cost = neuralCost(body, { epsilon: 4, ...options });
  const before = cost.energy();
  for (const cell of cells) cost.add(cell);
  return cost.energy() - before;
}

describe("the paper's pair", () => {
  it.each([1, 6])("gives Steiner's area for a row of cells, at ε = %d", (epsilon) => {
    const body = bodyOf(grid(40, 20), [
      [10, 10.5],
      [30, 10.5],
    ]);
    within(
      neuralCost(body, { ...PAPER, epsilon }).energy(),
      (20 + 42 * epsilon + Math.PI * epsilon ** 2) / (2 * epsilon),
      0.007,
    );
  });

  it('gives the volume around a slab of cubes', () => {
    const body = bodyOf(grid(18, 18, 9), [
      [4, 4, 4.5],
      [14, 4, 4.5],
      [14, 14, 4.5],
      [4, 14, 4.5],
    ]);
    const volume = 100 + 240 * 3 + 21 * Math.PI * 9 + 36 * Math.PI;
    within(neuralCost(body, { ...PAPER, epsilon: 3 }).energy(), volume / 6, 0.015);
  });

  it.each([
    ['squares', grid(30, 20)],
    ['triangles beside a slit', simplices(slit(grid(30, 20), 5, 12))],
  ])('reproduces eigenerosion on %s, at a surface and across regions', (_, mesh) => {
    const regions = [{ cells: range(0, mesh.cellCount / 2), material: { Gc: 3 } }];
    const body = bodyOf(
      mesh,
      [
        [0, 18.2],
        [14, 8.3],
        [22, 12],
      ],
      { regions, thickness: 2 },
    );
    const exact = neighbourhoodCost(body, { epsilon: 3, widthCorrection: false });
    within(neuralCost(body, { ...PAPER, epsilon: 3 }).energy(), exact.energy(), 0.007);
  });
});

describe('the band normalisation', () => {
  const pairs = Object.keys(builtInShapes.mollifier).flatMap((mollifier) =>
    Object.keys(builtInShapes.activation).map((activation) => ({ mollifier, activation })),
  );
  const row = bodyOf(grid(80, 3), [
    [0, 1.5],
    [20, 1.5],
  ]);

  it('makes each further length of a row cost Gc, for every pair', () => {
    for (const pair of pairs) within(added(row, range(100, 50), { ...pair, epsilon: 6 }), 50, 0.015);
  });

  it('does not depend on the scale of φ or f', () => {
    const mollifier = defineMollifier({ shape: (r) => 1e-9 * (1 - r) });
    const activation = defineActivation({ shape: (s) => 50 * Math.min(s, 0.1) });
    const energy = (pair: NeuralOptions) => neuralCost(row, { ...pair, epsilon: 3 }).energy();
    within(energy({ mollifier, activation }), energy({ mollifier: 'cone', activation: 'ramp' }), 1e-9);
  });

  it('counts cells if f is linear and the width is not corrected', () => {
    const body = bodyOf(grid(40, 40), [
      [5.2, 5],
      [35.2, 35],
    ]);
    const options = { activation: 'linear', widthCorrection: false, epsilon: 5 };
    within(neuralCost(body, options).energy(), body.crackedCells.length, 0.005);
  });

  it('holds for rows of oblong cells, either way', () => {
    const mesh = gridMesh({ from: [0, 0], to: [60, 60], cells: [30, 120] });
    for (const end of [
      [55, 5.2],
      [5.2, 55],
    ])
      within(neuralCost(bodyOf(mesh, [[5.2, 5.2], end]), { epsilon: 6 }).energy(), 49.8, 0.09);
  });

  it('is the same along a surface as inside, and makes no thin ligament free', () => {
    const body = bodyOf(grid(40, 21));
    within(added(body, range(5, 30)), added(body, range(405, 30)), 0.01);
    expect(added(bodyOf(grid(3, 41)), range(60, 3))).toBeGreaterThan(0.65 * 3);
  });

  it('continues a meshed notch at Gc per length from its first cells', () => {
    const body = bodyOf(slit(grid(50, 20), 10, 20));
    expect(neuralCost(body, { epsilon: 4 }).energy()).toBe(0);
    for (const count of [4, 25]) expect(Math.abs(added(body, range(520, count)) - count)).toBeLessThan(0.5);
  });

  it('charges a weak layer one cell thick its own Gc', () => {
    const layer = range(405, 30);
    const weak = bodyOf(grid(40, 21), undefined, { regions: [{ cells: layer, material: { Gc: 0.1 } }] });
    within(added(weak, layer), 0.1 * added(bodyOf(grid(40, 21)), layer), 1e-9);
  });

  it.each([1, 3, 10])('charges Gc per area for a crack right through a plate %d cells thick', (thickness) => {
    const points = [
      [-1, 5.5, -1],
      [21, 5.5, -1],
      [21, 5.5, 11],
      [-1, 5.5, 11],
    ];
    within(
      neuralCost(bodyOf(grid(20, 11, thickness), points), { epsilon: 3 }).energy(),
      20 * thickness,
      0.03,
    );
  });

  it.each([
    ['cubes', (n: number) => grid(n, n, n), [14, 34]],
    ['tetrahedra', (n: number) => simplices(grid(n, n, n)), [10, 22]],
  ])('tends to the area of a tilted penny crack on %s', (_, meshOf, sizes) => {
    const errors = sizes.map((n) => {
      const radius = 0.45 * n;
      const points = range(0, 48).map((k) => {
        const [u, v] = [Math.cos((k * Math.PI) / 24), Math.sin((k * Math.PI) / 24)];
        return [u * Math.cos(0.4), v, u * Math.sin(0.4)].map((x) => n / 2 + 0.13 + radius * x);
      });
      const area = 24 * radius ** 2 * Math.sin(Math.PI / 24);
      return Math.abs(
        neuralCost(bodyOf(meshOf(n), points), { epsilon: Math.sqrt(radius), resolution: 5 }).energy() / area -
          1,
      );
    });
    expect(errors[1]).toBeLessThan(Math.min(errors[0], 0.15));
  });
});

it('never falls, ignores the order of cells, and undoes exactly', async () => {
  const meshes = [grid(8, 8), simplices(grid(8, 4)), grid(4, 4, 4)].map((mesh) => bodyOf(mesh));
  const cells = fc.uniqueArray(fc.nat(63), { minLength: 2, maxLength: 25, size: 'max' });
  const activations = fc.constantFrom('fitted', 'threshold', 'step');
  const property = fc.property(fc.constantFrom(...meshes), cells, activations, (body, cells, activation) => {
    // In 3D the width correction needs the cracks' sections, which these cells lack.
    const options = { activation, epsilon: 2.5, resolution: 6, widthCorrection: body.mesh.dimension === 2 };
    const cost = neuralCost(body, options);
    const energies = cells.map((cell) => {
      const [before, increase] = [cost.energy(), cost.increase(cell)];
      cost.add(cell);
      expect(increase).toBeGreaterThanOrEqual(0);
      expect(cost.energy()).toBeCloseTo(before + increase, 10);
      return before;
    });
    const declared = Object.create(body, { crackedCells: { value: Int32Array.from(cells).sort() } });
    expect(neuralCost(declared, options).energy()).toBeCloseTo(cost.energy(), 8);
    for (const before of energies.toReversed()) expect((cost.undo(), cost.energy())).toBe(before);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

describe('options', () => {
  const problem = {
    mesh: grid(9, 9),
    analysis: 'plane-strain',
    material: { E: 1, nu: 0, Gc: 1 },
    boundary: [],
  } as const;
  const warningsOf = (options: NeuralOptions) => {
    const warnings: string[] = [];
    new Simulation(problem, neural({ epsilon: 4, ...options }), { warn: (text) => warnings.push(text) });
    return warnings.join();
  };

  it('warn if short cracks would grow for free', () => {
    expect(warningsOf({ activation: 'threshold' })).toContain('one cell costs 0.00 Gc');
    expect(warningsOf({ activation: 'threshold', growth: 'none' }) + warningsOf({})).toBe('');
  });

  it.each([
    [{ mollifier: defineMollifier({ name: 'none', shape: () => 0 }) }, /mollifier none is 0 everywhere/],
    [{ mollifier: defineMollifier({ shape: (r) => 0.5 - r }) }, /mollifier custom gave -/],
    [{ activation: defineActivation({ shape: (s) => Math.max(s - 2, 0) }) }, /0 all across a straight crack/],
    [{ mollifier: builtInShapes.mollifier.gaussian({ deviation: 0 }) }, /deviation: The mollifier gaussian/],
    [{ mollifier: builtInShapes.activation.step as never }, /what defineMollifier returns/],
    [{ epsilon: 0.01 }, /epsilon is 0.01, but cells are 1.00 wide/],
  ])('are refused with their fault (%#)', (options, message) => {
    expect(() => warningsOf(options)).toThrow(message);
  });
});
