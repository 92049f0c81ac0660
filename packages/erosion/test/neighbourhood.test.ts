import { vec, type Vector } from '@eigenfracture/core';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { straightened } from '../src/cost/convex.js';
import { neighbourhoodCost } from '../src/index.js';
import { bodyOf, cellsWhere, crack, material, row, slit, square, triangles, turned } from './bodies.js';

const n = 40;
const h = 1 / n;
const mesh = square(n);
const plain = (body, epsilon) => neighbourhoodCost(body, { epsilon, widthCorrection: false });
const area = (body, epsilon) => 2 * epsilon * plain(body, epsilon).energy();
const closedForm = (m, epsilon) => m * h * h + 2 * (m + 1) * h * epsilon + Math.PI * epsilon ** 2;
const intact = bodyOf(mesh);
const seeded = { seed: 4, numRuns: 10 };

describe('the ε-neighbourhood', () => {
  it.each([h / 100, h, 0.3])("is the paper's closed form for a straight row, at ε = %f", (epsilon) => {
    const body = bodyOf(mesh, { material: { ...material, Gc: 3 }, thickness: 0.5 }, row(20 * n + 16, 9));
    expect(area(body, epsilon) / (1.5 * closedForm(9, epsilon))).toBeCloseTo(1, 12);
  });

  it('gives the closed form cell by cell, at any angle', async () => {
    const some = (min, max) => fc.double({ min, max, noNaN: true });
    await fc.assert(
      fc.property(some(0, 6.3), some(h / 100, 0.3), fc.integer({ min: 2, max: 9 }), (angle, epsilon, m) => {
        const cost = plain(bodyOf(turned(mesh, angle)), epsilon);
        for (const cell of row(20 * n + 16, m)) cost.add(cell);
        expect(Math.abs((2 * epsilon * cost.energy()) / closedForm(m, epsilon) - 1)).toBeLessThan(5e-4);
      }),
      seeded,
    );
  });

  it('counts the inside of a corner once', () => {
    const corner = [...row(10 * n + 10, 10), ...row(1, 9).map((j) => (10 + j) * n + 10)];
    const exact = 19 * h * h + 40 * h * 0.1 + ((5 * Math.PI) / 4 - 1) * 0.1 ** 2;
    expect(area(bodyOf(mesh, {}, corner), 0.1) / exact).toBeCloseTo(1, 3.7);
  });

  it('is clipped to the body', () => {
    expect(area(bodyOf(mesh, {}, row(20 * n, n)), 0.1) / (h + 0.2)).toBeCloseTo(1, 4);
    expect(area(bodyOf(turned(mesh, 1), {}, row(0, n)), 0.1) / (h + 0.1)).toBeCloseTo(1, 4);
    expect(area(bodyOf(mesh, {}, [20 * n + 20]), 7)).toBeCloseTo(1, 4);
  });

  it('weighs each region by its Gc', () => {
    const body = bodyOf(
      mesh,
      { regions: [{ cells: cellsWhere(mesh, (x) => x > 0.5), material: { Gc: 4 } }] },
      row(20 * n + 15, 10),
    );
    expect(area(body, 0.1) / (2.5 * closedForm(10, 0.1))).toBeCloseTo(1, 3.7);
  });

  it('ignores the order of cells', () => {
    const cells = [3, 500, 501, 541, 700, 620];
    const [forth, back] = [cells, cells.toReversed()].map((order) => area(bodyOf(mesh, {}, order), 0.15));
    expect(forth).toBeCloseTo(back, 12);
  });

  it.each([false, true])(
    'never falls and undoes exactly, with widthCorrection %s',
    async (widthCorrection) => {
      const patch = fc.nat(35).map((k) => (k % 6) + n * Math.floor(k / 6));
      const cells = fc.uniqueArray(patch, { minLength: 1, maxLength: 30 });
      await fc.assert(
        fc.property(cells, (cells) => {
          const cost = neighbourhoodCost(intact, { epsilon: 0.15, widthCorrection });
          const before = cells.map((cell) => {
            const [energy, increase] = [cost.energy(), cost.increase(cell)];
            cost.add(cell);
            expect(increase).toBeGreaterThanOrEqual(0);
            expect(cost.energy()).toBeCloseTo(energy + increase, 12);
            return energy;
          });
          for (const energy of before.toReversed()) {
            cost.undo();
            expect(cost.energy()).toBe(energy);
          }
        }),
        seeded,
      );
    },
  );
});

describe('the width correction', () => {
  const corrected = (body, epsilon) => neighbourhoodCost(body, { epsilon, widthCorrection: true });

  it.each([0, 30, 45])('makes a straight crack at %i° cost Gc per length', (degrees) => {
    const slope = Math.tan((degrees * Math.PI) / 180);
    for (const cells of [square(100), triangles(square(100))]) {
      const [short, long] = [0.1, 0.7].map((run) =>
        bodyOf(cells, { cracks: [crack(0.15, 0.123, 0.15 + run, 0.123 + run * slope)] }),
      );
      const perLength = (cost) =>
        (cost(long, 0.06).energy() - cost(short, 0.06).energy()) / (0.6 * Math.hypot(1, slope));
      expect(Math.abs(perLength(corrected) - 1)).toBeLessThan(0.025);
      expect(perLength(plain)).toBeGreaterThan(1.07);
    }
  });

  it('charges the whole length where cells are larger than ε', () => {
    const cost = corrected(intact, h / 10);
    for (const cell of row(20 * n, 10)) cost.add(cell);
    expect(cost.energy() / (9.5 * h + (Math.PI * h) / 40)).toBeCloseTo(1, 3);
  });

  it('charges no disc for the first cells at a meshed slit, and nothing for the slit', () => {
    const cost = corrected(bodyOf(slit(n)), 0.15);
    expect(cost.energy()).toBe(0);
    for (const cell of row(20 * n + 19, 5)) cost.add(cell);
    expect(cost.energy()).toBeGreaterThan(4 * h);
    expect(cost.energy()).toBeLessThan(5 * h);
  });
});

it('joins the pieces of straight cracks, in any order, and keeps kinks, gaps and crossings', () => {
  const along = (from: Vector, to: Vector, count: number): Vector[][] =>
    Array.from({ length: count }, (_, k) => [k, k + 1].map((i) => vec.lerp(from, to, i / count)));
  const lines: Vector[][] = [
    [0, 0, 1, 0],
    [1, 0, 2, 0.001],
    [0.5, -1, 0.5, 1],
    [0.5, 1.001, 0.5, 2],
  ].map(([x0, y0, x1, y1]) => [vec.from([x0, y0]), vec.from([x1, y1])]);
  const pieces = lines.flatMap(([from, to]) => [...along(from, to, 7), ...along(to, from, 3)]);
  const joined = straightened(pieces.toReversed(), 1e-12);
  expect(joined).toHaveLength(lines.length);
  for (const line of lines)
    expect(joined.some((ends) => ends.every((end, i) => vec.distance(end, line[i]) < 1e-12))).toBe(true);
});
