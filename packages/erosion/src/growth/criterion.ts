import {
  getKinkedIntensities,
  vec,
  type EnergyRelease,
  type Equilibrium,
  type TipIntensity,
  type Tip,
} from '@eigenfracture/core';
import type { ErodedCells } from '../crack/eroded-cells.js';
import { CostFactor } from './resistance.js';
import { Toughness } from './toughness.js';

/** The kinks that are compared: every 5°, up to a right angle each way. */
const SPACING = Math.PI / 36;
const KINKS = Array.from({ length: 37 }, (_, k) => (k - 18) * SPACING);
const scores = new Float64Array(KINKS.length);
/** No direction is sought at a tip whose G is this far below what matters, even at the least Gc near it. */
const FAR_BELOW = 0.1;
/** How the cost depends on direction is measured again after a run of this many ε. */
const REMEASURED = 4;

/** A tip in the direction in which G/R is greatest, where R = dEⁱ/dA is the resistance. */
export interface Drive {
  readonly tip: Tip;
  readonly kink: number;
  /** G/R */
  readonly ratio: number;
  /** The greatest Gc that this G can cut. */
  readonly toughest: number;
}

export function greatestRatio(drives: readonly Drive[][]): number {
  return drives.flat().reduce((maximum, { ratio }) => Math.max(maximum, ratio), 0);
}

/** Whether the faces are pushed together more than they slide. */
export function isShut({ modes: [opening, sliding, tearing] }: TipIntensity): boolean {
  return -opening > Math.hypot(sliding, tearing) / 2;
}

/** Griffith's criterion, with the greatest energy release rate for the direction. */
export class Criterion {
  private readonly factors = new WeakMap<readonly Tip[], CostFactor>();
  private readonly toughnesses = new WeakMap<Tip, Toughness>();
  private steering: { tip: Tip; factor: CostFactor }[] = [];

  constructor(
    private readonly eroded: ErodedCells,
    readonly release: EnergyRelease,
  ) {}

  /** To be called at each load step, so that none depends on more than the saved state. */
  renew(): void {
    this.steering = [];
  }

  /** For each tip of each front. A ratio that is far below `wanted`, or below the greatest one, is given as 0. */
  drives(equilibrium: Equilibrium, wanted: number): Drive[][] {
    const { crack } = this.eroded;
    let best = wanted;
    return this.release.computeIntensities(equilibrium).map((intensities, k) => {
      const front = crack.fronts[k];
      const factor = this.factors.getOrInsertComputed(front, () => new CostFactor(this.eroded, front));
      let steer: readonly number[] | undefined;
      return intensities.map((intensity) => {
        const { tip, G } = intensity;
        const toughness = this.toughnesses.getOrInsertComputed(tip, () => new Toughness(crack, tip));
        // The cost is measured only where it could decide.
        const matters = best * toughness.least;
        if (isShut(intensity) || (G <= matters && G <= FAR_BELOW * matters * factor.along(0)))
          return { tip, kink: 0, ratio: 0, toughest: 0 };
        const kink = tip.isOnSymmetryPlane
          ? 0
          : bestKink(intensity, (steer ??= this.steeringOf(front[0], factor)), toughness);
        const toughest = releaseAlong(intensity, kink) / factor.along(kink);
        const ratio = toughest / toughness.next(kink);
        best = Math.max(best, ratio);
        return { tip, kink, ratio, toughest };
      });
    });
  }

  /** The cost's factor at each of the kinks. */
  private steeringOf(tip: Tip, factor: CostFactor): readonly number[] {
    const earlier = this.steering.find(
      ({ tip: { crack, point, direction } }) =>
        crack === tip.crack &&
        vec.dot(direction, tip.direction) > Math.cos(3 * SPACING) &&
        vec.distance(point, tip.point) < REMEASURED * this.eroded.epsilon,
    );
    if (earlier)
      return earlier.factor.smoothed(KINKS, -Math.asin(vec.dot(tip.normal, earlier.tip.direction)));
    this.steering.push({ tip, factor });
    return factor.smoothed(KINKS, 0);
  }
}

/** G of a short kink. One that would be pressed shut gains only from what slides it. */
function releaseAlong({ modes }: TipIntensity, kink: number): number {
  const { 0: opening, 1: sliding, 2: tearing } = getKinkedIntensities(modes, kink);
  const slip = sliding * sliding + tearing * tearing;
  return opening >= 0 ? opening * opening + slip : Math.max(Math.sqrt(slip) + 2 * opening, 0) ** 2;
}

/** @param factors The cost's, at each of the kinks. */
function bestKink(intensity: TipIntensity, factors: readonly number[], toughness: Toughness): number {
  if (vec.norm(intensity.modes) === 0) return 0;
  const ahead = toughness.ahead(KINKS);
  const last = KINKS.length - 1;
  let best = 0;
  for (let k = 0; k <= last; k++) {
    // The mean with both neighbours keeps a crack in a thin layer away from its borders.
    const Gc = (ahead[k > 0 ? k - 1 : k] + ahead[k] + ahead[k < last ? k + 1 : k]) / 3;
    scores[k] = releaseAlong(intensity, KINKS[k]) / (Gc * factors[k] || Number.MIN_VALUE);
    if (scores[k] > scores[best]) best = k;
  }
  const before = scores[best - 1];
  const after = scores[best + 1];
  const towardsTop = (after - before) / (2 * (2 * scores[best] - before - after)) || 0;
  return Math.round(1e5 * (KINKS[best] + SPACING * towardsTop)) / 1e5;
}
