import { getKnownLoads, type Stage } from '@eigenfracture/core';
import type { LoadCurve, LoadPoint } from './load-curve.js';

/** A peak is over when the force has fallen by this share. */
const FALL = 0.02;
/** A followed path steps past a peak by less than this share of it. */
const PATH_RESOLUTION = 0.004;

/** The greatest force before the first fall. Undefined if there has been none. */
export function firstPeak({ points }: LoadCurve): LoadPoint | undefined {
  let best: LoadPoint | undefined;
  for (const point of points.filter(({ converged }) => converged)) {
    if (!best || Math.abs(point.force) > Math.abs(best.force)) best = point;
    else if (Math.abs(point.force) < (1 - FALL) * Math.abs(best.force)) return best;
  }
  return undefined;
}

/** The share of a peak by which the steps leave it open: that by which t goes on in the next one. */
export function peakResolution(stages: readonly Stage[], { step, t }: { step: number; t: number }): number {
  const nextLoad: number | undefined = getKnownLoads(stages)[step];
  return nextLoad !== undefined && t !== 0 ? Math.abs(nextLoad / t - 1) : PATH_RESOLUTION;
}
