import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { sweepRates, sweepReport, type Sweep } from '../src/index.js';
import { fitConvergence } from '../src/sweep/rates.js';

const sampled = (sizes: number[], law: (h: number) => number) => sizes.map((h) => [h, law(h)] as const);

it('finds the rate and the limit of a power law, on any meshes and in any units', async () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const sizes = fc.shuffledSubarray([1, 0.7, 0.5, 0.3, 0.125], { minLength: 3 });
  const property = fc.property(
    sizes,
    between(0.3, 3),
    between(-5, 5),
    fc.constantFrom(-2, 0.1),
    between(1e-6, 1e3),
    (hs, rate, limit, C, unit) => {
      const fit = fitConvergence(
        sampled(
          hs.map((h) => h * unit),
          (h) => limit + C * (h / unit) ** rate,
        ),
      );
      expect(fit).toMatchObject({ rate: expect.closeTo(rate, 5), limit: expect.closeTo(limit, 5) });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it.each([
  [sampled([1, 0.5], (h) => h), /three meshes/],
  [sampled([1, 0.5, 0.25], (h) => 1 + 1e-12 * h), /does not change/],
  [sampled([1, 0.5, 0.25], (h) => (h - 0.5) ** 2), /not monotonic/],
  [sampled([1, 0.5, 0.25], (h) => 1 / h), /does not converge/],
  [sampled([1, 0.5, 0.25], Math.log), /does not converge/],
])('gives no rate where there is none: %#', (points, note) => {
  expect(fitConvergence(points)).toEqual({ note: expect.stringMatching(note) });
});

const NAME = '=<script>"x"';
const sweep: Sweep = {
  title: NAME,
  variables: ['mesh.grid.cells', 'model'],
  rows: [4, 8, 16, 32].flatMap((n) =>
    [NAME, 'b'].map((model, i) => ({
      values: [`[${n}, ${n}]`, model],
      folder: `run-${n}-${i}`,
      h: 1 / n,
      ...(n === 32 && i === 1
        ? { status: 'not-converged', peakForce: 9 }
        : { status: 'done', peakForce: 3 + n ** -(i + 1) }),
    })),
  ),
};

it('fits each series by itself, without the runs that are not done, and only against the mesh size', () => {
  expect(sweepRates(sweep)).toMatchObject([
    { series: `model = ${NAME}`, quantity: 'peakForce', rate: expect.closeTo(1, 6) },
    { series: 'model = b', rate: expect.closeTo(2, 6), limit: expect.closeTo(3, 6) },
  ]);
  expect(sweepRates({ ...sweep, variables: ['mesh.grid.to', 'model'] })).toEqual([]);
});

it('plots against each variable, and keeps names as text', async () => {
  const html = await sweepReport(sweep);
  for (const text of ['Mean cell size h', 'Against model', 'model = b: rate 2.00', 'Not done: 1 of 8']) {
    expect(html).toContain(text);
  }
  expect(html).not.toContain('<script>');
});
