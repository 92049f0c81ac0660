/** A state on the equilibrium path: the energy dissipated along it, and the force conjugate to t. */
export interface PathPoint {
  readonly energy: number;
  readonly force: number;
}

/** The allowed difference between a step's force and its extrapolation, relative to the peak force. */
const FORCE_TOLERANCE = { nearPeak: 0.005, elsewhere: 0.03 };
/** The largest ratio of an increment to the previous one. */
const MAX_INCREMENT_RATIO = 4;

/** Chooses the dissipation increment of each step along a path. */
export class IncrementController {
  /**
   * @param stepCount The target number of steps.
   * @param sectionEnergy The initial estimate of the energy that separates the body.
   */
  constructor(
    private readonly points: readonly PathPoint[],
    private readonly stepCount: number,
    private readonly sectionEnergy: number,
  ) {}

  get peakForce(): number {
    return this.points.reduce((max, { force }) => Math.max(max, Math.abs(force)), 0);
  }

  /** The estimated energy until separation, divided by the remaining steps. */
  getUniformIncrement(): number {
    const { points, stepCount } = this;
    const last = points[points.length - 1];
    let remaining = Math.max(this.sectionEnergy - last.energy, last.energy / 2);
    // After the peak, a secant extrapolates to zero force. A long secant averages over jumps of the crack.
    let start = last;
    for (let k = points.length - 2; k >= 0 && start.force < 1.15 * last.force; k--)
      if (points[k].force > start.force) start = points[k];
    if (start !== last && last.force > 0)
      remaining = Math.min(
        remaining,
        ((last.energy - start.energy) * last.force) / (start.force - last.force),
      );
    return remaining / Math.max(stepCount - points.length, stepCount / 20, Math.min(stepCount, 1.5));
  }

  /** At most the uniform increment, and less where the path is curved. Requires a smooth path. */
  getAdaptiveIncrement(): number {
    const [previous, last] = this.points.slice(-2);
    if (!last) return Math.min(this.getUniformIncrement(), this.sectionEnergy * 1e-3);
    const error = this.estimateError(last, this.points.slice(0, -1));
    const ratio = Math.max(0.5, Math.min(MAX_INCREMENT_RATIO, 1 / Math.sqrt(error)));
    const increment = Math.max(ratio * (last.energy - previous.energy), 1e-6 * this.sectionEnergy);
    return Math.min(this.getUniformIncrement(), increment);
  }

  /** Whether the step to `point` is so long that it may have skipped a peak. */
  rejectsPoint(point: PathPoint): boolean {
    return this.estimateError(point, this.points) > 2;
  }

  /**
   * The difference between a point's force and the extrapolation of the two previous points, divided by the
   * tolerance. A concave path stays below the extrapolation, so this bounds a peak inside the step.
   * The extrapolation is the closer of a line in force² and a power law.
   */
  private estimateError({ energy, force }: PathPoint, previousPoints: readonly PathPoint[]): number {
    const [a, b] = previousPoints.slice(-2);
    if (!b || !(b.energy > a.energy)) return 0;
    const getSignedSquare = (x: number): number => x * Math.abs(x);
    const slope = (getSignedSquare(b.force) - getSignedSquare(a.force)) / (b.energy - a.energy);
    const squared = getSignedSquare(b.force) + slope * (energy - b.energy);
    const linear = Math.sign(squared) * Math.sqrt(Math.abs(squared));
    const exponent = Math.log(b.force / a.force) / Math.log(b.energy / a.energy);
    const powerLaw = b.force * (energy / b.energy) ** exponent;
    const predicted = Math.abs(powerLaw - force) < Math.abs(linear - force) ? powerLaw : linear;
    const peak = Math.max(this.peakForce, Math.abs(force));
    const isNearPeak = Math.max(predicted, force) >= peak && force - b.force < 0.7 * (predicted - b.force);
    const tolerance = isNearPeak
      ? FORCE_TOLERANCE.nearPeak
      : Math.max(FORCE_TOLERANCE.elsewhere, 1 / this.stepCount);
    return Math.abs(force - predicted) / (tolerance * peak);
  }
}
