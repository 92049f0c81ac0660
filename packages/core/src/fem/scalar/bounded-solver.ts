import type { Bounds } from '../body.js';
import { KernelMemory } from '../kernel-memory.js';
import type { ScalarSystem } from './system.js';

/** Absolute tolerance of the linear solves in the energy norm, for a field of order one. */
const ABSOLUTE_TOLERANCE = 1e-10;
/** A change of a nodal value below this is negligible. */
export const STEP_TOLERANCE = 1e-8;
/** Relative tolerance of each iteration's linear solve. */
const LINEAR_TOLERANCE = 0.02;
export const MAX_ITERATIONS = 500;

type VectorName = 'b' | 'v' | 'lower' | 'upper' | 'start' | 'target' | 'product' | 'trialProduct';

/** The largest change of a nodal value in one iteration, and whether the line search damped the step. */
export interface NewtonStep {
  readonly maxChange: number;
  readonly isDamped: boolean;
}

/**
 * Minimises ½ vᵀAv − bᵀv within bounds by projected Newton. Each iteration fixes the active set, solves for the other
 * nodes, projects onto the bounds, and backtracks until the energy decreases.
 */
export class BoundedSolver {
  /** The right-hand side. Set it before `updateSystem`. */
  readonly b: Float64Array;
  /** The iterate. */
  readonly v: Float64Array;
  private readonly memory: KernelMemory<VectorName | 'flags'>;
  private readonly isActive: Uint8Array;
  /** A × `start`, and A × the trial iterate. */
  private product: Float64Array;
  private trialProduct: Float64Array;
  private absoluteTolerance = 0;
  private hasInequalities = false;

  constructor(
    private readonly system: ScalarSystem,
    nodeCount: number,
  ) {
    const { arrays } = (this.memory = new KernelMemory({
      flags: Math.ceil(nodeCount / 8),
      b: nodeCount,
      v: nodeCount,
      lower: nodeCount,
      upper: nodeCount,
      start: nodeCount,
      target: nodeCount,
      product: nodeCount,
      trialProduct: nodeCount,
    }));
    ({ b: this.b, v: this.v, product: this.product, trialProduct: this.trialProduct } = arrays);
    this.isActive = new Uint8Array(arrays.flags.buffer, arrays.flags.byteOffset, nodeCount);
  }

  /** Sets the iterate to the projection of `guess` onto `bounds`. */
  initialise(guess: Float64Array, bounds: Bounds): void {
    const { v, lower, upper } = this.memory.arrays;
    v.set(guess);
    lower.set(bounds.lower);
    upper.set(bounds.upper);
    this.memory.runKernel('clamp', v.length, v, lower, upper);
  }

  /** Applies the current b, and updates A with `reaction`. */
  updateSystem(reaction: Float64Array): void {
    const { memory, system, isActive } = this;
    const { b, v, lower, upper, flags } = memory.arrays;
    this.absoluteTolerance = ABSOLUTE_TOLERANCE * Math.sqrt(memory.runKernel('sumMagnitudes', b.length, b));
    this.hasInequalities = memory.runKernel('activateEqualities', v.length, lower, upper, flags) !== 0;
    system.update(isActive, reaction);
    if (this.hasInequalities) system.solver.multiply(v, this.product);
  }

  /**
   * Takes one Newton step. Returns undefined if the linear solve fails.
   * @param computeRemainder The true energy minus the quadratic model, if they differ away from v.
   */
  iterate(computeRemainder?: (v: Float64Array) => number): NewtonStep | undefined {
    const { system, isActive } = this;
    const { start, target, b, v } = this.memory.arrays;
    if (this.hasInequalities && this.updateActiveSet()) system.update(isActive);
    if (computeRemainder && !this.hasInequalities) system.solver.multiply(v, this.product);
    start.set(v);
    target.set(v);
    const absolute = this.absoluteTolerance;
    const { status } = system.solver.solve(b, target, { relative: LINEAR_TOLERANCE, absolute });
    return status === 'converged' ? this.searchLine(computeRemainder) : undefined;
  }

  private updateActiveSet(): boolean {
    const { memory, product } = this;
    const { v, b, lower, upper, flags } = memory.arrays;
    const vectors = [v, product, b, lower, upper];
    return memory.runKernel('updateActiveSet', v.length, ...vectors, STEP_TOLERANCE, flags) !== 0;
  }

  /** Moves v from `start` towards `target` within the bounds, and updates the product. */
  private searchLine(computeRemainder?: (v: Float64Array) => number): NewtonStep {
    const { memory, product, trialProduct } = this;
    const { start, target, lower, upper, b, v } = memory.arrays;
    for (let stepLength = 1; ; stepLength /= 2) {
      const maxChange = memory.runKernel('projectStep', v.length, start, target, stepLength, lower, upper, v);
      if (!this.hasInequalities && !computeRemainder) return { maxChange, isDamped: false };
      this.system.solver.multiply(v, trialProduct);
      const energyChange = memory.runKernel(
        'computeEnergyChange',
        v.length,
        start,
        v,
        product,
        trialProduct,
        b,
      );
      if (energyChange + (computeRemainder?.(v) ?? 0) <= 0 || maxChange <= STEP_TOLERANCE) {
        [this.product, this.trialProduct] = [trialProduct, product];
        return { maxChange, isDamped: stepLength < 1 };
      }
    }
  }
}
