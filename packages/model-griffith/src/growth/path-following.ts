import { ComputationError } from '@eigenfracture/core';
import type { InterpolatedState } from './interpolated-state.js';

/** The approximate number of segments with which a crack crosses a body. */
const NOMINAL_SEGMENT_COUNT = 40;
/** The path ends if the critical load rises by more than this factor. */
const MAX_LOAD_RATIO = 1e3;

/**
 * The load nearest to `initialLoad` at which G = Gc, by the secant method. K is linear in the loads, so the first
 * estimate is exact for proportional loading.
 */
export function findCriticalLoad(state: InterpolatedState, initialLoad: number): number | undefined {
  let [t, ratio] = [initialLoad, state.getCriticalityRatio(initialLoad)];
  let next = ratio > 0 ? t / ratio : 2 * t;
  for (let i = 0; i < 40 && Number.isFinite(next); i++) {
    if (Math.abs(ratio - 1) < 1e-7) return t;
    const nextRatio = state.getCriticalityRatio(next);
    const slope = (nextRatio - ratio) / (next - t);
    [t, ratio, next] = [next, nextRatio, slope === 0 ? 2 * next : next + (1 - nextRatio) / slope];
  }
  return Math.abs(ratio - 1) < 1e-4 ? t : undefined;
}

export function findOnsetLoad(state: InterpolatedState, initialLoad: number): number {
  const t = findCriticalLoad(state, initialLoad || 1);
  if (t !== undefined) return t;
  throw new ComputationError(
    'There is no path to follow: no crack becomes critical, however far t rises. Check that a load depends on t, ' +
      'that it opens a crack, and that the body is constrained.',
  );
}

/** One of about `stepCount` steps along the path G = Gc. The result has no t if the path has ended. */
export function takePathStep(
  state: InterpolatedState,
  t: number,
  stepCount: number,
): { state: InterpolatedState; t?: number } {
  const segmentsPerStep = (NOMINAL_SEGMENT_COUNT * state.from.refinement) / stepCount;
  const [incrementCount, fraction] =
    segmentsPerStep >= 1 ? [Math.round(segmentsPerStep), 1] : [1, 1 / Math.round(1 / segmentsPerStep)];
  for (let increment = 0; increment < incrementCount; increment++) {
    state = state.planSegment(t).advanceBy(fraction);
    const critical = state.from.tips.length > 0 ? findCriticalLoad(state, t) : undefined;
    if (critical === undefined || Math.abs(critical) > MAX_LOAD_RATIO * Math.abs(t)) return { state };
    t = critical;
  }
  return { state, t };
}
