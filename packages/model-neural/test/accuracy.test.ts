import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { allPairs, builtInShapes, neuralCost, scorePairs } from '../src/index.js';
import { bodyOf, grid, simplices } from './bodies.js';

it("the fitted pair is within 8 % and a fifth of the paper's, and a linear activation does not converge", () => {
  const names = ['paper', 'fitted', 'ball+linear (uncorrected)'];
  const [paper, fitted, linear] = scorePairs(
    allPairs(builtInShapes).filter(({ name }) => names.includes(name)),
  ).pairs;
  expect(fitted.worstError).toBeLessThan(Math.min(0.08, paper.worstError / 5));
  for (const { rate } of [paper, fitted]) expect(Math.abs(rate - 0.5)).toBeLessThan(0.1);
  expect(Math.abs(linear.rate)).toBeLessThan(0.03);
  expect(linear.byLength.at(-1)!.error).toBeCloseTo(Math.SQRT2 - 1, 2);
});

it('the model itself is as accurate, on other cracks', async () => {
  const meshes = [grid(48, 48), simplices(grid(48, 48))];
  const between = (min: number, max: number) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  const property = fc.property(
    fc.constantFrom(...meshes),
    between(20, 45),
    between(0, 4),
    between(0, 1),
    (mesh, length, angle, offset) => {
      const ends = [-length / 2, length / 2].map((t) => [
        23.5 + offset + t * Math.cos(angle),
        24.3 + t * Math.sin(angle),
      ]);
      expect(Math.abs(neuralCost(bodyOf(mesh, ends), { epsilon: 4 }).energy() / length - 1)).toBeLessThan(
        0.08,
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
