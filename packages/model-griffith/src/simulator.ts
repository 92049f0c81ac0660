import { ComputationError, InputError } from '@eigenfracture/core';
import type {
  Body,
  Damage,
  ElasticSolution,
  Fields,
  Follow,
  Problem,
  Simulator,
  TakenStep,
  TipResult,
  Vector,
} from '@eigenfracture/core';
import { computeDamage, computeFields } from './fields.js';
import { findInitialCracks } from './geometry/initial-cracks.js';
import { formatPoint } from './geometry/segments.js';
import { BodyGeometry } from './geometry/body-geometry.js';
import { InterpolatedState } from './growth/interpolated-state.js';
import { findOnsetLoad, takePathStep } from './growth/path-following.js';
import { CrackPattern, getTipPosition } from './growth/crack-pattern.js';
import { CrackState, type CrackSolution } from './growth/crack-state.js';

type SolutionSummary = Omit<ElasticSolution, 'displacement' | 'getStress'>;

/** A path ends when the force falls below this fraction of its peak. */
const SEPARATION_FORCE_FRACTION = 0.01;
/** The crack faces are in contact if this fraction of their displacement jump is penetration. */
const MAX_PENETRATION_FRACTION = 0.05;

/** Simulates a body with sharp cracks under a sequence of loads. */
export class GriffithSimulator implements Simulator {
  readonly initialFracture: number;
  private current?: InterpolatedState;
  /** The crack pattern before the last step, in whole segments. */
  private previousPattern: CrackPattern;
  private stepCount = 0;
  private t = 0;
  private work = 0;
  private elastic = 0;
  /** The maximum elastic energy while the body had a tip. */
  private maxElastic = 0;
  /** The largest force on the path that is being followed. */
  private peakForce?: number;

  constructor(
    private readonly problem: Problem,
    private readonly body: Body,
    private readonly refinement: number,
  ) {
    if (body.mesh.dimension !== 2)
      throw new InputError('The model griffith is for 2D only. Use another model.', ['mesh']);
    const geometry = new BodyGeometry(problem, body);
    this.previousPattern = new CrackPattern(geometry, findInitialCracks(geometry));
    this.initialFracture = this.previousPattern.computeFractureEnergy();
  }

  /** Meshing is lazy, so validating a problem for this model is cheap. */
  private get crackState(): InterpolatedState {
    return (this.current ??= new InterpolatedState(new CrackState(this.previousPattern, this.refinement)));
  }

  step(load: number | Follow): TakenStep {
    this.stepCount++;
    if (typeof load === 'object') return this.followPath(load.follow);
    this.peakForce = undefined;
    this.checkEquilibriumExists(load);
    this.checkNoPenetration(this.crackState, load);
    const { current, segmentCount } = this.crackState.growToEquilibrium(load);
    return this.commitStep(current, load, segmentCount + 1);
  }

  crackGrowth(): number {
    return this.crackState.getGrowth();
  }

  /** A tip that broke through in the last step is reported once more, at its final position. */
  tips(): TipResult[] {
    const { crackState, t } = this;
    return crackState.getPattern().tipPaths.flatMap((tipPath, k): TipResult[] => {
      const previousPath = this.previousPattern.tipPaths[k];
      if (previousPath.hasEnded) return [];
      // In the first step, the reported path includes the initial tip.
      const passed = tipPath.path.slice(this.stepCount > 1 ? previousPath.path.length : 0, -1);
      const location = {
        tip: k + 1,
        position: getTipPosition(tipPath),
        ...(passed.length > 1 && { passed }),
      };
      const modulus = crackState.from.tips.find((tip) => tip.pathIndex === k)?.modulus ?? NaN;
      const [KI, KII] = (['KI', 'KII'] as const).map((mode) =>
        crackState.interpolateValue(
          (state) =>
            state.solveAt(t)?.intensities[state.tips.findIndex((tip) => tip.pathIndex === k)]?.[mode] ?? NaN,
        ),
      );
      return [Number.isNaN(KI) ? location : { ...location, G: (KI ** 2 + KII ** 2) / modulus, KI, KII }];
    });
  }

  damage(): Damage {
    return computeDamage(this.crackState);
  }

  fields(): Fields {
    return computeFields(this.crackState, this.t);
  }

  private followPath(stepCount: number): TakenStep {
    if (this.peakForce === undefined && this.crackState.from.tips.length > 0) {
      this.checkEquilibriumExists(this.t || 1);
      this.checkNoPenetration(this.crackState, this.t || 1);
    }
    const isSeparated = this.crackState.from.tips.length === 0;
    const { state, t } = isSeparated
      ? { state: this.crackState, t: undefined }
      : this.peakForce === undefined
        ? { state: this.crackState, t: findOnsetLoad(this.crackState, this.t) }
        : takePathStep(this.crackState, this.t, stepCount);
    // A body that has separated under a force is in equilibrium only at zero load.
    const result = this.commitStep(state, t ?? (state.from.solveAt(this.t) ? this.t : 0), 1);
    const force = Math.max(0, ...result.boundary.map(({ force }) => Math.hypot(...force)));
    this.peakForce = Math.max(this.peakForce ?? 0, force);
    const hasThermalLoad = this.problem.temperature !== undefined;
    if (t !== undefined && (force >= SEPARATION_FORCE_FRACTION * this.peakForce || hasThermalLoad))
      return result;
    this.peakForce = undefined;
    return { ...result, pathEnded: true };
  }

  private commitStep(crackState: InterpolatedState, t: number, iterations: number): TakenStep {
    const [previous, meanLoad] = [this.crackState, (this.t + t) / 2];
    const fracture = crackState.interpolateValue(({ fractureEnergy }) => fractureEnergy);
    const getPotential = (interpolated: InterpolatedState): number =>
      interpolated.interpolateValue((state) => state.solveAt(meanLoad)?.potential ?? NaN);
    // By the trapezoidal rule, the work is the rise in elastic energy plus what growth releases at the mean load.
    const released = crackState === previous ? 0 : getPotential(previous) - getPotential(crackState);
    [this.previousPattern, this.current, this.t] = [previous.from.pattern, crackState, t];
    const solutions = crackState.weightedStates.map(([state]) => state.solveAt(t));
    if (!solutions.every((solution) => solution !== undefined)) return this.createRunawayStep(iterations);
    this.checkNoPenetration(crackState, t);

    const { elastic, potential, boundary, gauges } = interpolateSolutions(crackState, solutions);
    this.work += elastic - this.elastic + (released || 0);
    this.elastic = elastic;
    this.warnIfNoTipRemains(previous, t);
    const energies = { elastic, fracture, potential: potential + fracture, work: this.work };
    return { t, status: 'converged', iterations, ...energies, boundary, ...(gauges?.length && { gauges }) };
  }

  private warnIfNoTipRemains(previous: InterpolatedState, t: number): void {
    if (previous.from.tips.length > 0) this.maxElastic = Math.max(this.maxElastic, this.elastic);
    else if (this.elastic > this.maxElastic) {
      this.maxElastic = Infinity;
      this.body.warn(
        `By t = ${Number(t.toPrecision(4))} every crack has ended at a hole, an edge or another crack, and the load rises on. ` +
          'A sharp crack cannot start again from there, so the model griffith breaks no further.',
      );
    }
  }

  private createRunawayStep(iterations: number): TakenStep {
    const nanVector = [NaN, NaN];
    const boundary = this.problem.boundary.map(({ name }) => ({
      name,
      force: nanVector,
      displacement: nanVector,
    }));
    const energies = { elastic: NaN, fracture: NaN, potential: NaN, work: NaN };
    return { t: this.t, status: 'runaway', iterations, ...energies, boundary };
  }

  private checkEquilibriumExists(t: number): void {
    if (this.crackState.getGrowth() > 0 || this.crackState.from.solveAt(t)) return;
    throw new InputError(
      `The supports leave the body, or a part that its cracks cut off, free to move, and the loads at t = ${t} are ` +
        'not balanced. Prescribe a displacement that constrains it.',
      ['boundary'],
    );
  }

  private checkNoPenetration({ from }: InterpolatedState, t: number): void {
    const solution = from.solveAt(t);
    const position = solution && from.tips.length > 0 ? findPenetration(from, solution) : undefined;
    if (!position) return;
    throw new ComputationError(
      `At t = ${t}, the faces of a crack pass through each other near ${formatPoint(position)}. The model griffith has no ` +
        'contact, so it has no answer. Check the sign of the loads, or use a model whose cracks close.',
    );
  }
}

function findPenetration(
  state: CrackState,
  { displacement: u, intensities, elastic }: CrackSolution,
): Vector | undefined {
  if (elastic <= 1e-12 * state.tips[0].modulus * u.reduce((maximum, x) => Math.max(maximum, x * x), 0))
    return undefined;
  const { position, fraction } = state.measurePenetration(u);
  if (fraction > MAX_PENETRATION_FRACTION) return position;
  // Rollers that end under compression are a support and not a crack, unless the body has no other crack.
  const closedTips = state.tips.filter(({ initialTip }, k) => initialTip.symmetry && intensities[k].KI < 0);
  const allClosed = closedTips.length === state.tips.length;
  return closedTips.find(({ initialTip }) => allClosed || initialTip.symmetry === 'declared')?.position;
}

/** Interpolates each number between one or two solutions. */
function interpolateSolutions(
  { fraction }: InterpolatedState,
  solutions: readonly ElasticSolution[],
): SolutionSummary {
  const interpolate = (a: unknown, b: unknown): unknown => {
    if (typeof a === 'number') return a + fraction * ((b as number) - a);
    if (Array.isArray(a)) return a.map((item, i) => interpolate(item, (b as unknown[])[i]));
    if (typeof a !== 'object' || a === null) return a;
    return Object.fromEntries(
      Object.entries(a).map(([key, item]) => [key, interpolate(item, (b as Record<string, unknown>)[key])]),
    );
  };
  const [first, second = first] = solutions.map(({ elastic, potential, boundary, gauges }) => ({
    elastic,
    potential,
    boundary,
    gauges,
  }));
  return interpolate(first, second) as SolutionSummary;
}
