import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { peakLimit, rankingOf, sweepRates, type Level, type Score } from '../src/index.js';

const levels = (...peaks: (number | undefined)[]): Level[] =>
  peaks.map((peak, i) => ({
    h: 2 ** -i,
    cells: 4 ** i,
    peak,
    resolution: 0.002,
    status: 'done',
    folder: '',
    warnings: [],
  }));
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

it('gives an interval that holds the limit, with a term of higher order and noise', async () => {
  let found = 0;
  const property = fc.property(
    fc.constantFrom(0.5, 1),
    between(-0.15, 0.15),
    between(-0.05, 0.05),
    between(0, 1),
    (rate, first, second, phase) => {
      const peaks = [1, 0.5, 0.25].map(
        (h, i) => 1 + first * h ** rate + second * h ** (2 * rate) - 0.0005 * ((phase * (i + 1) * 7) % 1),
      );
      const { peak } = peakLimit(levels(...peaks), rate);
      if (peak) found++;
      return !peak || (peak.low <= 1 && peak.high >= 1);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
  expect(found).toBeGreaterThan(450);
});

it('is exact for a power law, and narrow', () => {
  for (const rate of [1, undefined]) {
    const { peak } = peakLimit(levels(1.02, 1.01, 1.005), rate);
    expect(peak).toMatchObject({ limit: expect.closeTo(1, 8), rate: expect.closeTo(1, 6) });
    expect(peak!.high - peak!.low).toBeLessThan(0.02);
  }
});

it.each([
  [levels(1.2, 1.1), /three levels/],
  [levels(1.2, undefined, 1.05, 1.02), /a peak on each/],
  [levels(1, 1.19, 1.41), /changes more with each level/],
  [levels(3, 1, 1.5), /too far/],
])('gives no limit where there is none: %#', (rows, note) => {
  expect(peakLimit(rows, 1)).toEqual({ peak: null, note: expect.stringMatching(note) });
});

const sweepOf = (peaks: number[], rest = {}) => ({
  title: '',
  variables: ['mesh.size'],
  rows: peaks.map((peakForce, i) => ({
    values: [2 ** -i],
    h: 2 ** -i,
    status: 'done',
    folder: '',
    peakForce,
    ...rest,
  })),
});

it("widens a sweep's limit by what a fitted rate may hide, and fits no run that did not break", () => {
  // The first change is too large for the first-order tail, so the fitted rate is too high.
  const peaks = [1, 0.5, 0.25].map((h) => 2200 + 100 * h + 400 * h ** 3);
  const [{ limit, low, high }] = sweepRates(sweepOf(peaks));
  expect([limit! > 2205, low! < 2200, high! < 2350]).toEqual([true, true, true]);
  for (const rest of [{ peakStep: 5, steps: 5 }, { warnings: ['Nothing broke by the last step.'] }])
    expect(sweepRates(sweepOf(peaks, rest))).toEqual([
      expect.objectContaining({ note: 'needs three runs that broke' }),
    ]);
});

it('ranks by the median error, in which a missing answer is the worst', () => {
  const scores = (model: string, ...errors: (number | null)[]) =>
    errors.map((error, i) => ({ model, error, specimen: `s${i}`, seconds: 1 }) as Score);
  const ranking = rankingOf([
    ...scores('a', 0, null, null),
    ...scores('b', 0.01, 0.3, null),
    ...scores('c', -0.5, 0.1, -0.2),
  ]);
  expect(ranking).toMatchObject([
    { model: 'c', median: 0.2, worst: 0.5, worstOn: 's0', seconds: 3 },
    { model: 'b', median: 0.3, unanswered: 1 },
    { model: 'a', median: null },
  ]);
});
