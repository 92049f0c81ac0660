import { vec, type Vector } from '@eigenfracture/core';
import { getAngle, getDirection } from '../geometry/segments.js';
import { extendPattern, findGrowthCandidates, type GrowthCandidate } from './crack-extension.js';
import { getGrownLength, getTipPosition, type CrackPattern } from './crack-pattern.js';
import { CrackState } from './crack-state.js';

/** A segment planned under another load is discarded if the growth direction differs from it by this angle. */
const MAX_DIRECTION_ERROR = (10 * Math.PI) / 180;
/** The bounds of `lengthGain`: the extra segment length during unstable growth, relative to the crack's length. */
const [MIN_LENGTH_GAIN, MAX_LENGTH_GAIN] = [0.05, 0.5];

/**
 * Interpolates all results between two states that differ by one segment. A crack can then grow by any amount, and
 * only each whole segment needs a new mesh.
 */
export class InterpolatedState {
  constructor(
    readonly from: CrackState,
    readonly to?: CrackState,
    readonly fraction = 0,
  ) {}

  /** The states with a non-zero weight. */
  get weightedStates(): [CrackState, number][] {
    const { from, to, fraction } = this;
    return to && fraction > 0
      ? [
          [from, 1 - fraction],
          [to, fraction],
        ]
      : [[from, 1]];
  }

  interpolateValue(getValue: (state: CrackState) => number): number {
    return this.weightedStates.reduce((sum, [state, weight]) => sum + weight * getValue(state), 0);
  }

  /** The maximum √(G / Gc) at t: 0 with no tip, and NaN with no equilibrium. */
  getCriticalityRatio(t: number): number {
    const ratiosByState = this.weightedStates.map(([state]) => getRatiosByPath(state, t));
    if (ratiosByState.some((ratios) => !ratios)) return NaN;
    const interpolated = this.from.tips.map(({ pathIndex }) =>
      this.weightedStates.reduce(
        (sum, [, weight], k) => sum + weight * (ratiosByState[k]?.get(pathIndex) ?? 0),
        0,
      ),
    );
    return Math.max(0, ...interpolated);
  }

  /** Griffith's criterion: grows the cracks at t until G ≤ Gc at every tip, or no equilibrium exists. */
  growToEquilibrium(t: number): { current: InterpolatedState; segmentCount: number } {
    // Segments lengthen during unstable growth. The crack arrests only in a segment of nominal length.
    let [lengthGain, isArresting] = [0, false];
    for (let [current, segmentCount]: [InterpolatedState, number] = [this, 0]; ; segmentCount++) {
      const ratio = current.getCriticalityRatio(t);
      if (!(ratio > 1)) return { current, segmentCount };
      const planned = current.planSegment(t, lengthGain);
      const { from, to = from } = planned;
      const arrestFraction = planned.findArrestFraction(t);
      if (arrestFraction < 1 && lengthGain === 0)
        return { current: new InterpolatedState(from, to, arrestFraction), segmentCount };
      if (arrestFraction < 1) [lengthGain, isArresting] = [0, true];
      else {
        current = new InterpolatedState(to);
        const next = current.getCriticalityRatio(t);
        const proposedGain = next > ratio ? 2 * lengthGain + MIN_LENGTH_GAIN : 0.3 * (next - 1);
        lengthGain =
          isArresting || !(proposedGain >= MIN_LENGTH_GAIN) ? 0 : Math.min(MAX_LENGTH_GAIN, proposedGain);
      }
    }
  }

  /** The fraction of the planned segment at which G ≤ Gc at every tip. √(G / Gc) is linear in the fraction. */
  private findArrestFraction(t: number): number {
    const { from, to = from, fraction } = this;
    const [before, after] = [from, to].map((state) => getRatiosByPath(state, t));
    const requiredFractions = from.tips.map(({ pathIndex }) => {
      const [start, end] = [before?.get(pathIndex) ?? 0, after?.get(pathIndex) ?? Infinity];
      // A tip that breaks through takes the whole segment.
      if (end === Infinity) return 1;
      if (start + fraction * (end - start) <= 1) return fraction;
      return end < 1 ? (start - 1) / (start - end) : 1;
    });
    return Math.max(...requiredFractions);
  }

  /** Plans the next segment for the load t, unless the current plan is still valid. */
  planSegment(t: number, lengthGain = 0): InterpolatedState {
    const { from, to, fraction } = this;
    const candidates = findGrowthCandidates(from, t);
    if (to && !this.isMisaligned(candidates)) return this;
    const start =
      to && fraction > 0 ? new CrackState(this.getPattern(Math.max(fraction, 0.1)), from.refinement) : from;
    const next = extendPattern(start, findGrowthCandidates(start, t), lengthGain);
    return new InterpolatedState(start, new CrackState(next, from.refinement));
  }

  /** Advances along the planned segment by the fraction `increment`. */
  advanceBy(increment: number): InterpolatedState {
    const { from, to, fraction } = this;
    const isSegmentComplete = to && (fraction + increment > 1 - 1e-9 || to.tips.length < from.tips.length);
    return isSegmentComplete
      ? new InterpolatedState(to)
      : new InterpolatedState(from, to, fraction + increment);
  }

  getPattern(fraction = this.fraction): CrackPattern {
    const { from, to } = this;
    if (!to || fraction === 0) return from.pattern;
    const tipPaths = from.pattern.tipPaths.map((tipPath, k) => {
      const next = to.pattern.tipPaths[k];
      if (next.path.length === tipPath.path.length) return tipPath;
      const position = vec.lerp(getTipPosition(tipPath), getTipPosition(next), fraction);
      return { ...next, path: [...tipPath.path, position] };
    });
    return from.pattern.withTipPaths(tipPaths);
  }

  /** The total length of crack growth. */
  getGrowth(): number {
    return this.getPattern().tipPaths.reduce((sum, tipPath) => sum + getGrownLength(tipPath), 0);
  }

  private isMisaligned(candidates: readonly GrowthCandidate[]): boolean {
    const { from, to = from } = this;
    const ratios = candidates.map(({ criticalityRatio }) => criticalityRatio);
    const criticalIndex = ratios.indexOf(Math.max(...ratios));
    const { position, pathIndex } = from.tips[criticalIndex];
    const end: Vector = getTipPosition(to.pattern.tipPaths[pathIndex]);
    if (end === position) return true;
    return (
      Math.cos(getAngle(getDirection([position, end])) - candidates[criticalIndex].angle) <
      Math.cos(MAX_DIRECTION_ERROR)
    );
  }
}

/** √(G / Gc) by index in `tipPaths`. */
function getRatiosByPath(state: CrackState, t: number): Map<number, number> | undefined {
  if (!state.solveAt(t)) return undefined;
  const candidates = findGrowthCandidates(state, t);
  return new Map(state.tips.map(({ pathIndex }, k) => [pathIndex, candidates[k].criticalityRatio]));
}
