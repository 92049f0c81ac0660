import type { LinearSolver, SolveStatus, SolveTolerance } from '@eigenfracture/sparse';
import { areEqual, writeScaledSum, dotLargeArrays } from '../../base/arrays.js';
import type { Assembly } from './assembly.js';
import type { RigidLinkSolver } from '../constraints/rigid-link-solver.js';
import type { SolverSelector } from '../solvers/solver-selector.js';
import { PlanePoints } from './plane-points.js';
import { PlaneResponse } from './plane-response.js';
import { GeneralResponse, type Response } from './response.js';
import type { RunawayDetector } from './runaway-detector.js';
import type { Stiffness } from './stiffness.js';

const MAX_NEWTON_ITERATIONS = 200;
const MAX_LINE_SEARCH_TRIALS = 40;
/** A solve with at least this relative tolerance is inexact: an outer iteration corrects its error. */
const INEXACT_TOLERANCE = 0.01;
/** The tangent matrix is reused while each step reduces the error to at most this fraction. */
const TANGENT_REUSE_CONTRACTION = 0.02;
/** The factor by which the error may exceed the tolerance in near-null modes: 10⁻⁸ of the energy. */
const SOFT_MODE_ERROR_FACTOR = 1e5;
/** The allowed relative staleness of the tangent matrix, in an inexact solve and in a full one. */
const TANGENT_TOLERANCE = { inexact: 0.02, full: 0.002 };

/** Elasticity with a cracked law, whose energy is convex but not quadratic: Newton's method with a line search. */
export class NonlinearStiffness implements Stiffness {
  readonly needsPins = true;
  private readonly response: Response;
  private readonly integrity: Float64Array;
  private readonly residual: Float64Array;
  private readonly step: Float64Array;
  /** The response's current displacement if `isValid`, with its forces and energy unless `energy` is NaN. */
  private readonly evaluation: { u: Float64Array; isValid: boolean; force: Float64Array; energy: number };

  constructor(
    assembly: Assembly,
    private readonly solver: LinearSolver,
    private readonly links: RigidLinkSolver,
    solvers: SolverSelector,
    private readonly runawayDetector: RunawayDetector,
  ) {
    const { dofMap, radii } = assembly.space;
    const isPlane = dofMap.dimension === 2 && !radii;
    if (isPlane) solvers.reserveMemory(PlanePoints.estimateBytes(assembly.space));
    this.response = solvers.register(new (isPlane ? PlaneResponse : GeneralResponse)(assembly, solver));
    const createVector = (): Float64Array => new Float64Array(dofMap.dofCount);
    this.integrity = new Float64Array(assembly.integrityLength);
    this.residual = createVector();
    this.step = createVector();
    this.evaluation = { u: createVector(), isValid: false, force: createVector(), energy: NaN };
  }

  update(integrity: Float64Array, _cellStates: Uint8Array, fixed: Uint8Array): void {
    this.integrity.set(integrity);
    this.solver.setFixed(fixed);
    if (!this.response.setIntegrity(this.integrity)) this.evaluation.isValid = false;
    this.evaluation.energy = NaN;
  }

  solve(forces: Float64Array, u: Float64Array, tolerance: SolveTolerance): SolveStatus {
    const { residual, step, evaluation } = this;
    const isInexact = tolerance.relative >= INEXACT_TOLERANCE;
    const tangentTolerance = isInexact ? TANGENT_TOLERANCE.inexact : TANGENT_TOLERANCE.full;
    let target = tolerance.absolute;
    this.evaluateAt(u);
    let [previousError, reuseTangent] = [Infinity, false];
    for (let iteration = 0; iteration < MAX_NEWTON_ITERATIONS; iteration++) {
      const missingForce = Number.isNaN(evaluation.energy) ? evaluation.force : undefined;
      if (!reuseTangent) this.response.assembleTangent(tangentTolerance, missingForce);
      writeScaledSum(residual, forces, -1, evaluation.force);
      step.fill(0);
      const status = this.links.solve(this.solver, residual, step, {
        relative: Math.max(tolerance.relative, 1e-3),
        absolute: target / 2,
      });
      // The Newton decrement estimates the error in the energy norm.
      const decrement = dotLargeArrays(residual, step);
      const error = Math.sqrt(Math.max(0, decrement));
      if (iteration === 0) target = Math.max(target, tolerance.relative * error);
      if (!(error > 0)) return status === 'converged' ? 'converged' : 'not-converged';
      const slope = this.searchLine(forces, u, decrement, error <= target);
      u.set(evaluation.u);
      // An iterative solver fails on a loaded mechanism only after a large displacement along it.
      if (status !== 'converged') return this.runawayDetector.isRunaway(u) ? 'singular' : 'not-converged';
      // In an inexact solve, one step suffices if the quadratic model predicted its end slope.
      if (error <= target || (isInexact && Math.abs(slope) <= tolerance.relative)) return 'converged';
      if (this.runawayDetector.isRunaway(u)) return 'singular';
      // The remaining error lies in cracked cells that are softer than TANGENT_FLOOR, by the factor 1 + slope.
      const remainingError = error / Math.sqrt(Math.max(1 + slope, 1e-4));
      const softModeTarget = SOFT_MODE_ERROR_FACTOR * (isInexact ? tolerance.absolute : target);
      if (slope < -0.5 && remainingError <= softModeTarget) return 'converged';
      reuseTangent =
        Math.abs(slope) <= TANGENT_REUSE_CONTRACTION / 10 &&
        error <= TANGENT_REUSE_CONTRACTION * previousError;
      previousError = error;
    }
    return 'not-converged';
  }

  computeInternalForces(u: Float64Array, out: Float64Array): number {
    const { evaluation } = this;
    this.evaluateAt(u);
    if (Number.isNaN(evaluation.energy)) evaluation.energy = this.response.computeForces(evaluation.force);
    out.set(evaluation.force);
    return evaluation.energy;
  }

  computeDrivingEnergy(u: Float64Array, out: Float64Array): void {
    this.evaluateAt(u);
    this.response.computeDrivingEnergy(out);
  }

  /**
   * Sets `evaluation` to a point along the step where the directional derivative of the energy, divided by
   * `decrement`, is near zero or negative, and returns that slope. The slope is monotonic, so regula falsi brackets
   * its root.
   */
  private searchLine(
    forces: Float64Array,
    u: Float64Array,
    decrement: number,
    isNegligible: boolean,
  ): number {
    const { step, evaluation } = this;
    let low = { length: 0, slope: -1 };
    let high = { length: 1, slope: 0 };
    for (let trial = 0, stepLength = 1; ; trial++) {
      writeScaledSum(evaluation.u, u, stepLength, step);
      this.response.setDisplacement(evaluation.u);
      evaluation.energy = this.response.computeForces(evaluation.force);
      const slope = (dotLargeArrays(evaluation.force, step) - dotLargeArrays(forces, step)) / decrement;
      if (trial === 0 && (isNegligible || slope <= 0.1)) return slope;
      if (trial === MAX_LINE_SEARCH_TRIALS || (trial > 0 && slope <= 0.1 && slope >= -0.5)) return 1;
      if (slope > 0) high = { length: stepLength, slope };
      else low = { length: stepLength, slope };
      const fraction = low.slope / (low.slope - high.slope);
      stepLength =
        low.length + (high.length - low.length) * Math.min(0.9, Math.max(fraction, trial % 2 ? 0.5 : 0.1));
    }
  }

  private evaluateAt(u: Float64Array): void {
    const { evaluation } = this;
    if (evaluation.isValid && areEqual(u, evaluation.u)) return;
    evaluation.u.set(u);
    this.response.setDisplacement(evaluation.u);
    evaluation.isValid = true;
    evaluation.energy = NaN;
  }
}
