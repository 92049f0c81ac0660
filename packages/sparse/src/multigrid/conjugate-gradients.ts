import type { Heap } from '../heap.js';
import type { SolveResult, SolveTolerance } from '../linear-solver.js';
import type { Preconditioner } from './cycle.js';
import type { VectorKernels } from './kernels.js';

/** The finest level of a hierarchy. */
interface Level {
  readonly heap: Heap<VectorKernels>;
  /** Replaces the heap's vector kernels. */
  readonly vectors?: VectorKernels;
  readonly length: number;
  readonly product: number;
  allocateVector(): number;
}

const MAX_ITERATIONS = 2000;
/** The maximum number of consecutive iterations without a new minimum residual. */
const MAX_STAGNANT_ITERATIONS = 200;
/** A step length is at most 1 / λ_min(M⁻¹A). One above this indicates a direction in the null space. */
const MAX_STEP_LENGTH = 1e10;

/** Preconditioned conjugate gradients on the finest level. */
export class ConjugateGradients {
  /** The guess, and then the result. */
  readonly x: number;
  /** The right-hand side, which a solve overwrites with the residual. */
  readonly r: number;
  /** The search direction; free for other uses between solves. */
  readonly p: number;
  private readonly z: number;
  private readonly best: number;

  /** `addProduct` adds A x to the level's `product`. */
  constructor(
    private readonly level: Level,
    private readonly addProduct: (x: number) => void,
  ) {
    [this.x, this.r, this.p, this.z, this.best] = Array.from({ length: 5 }, () => level.allocateVector());
  }

  /** Without convergence, x is the iterate with the minimum residual. */
  solve(
    precondition: Preconditioner,
    tolerance: SolveTolerance,
    maxIterations = MAX_ITERATIONS,
  ): SolveResult {
    const { x, r, p, z, best } = this;
    const { heap, product, length } = this.level;
    const { advance, clear, combine, dot } = this.level.vectors ?? heap.kernels;
    const copyVector = (from: number, to: number): void => combine(to, from, 0, from, length);
    const computeResidualSquared = (): number => {
      precondition(z, r);
      return Math.abs(dot(r, z, length));
    };

    this.addProduct(x);
    combine(r, r, -1, product, length);
    clear(product, length);
    let rho = computeResidualSquared();
    const initialResidual = Math.sqrt(rho);
    if (!Number.isFinite(initialResidual))
      return { status: 'not-converged', iterations: 0, initialResidual: Infinity, residual: Infinity };
    const target = Math.max(tolerance.relative * initialResidual, tolerance.absolute);
    let residual = initialResidual;
    let iterations = 0;
    let stagnantIterations = 0;
    copyVector(z, p);
    while (residual > target && iterations < maxIterations && stagnantIterations < MAX_STAGNANT_ITERATIONS) {
      this.addProduct(p);
      const alpha = rho / dot(p, product, length);
      if (!(alpha > 0 && alpha < MAX_STEP_LENGTH)) break;
      advance(x, r, p, product, alpha, length);
      iterations++;
      const next = computeResidualSquared();
      if (Math.sqrt(next) < residual) {
        residual = Math.sqrt(next);
        stagnantIterations = 0;
      } else if (stagnantIterations++ === 0) combine(best, x, -alpha, p, length);
      if (residual > target) combine(p, z, next / rho, p, length);
      rho = next;
    }
    const isConverged = residual <= target;
    if (!isConverged) clear(product, length);
    if (stagnantIterations > 0) copyVector(best, x);
    return { status: isConverged ? 'converged' : 'not-converged', iterations, initialResidual, residual };
  }
}
