import type { Advance } from '../../fem/model.js';

/** Relative tolerance of the critical load. */
const LOAD_TOLERANCE = 2e-4;
const MAX_TRIALS = 40;
/**
 * Under loads that are not proportional: the first change of t relative to t, which only measures the slope, and the
 * growth of that limit per trial. They affect the number of trials, not the critical load.
 */
const TRUST_REGION = { initial: 0.01, growth: 4 };

export interface LoadSearch {
  readonly initialLoad: number;
  /** A signed change of t that increases the load significantly. */
  readonly loadScale: number;
  /** Whether every load is proportional to t, so that t times the factor is the critical load. */
  readonly isProportional: boolean;
  /** Whether the search is to end after a trial with this factor, if no trial has been supercritical. */
  isOutOfRange(factor: number): boolean;
}

/**
 * Solves `advanceAt(t).factor` = 1 for t, and leaves the body at that load. 1/factor is nearly linear in t, but
 * constant while a preload keeps the cracks closed. So the secant method is safeguarded by a trust region and a bracket.
 */
export function findCriticalLoad(advanceAt: (t: number) => Advance, search: LoadSearch): Advance {
  const { initialLoad, loadScale, isProportional } = search;
  let iterations = 0;
  let maxChange = TRUST_REGION.initial * Math.max(Math.abs(initialLoad), Math.abs(loadScale));
  let previous: { t: number; residual: number } | undefined;
  let subcritical: number | undefined;
  let supercritical: number | undefined;
  for (let t = initialLoad, trial = 1; ; trial++, maxChange *= TRUST_REGION.growth) {
    const { status, factor, ...outcome } = advanceAt(t);
    iterations += outcome.iterations;
    if (status !== 'converged' || Math.abs(factor - 1) <= LOAD_TOLERANCE)
      return { status, iterations, factor };
    if (supercritical === undefined && search.isOutOfRange(factor))
      return { status, iterations, factor: Infinity };
    if (trial === MAX_TRIALS) return { status: 'not-converged', iterations, factor };

    const residual = 1 / factor - 1;
    if (residual < 0) subcritical = t;
    else supercritical = t;
    let next = previous ? t - (residual * (t - previous.t)) / (residual - previous.residual) : t * factor;
    if (subcritical !== undefined && supercritical !== undefined) {
      // The factor is discontinuous, as when another tip becomes critical.
      if (Math.abs(supercritical - subcritical) <= (LOAD_TOLERANCE / 10) * Math.abs(t))
        return { status, iterations, factor: 1 };
      if (!((next - subcritical) * (next - supercritical) < 0)) next = (subcritical + supercritical) / 2;
    } else {
      const direction = -Math.sign(residual * loadScale);
      const change = direction * (next - t);
      const isTrusted = change > 0 && (isProportional ? Number.isFinite(change) : change <= maxChange);
      if (!isTrusted) next = t + direction * maxChange;
    }
    previous = { t, residual };
    t = next;
  }
}
