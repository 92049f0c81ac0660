import { dot, getMaxMagnitude } from '../../base/arrays.js';
import { ComputationError } from '../../base/errors.js';
import type { Body } from '../../fem/body.js';
import { LOAD_ARRAY_KEYS } from '../../fem/loads/load-assembler.js';
import type { Advance, SerializedState } from '../../fem/model.js';
import { computeBodyScales, type BodyScales } from './body-scales.js';
import { findCriticalLoad } from './critical-load.js';
import type { DiscreteSystem, DriverOutcome } from './driver.js';
import { IncrementController, type PathPoint } from './increment-controller.js';

/** The body counts as separated when its force has fallen to this fraction of the peak. */
const SEPARATION_FORCE_RATIO = 0.01;
/** The path also ends when further damage needs the load to increase by more than this factor. */
const MAX_LOAD_FACTOR = 1e3;
/** How often a step may be repeated with a third of its increment. */
const MAX_CUTBACKS = 5;
/** The relative change of t with which the loads are differentiated. */
const LOAD_PERTURBATION = 1e-3;
/**
 * No critical load is sought beyond this ratio of elastic energy to section energy. A crack that needs more is
 * smaller than any mesh resolves, so its driving force is rounding error.
 */
const MAX_ENERGY_RATIO = 1e9;

const scalesByBody = new WeakMap<Body, BodyScales>();

/** The equilibrium path, parametrised by Eⁱ. The model's state must have `advanceCrack`. */
export class EquilibriumPath {
  private readonly points: PathPoint[];
  private readonly controller: IncrementController;
  private readonly scales: BodyScales;
  /** Eⁱ at the start of the path. */
  private readonly initialEnergy: number;
  /** A signed change of t that increases the load significantly. */
  private loadScale: number;

  /** @param saved The state that the previous step returned. */
  constructor(
    private readonly system: DiscreteSystem,
    private readonly stepCount: number,
    saved?: SerializedState,
  ) {
    this.scales = scalesByBody.getOrInsertComputed(system.body, computeBodyScales);
    this.initialEnergy = saved?.initialEnergy[0] ?? system.state.fractureEnergy();
    this.loadScale = saved?.loadScale[0] ?? 0;
    this.points = saved
      ? Array.from(saved.energies, (energy, k) => ({ energy, force: saved.forces[k] }))
      : [];
    this.controller = new IncrementController(this.points, stepCount, this.scales.sectionEnergy);
  }

  /** Takes one step, and leaves the equilibrium at the t that it solved for. */
  step(): DriverOutcome {
    const { points, stepCount, controller } = this;
    const { state, equilibrium, body, dissipatedEnergy } = this.system;
    const isFirst = points.length === 0;
    const { status, iterations, factor } = isFirst ? this.findOnset() : this.advanceIncrement();
    if (status === 'runaway') return { status, iterations, isLast: true };
    state.commitAdvance?.(equilibrium);

    const point = this.measurePoint();
    points.push(point);
    const hasSeparated =
      point.force <= SEPARATION_FORCE_RATIO * controller.peakForce &&
      points.some(({ force }) => force > point.force);
    const wasSeparated = isFirst && this.getReleasableEnergy() <= SEPARATION_FORCE_RATIO * dissipatedEnergy;
    if (factor > MAX_LOAD_FACTOR || hasSeparated || wasSeparated) return { status, iterations, isLast: true };
    if (points.length < 3 * stepCount + 50) return { status, iterations, state: this.serialize() };
    body.warn(
      `The body has not separated after ${points.length} steps along its path, so "follow: ${stepCount}" ends ` +
        `there. Its force is still ${((100 * point.force) / controller.peakForce).toFixed(0)} % of the peak. A crack ` +
        'may have arrested in compression or in a tough region. To continue, add another "follow" to the steps.',
    );
    return { status, iterations, isLast: true };
  }

  private serialize(): SerializedState {
    return {
      loadScale: Float64Array.of(this.loadScale),
      initialEnergy: Float64Array.of(this.initialEnergy),
      energies: Float64Array.from(this.points, ({ energy }) => energy),
      forces: Float64Array.from(this.points, ({ force }) => force),
    };
  }

  /** The elastic stage: solves for the load at which damage starts to grow. */
  private findOnset(): Advance {
    const { state, equilibrium, dissipatedEnergy } = this.system;
    this.loadScale = equilibrium.t || this.estimateLoadScale();
    // Under a confining load the factor may be infinite at a small t. After damage, that means separation.
    const isDamaged = dissipatedEnergy > 0;
    const maxFactor = isDamaged ? Number.MAX_VALUE : Infinity;
    const outcome = this.solveForEnergy(state.fractureEnergy(), this.loadScale, maxFactor);
    if (outcome.factor < Infinity || outcome.status === 'runaway' || isDamaged) return outcome;
    throw new ComputationError(
      'There is no path to follow: no value of t causes damage. Check that a load depends on t, that ' +
        'it opens a crack, and that no declared crack separates the body. The model may allow none in compression.',
    );
  }

  private advanceIncrement(): Advance {
    const { controller } = this;
    const { state, equilibrium } = this.system;
    const [{ t }, energy] = [equilibrium, state.fractureEnergy()];
    const displacement = equilibrium.displacement.slice();
    let increment = state.commitAdvance
      ? controller.getAdaptiveIncrement()
      : controller.getUniformIncrement();
    for (let cutbackCount = 0, iterations = 0; ; cutbackCount++, increment /= 3) {
      const outcome = this.solveForEnergy(energy + increment, t, MAX_LOAD_FACTOR);
      iterations += outcome.iterations;
      const isLastAttempt = !state.commitAdvance || cutbackCount === MAX_CUTBACKS;
      if (outcome.status !== 'runaway' && (isLastAttempt || !controller.rejectsPoint(this.measurePoint())))
        return { ...outcome, iterations };
      equilibrium.setLoad(t);
      equilibrium.displacement.set(displacement);
      if (!isLastAttempt) continue;
      // The body has separated under a force, so only the unloaded state is in equilibrium.
      equilibrium.setLoad(0);
      return { status: equilibrium.solve(), iterations, factor: Infinity };
    }
  }

  /** Solves for the state with Eⁱ = `energy` and for its load, starting from t. */
  private solveForEnergy(energy: number, t: number, maxFactor: number): Advance {
    const { state, equilibrium } = this.system;
    const maxEnergy = MAX_ENERGY_RATIO * this.scales.sectionEnergy;
    const advanceAt = (trialLoad: number): Advance => {
      equilibrium.setLoad(trialLoad);
      const outcome = state.advanceCrack?.(equilibrium, energy);
      if (outcome && outcome.status !== 'converged') return outcome;
      if (outcome && outcome.factor > 0) {
        const criticalEnergy = this.getReleasableEnergy() * outcome.factor ** 2;
        return criticalEnergy > 0 && criticalEnergy <= maxEnergy ? outcome : { ...outcome, factor: Infinity };
      }
      throw new ComputationError(
        `The model's "advanceCrack" returned the factor ${outcome?.factor} at t = ${trialLoad}; expected a positive one.`,
      );
    };
    const isProportional = this.isProportionalAt(t);
    return findCriticalLoad(advanceAt, {
      initialLoad: t,
      loadScale: this.loadScale,
      isProportional,
      isOutOfRange: (factor) =>
        factor > maxFactor ||
        (factor === Infinity && (isProportional || this.getReleasableEnergy() > maxEnergy)),
    });
  }

  /** Whether a small relative change of t changes every load by the same ratio. */
  private isProportionalAt(t: number): boolean {
    const ratio = 1 + LOAD_PERTURBATION;
    const [load, next] = [t, ratio * t].map((value) => this.system.loading.assembleLoad(value));
    return LOAD_ARRAY_KEYS.every((key) => {
      const [values = new Float64Array(), nextValues = values] = [load[key], next[key]];
      const tolerance = 1e-9 * getMaxMagnitude(values);
      return values.every((value, i) => Math.abs(nextValues[i] - ratio * value) <= tolerance);
    });
  }

  /** The t that stores a thousandth of the section energy, in any system of units. */
  private estimateLoadScale(): number {
    const { equilibrium } = this.system;
    const computeEnergy = (t: number): number => {
      equilibrium.setLoad(t);
      return equilibrium.solve() === 'converged' ? this.getReleasableEnergy() : NaN;
    };
    const preloadEnergy = computeEnergy(0);
    // Restored after each trial, as a load far above the real ones would set the tolerance of later solves.
    const saved = equilibrium.save();
    let t = 1;
    for (let trial = 0; trial < 8; trial++) {
      const factor = Math.sqrt(
        (1e-3 * this.scales.sectionEnergy) / Math.abs(computeEnergy(t) - preloadEnergy),
      );
      equilibrium.restore(saved, 0);
      if (!Number.isFinite(factor)) break;
      t *= factor;
      if (Math.abs(Math.log(factor)) < 1) break;
    }
    return t;
  }

  /** Zero if the displacement is a rigid motion of the body's pieces, to within rounding. */
  private getReleasableEnergy(): number {
    const { equilibrium } = this.system;
    const energy = equilibrium.elasticEnergy() - equilibrium.lockedEnergy;
    const roundingError =
      Number.EPSILON * this.scales.stiffness * getMaxMagnitude(equilibrium.displacement) ** 2;
    return energy > roundingError ? energy : 0;
  }

  /**
   * The force is the first that exists of: the reaction to the displacements that depend on t, the applied forces
   * that depend on t, and the conjugate of the temperature.
   */
  private measurePoint(): PathPoint {
    const { state, equilibrium, loading } = this.system;
    const [load, next] = [0, LOAD_PERTURBATION * this.loadScale].map((offset) =>
      loading.assembleLoad(equilibrium.t + offset),
    );
    const forces = equilibrium.computeGeneralisedForces();
    const reactions = Float64Array.from(load.fixedDofs, (dof) => forces[dof]);
    const force =
      projectOntoChange(reactions, load.prescribed, next.prescribed) ??
      projectOntoChange(load.surfaceForces, load.surfaceForces, next.surfaceForces) ??
      projectOntoChange(load.bodyForces, load.bodyForces, next.bodyForces) ??
      projectOntoChange(
        forces.subarray(equilibrium.displacement.length),
        load.temperatures,
        next.temperatures,
      ) ??
      Math.sqrt(this.getReleasableEnergy());
    return { energy: state.fractureEnergy() - this.initialEnergy, force };
  }
}

/** The component of `vector` along `to` − `from`. Undefined if an argument is absent or the difference is zero. */
function projectOntoChange(
  vector?: Float64Array,
  from?: Float64Array,
  to?: Float64Array,
): number | undefined {
  if (!vector || !from || !to) return undefined;
  const direction = to.map((value, i) => value - from[i]);
  const length = Math.sqrt(dot(direction, direction));
  return length > 0 ? dot(vector, direction) / length : undefined;
}
