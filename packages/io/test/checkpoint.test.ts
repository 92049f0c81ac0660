import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCheckpoint, writeCheckpoint } from '../src/index.js';
import { folder, refusal } from './case-fixture.js';

const path = join(folder, 'checkpoint.bin');
const checkpoints = fc.record({
  metadata: fc.json({ stringUnit: 'binary' }).map((text) => JSON.parse(text.replace(/-0\b/g, '0'))),
  arrays: fc.dictionary(
    fc.string({ unit: 'binary' }),
    fc.oneof(
      fc.float32Array(),
      fc.float64Array().map((values) => values.subarray(1)),
    ),
    { noNullPrototype: true },
  ),
});

it('comes back to the last bit', async () => {
  const property = fc.property(checkpoints, (checkpoint) => {
    writeCheckpoint(path, checkpoint);
    expect(readCheckpoint(path)).toEqual(checkpoint);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

it('is refused with any bit changed, or cut anywhere', () => {
  writeCheckpoint(path, {
    metadata: { step: 3 },
    arrays: { u: Float64Array.of(1, NaN), d: Float32Array.of(2) },
  });
  const whole = readFileSync(path);
  for (let i = 0; i < whole.length; i++) {
    const flipped = whole.map((byte, k) => (k === i ? byte ^ (1 << (i % 8)) : byte));
    for (const bytes of [flipped, whole.subarray(0, i)]) {
      writeFileSync(path, bytes);
      expect(refusal(() => readCheckpoint(path))).toMatch(/damaged|format/);
    }
  }
});

it('of a later format is refused as such', () => {
  writeFileSync(path, 'eigenfracture checkpoint 2\n');
  expect(refusal(() => readCheckpoint(path))).toMatch(/has checkpoint format 2, .* reads format 1/);
});
