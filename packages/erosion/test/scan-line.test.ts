import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Journal } from '../src/cost/journal.js';
import { ScanLine } from '../src/cost/scan-line.js';

// With whole numbers, the line is a row of unit pieces and every integral is exact.
const LENGTH = 40;
const interval = fc
  .tuple(fc.nat(LENGTH - 1), fc.integer({ min: 1, max: 6 }))
  .map(([low, length]) => [low, Math.min(low + length, LENGTH)]);
const layers = fc.array(fc.tuple(interval, fc.integer({ min: 1, max: 5 })), { maxLength: 8 });
const changes = fc.array(fc.array(interval, { maxLength: 4 }), { minLength: 1, maxLength: 150, size: 'max' });
const pieces = Array.from({ length: LENGTH }, (_, k) => k);

it('integrates what is uncovered as a row of pieces does, through covers and their undoing', async () => {
  await fc.assert(
    fc.property(layers, changes, (layers, changes) => {
      const line = new ScanLine(
        layers.flatMap(([[low, high], jump]) => [
          { position: high, jump: -jump },
          { position: low, jump },
        ]),
      );
      const holds = ([low, high], k) => low <= k && k < high;
      let left = pieces.map((k) =>
        layers.reduce((sum, [span, jump]) => sum + (holds(span, k) ? jump : 0), 0),
      );
      const check = (expected) => {
        expect(pieces.map((k) => line.uncovered(k, k + 1))).toEqual(expected);
        expect(line.uncovered(-1, LENGTH + 1)).toBe(expected.reduce((sum, weight) => sum + weight));
      };
      const journal = new Journal();
      const earlier = changes.map((spans, index) => {
        const before = left;
        journal.begin(index);
        for (const span of spans) {
          journal.record(line);
          line.cover(...span);
          left = left.map((weight, k) => (holds(span, k) ? 0 : weight));
        }
        check(left);
        return before;
      });
      while (earlier.length > 0) {
        expect(journal.undo()).toBe(earlier.length - 1);
        check(earlier.pop());
      }
    }),
    { seed: 6, numRuns: 30 },
  );
});

it('restores more lines than it first has room for', () => {
  const lines = Array.from({ length: 2000 }, () => new ScanLine([{ position: 0, jump: 1 }]));
  const journal = new Journal();
  lines.forEach((line, k) => line.cover(0, k + 1));
  journal.begin(0);
  for (const line of lines) {
    journal.record(line);
    line.cover(0, 5000);
  }
  journal.undo();
  expect(lines.map((line) => line.uncovered(0, 5000))).toEqual(lines.map((_, k) => 4999 - k));
});
