import { getKnownLoads, InputError, Schedule, type Follow, type Ramp } from '@eigenfracture/core';
import { MOST_STEPS } from './schema.js';

/** The value of t at each step up to the first `follow`, after which none is known. The start, t = 0, is not a step. */
export function loadSteps(stages: readonly (Ramp | Follow)[]): number[] {
  const { expectedCount } = new Schedule(stages);
  if (expectedCount > MOST_STEPS)
    throw new InputError(`There are ${expectedCount} steps; the limit is ${MOST_STEPS}.`);
  return getKnownLoads(stages);
}
