import { defineModel, type Body, type Eigendeformation } from '@eigenfracture/core';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { costChecks } from '../src/costs.js';
import { hygieneChecks } from '../src/hygiene.js';
import { checkModel } from '../src/index.js';
import { mechanicsChecks } from '../src/mechanics.js';
import { refinementChecks } from '../src/refinement.js';
import { BREAKING } from '../src/specimens.js';

type Fault = (body: Body, sound: Eigendeformation) => Partial<Eigendeformation>;

/** Knows the length of its declared cracks, and parts along their row at the breaking load. */
function toy(fault: Fault) {
  return defineModel({
    name: 'toy',
    summary: '',
    options: z.object({}),
    start(body) {
      const { mesh, cracks, crackedCells, thickness } = body;
      const integrity = new Float64Array(mesh.cellCount).fill(1);
      for (const cell of crackedCells) integrity[cell] = 0;
      const sides = cracks.flatMap(({ points }) =>
        points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1])),
      );
      const cost = body.material(0).Gc * thickness * sides.reduce((sum, side) => sum + side, 0);
      const sound: Eigendeformation = {
        integrity,
        fractureEnergy: () => cost,
        damage: () => ({ location: 'cells', values: integrity.map((g) => 1 - g) }),
        minimise(equilibrium) {
          if (equilibrium.t > 1.5 * BREAKING)
            integrity.fill(0, crackedCells[0], crackedCells[0] + mesh.grid!.cells[0]);
          return { status: equilibrium.solve(), iterations: 1 };
        },
        save: () => ({ integrity: integrity.slice() }),
        restore: (saved) => integrity.set(saved.integrity),
      };
      return { ...sound, ...fault(body, sound) };
    },
  });
}

const costing =
  (cost: (body: Body, right: number) => number): Fault =>
  (body, sound) => ({ fractureEnergy: () => cost(body, sound.fractureEnergy()) });

/** Changes the integrity before each step's solve, or after it. */
const meddling =
  (when: 'before' | 'after', change: (integrity: Float64Array, t: number, body: Body) => unknown): Fault =>
  (body, sound) => ({
    minimise(equilibrium) {
      if (when === 'before') change(sound.integrity, equilibrium.t, body);
      const outcome = sound.minimise(equilibrium);
      if (when === 'after') change(sound.integrity, equilibrium.t, body);
      return outcome;
    },
  });

/** Spoils its state when the mesh is refined. */
const transferring =
  (spoil: (integrity: Float64Array) => unknown): Fault =>
  (_, { integrity }) => ({
    indicator: () => [],
    transfer: (saved, carry) => (integrity.set(carry('cells', saved.integrity)), spoil(integrity)),
  });

let runs = 0;
const faults: [check: string, Fault, RegExp][] = [
  ['intact', costing((_, right) => right + 1e-6), /no crack and no load/],
  ['intact', meddling('before', (integrity) => integrity.fill(0.9)), /0.9 of its stiffness/],
  ['does not fall', costing((_, right) => right * Math.exp(-3000 * right)), /A longer crack costs/],
  ['along the mesh', costing((_, right) => 1.2 * right), /1.2 Gc on a mesh/],
  [
    '30°',
    costing((body) => body.material(0).Gc * body.crackedCells.length * Math.sqrt(body.measures[0])),
    /1.3\d+ Gc on a mesh/,
  ],
  ['converges', () => ({}), /costs 2 times as much.*does not converge/],
  ['the thickness and', costing((body, right) => right / body.thickness), /the thickness gives 1 times/],
  [
    'Forces',
    meddling('before', (integrity, t) => integrity.fill(1 - 2000 * Math.abs(t), 0, 100)),
    /In tension, the force/,
  ],
  ['equilibrium', meddling('after', (integrity) => integrity.fill(0.5, 0, 100)), /One more solve/],
  ['heal', meddling('before', (integrity, t) => t === 0 && integrity.fill(1)), /healed/],
  [
    'heal',
    () => ({ minimise: (equilibrium) => ({ status: equilibrium.solve(), iterations: 1 }) }),
    /still has 1 of/,
  ],
  [
    'heal',
    (_, { integrity }) => ({ damage: () => ({ location: 'cells', values: integrity.map(() => NaN) }) }),
    /is NaN/,
  ],
  ['Inputs', meddling('after', (_g, _t, body) => body.measures.fill(1)), /changed its measures/],
  ['same input', costing((_, right) => right + 1e-12 * runs++), /Two runs differ/],
  ['finer mesh', transferring((integrity) => integrity.fill(1)), /heals/],
  ['finer mesh', transferring((integrity) => integrity.fill(0, 0, 9)), /thickens/],
  [
    'finer mesh',
    (body, sound) => ({ ...transferring(() => 0)(body, sound), fractureEnergy: () => body.mesh.cellCount }),
    /changes the fracture energy/,
  ],
  ['saved state', () => ({ restore: () => {} }), /After restore/],
];

const checks = Object.entries({
  ...costChecks,
  ...mechanicsChecks,
  ...hygieneChecks,
  ...refinementChecks,
}).map(([name, run]) => ({ name, run }));
const checkNamed = (part: string) => checks.find(({ name }) => name.includes(part))!;

it('passes a sound model', () => {
  expect(checkModel(toy(() => ({}))).filter(({ passed }) => !passed)).toEqual([]);
});

it.each(faults)('the check on "%s" rejects its fault (%#)', (part, fault, message) => {
  const model = { ...toy(fault)(), options: { epsilon: 1 } };
  expect(() => checkNamed(part).run(() => model)).toThrow(message);
});

it('has a fault for every check', () => {
  expect(new Set(faults.map(([part]) => checkNamed(part))).size).toBe(checks.length);
});

it('fails a model that throws, and goes on', () => {
  const results = checkModel(
    toy(() => {
      throw new Error('Oops.');
    }),
  );
  const others = results.filter(({ name }) => !name.includes('converges'));
  expect(others.map(({ passed, detail }) => [passed, detail])).toEqual(
    checks.slice(1).map(() => [false, 'Oops.']),
  );
});
