import type { Heap } from '../heap.js';
import type { SolveResult, SolveTolerance } from '../linear-solver.js';
import { estimateIterations, type Factor } from './factor.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';
import type { SummedMatrix } from './summed-matrix.js';

/** With an exact factor, iterations after the first only reduce round-off error. */
const MAX_REFINEMENTS = 30;
/** A residual on a dropped unknown is ignored below this fraction of the largest load, */
const NEGLIGIBLE_LOAD = 1e-8;
/** or if this relative error in the terms of its equation could cause it. */
const ROUNDOFF = 2e-14;
/** A solve with at least this relative tolerance is inexact: round-off is negligible in it. */
const INEXACT_TOLERANCE = 1e-3;
/** The flags that the kernel `permuteToSlots` returns. */
const [CHANGED, NONZERO] = [1, 2];
const NON_FINITE_RESULT = { status: 'singular', initialResidual: Infinity, residual: Infinity } as const;

/** Conjugate gradients on the correction to a guess, preconditioned by the factor. */
export class FactorConjugateGradients {
  static readonly VECTOR_COUNT = 9;
  /** Vector addresses: the initial residual, the correction, and the four vectors of conjugate gradients. */
  private readonly r0: number;
  private readonly dx: number;
  private readonly r: number;
  private readonly z: number;
  private readonly p: number;
  private readonly q: number;

  /** The addresses of the last x and of A x, which is valid while the matrix has `version`. */
  private readonly x: number;
  private readonly Ax: number;
  private version = -1;
  /** The addresses of each slot's unknown index, and of a vector in the caller's ordering. */
  private readonly unknowns: number;
  private readonly inputBuffer: number;

  /** @param slots The address of each unknown's slot. */
  constructor(
    private readonly heap: Heap<Kernels>,
    private readonly fronts: Fronts,
    private readonly matrix: SummedMatrix,
    private readonly slots: number,
  ) {
    [this.r0, this.dx, this.r, this.z, this.p, this.q, this.x, this.Ax, this.inputBuffer] = Array.from(
      { length: FactorConjugateGradients.VECTOR_COUNT },
      () => heap.allocate(8 * (fronts.slotCount + fronts.copyCount)),
    );
    const { slot, slotCount } = fronts;
    const unknowns = new Int32Array(slotCount).fill(slot.length);
    for (let i = 0; i < slot.length; i++) unknowns[slot[i]] = i;
    this.unknowns = heap.storeIntegers(unknowns);
  }

  private viewVector(vector: number): Float64Array {
    return this.heap.viewFloats(vector, this.fronts.slotCount);
  }

  private viewInputBuffer(): Float64Array {
    return this.heap.viewFloats(this.inputBuffer, this.fronts.slot.length);
  }

  /** Invalidates the cached A x, which an inexact solve updates with different rounding than a new product. */
  resetHistory(): void {
    this.version = -1;
  }

  /** Sets x and Ax. */
  private updateProduct(x: Float64Array): void {
    const { heap, fronts, matrix } = this;
    this.viewInputBuffer().set(x);
    const flags = heap.kernels.permuteToSlots(this.inputBuffer, this.unknowns, fronts.slotCount, this.x);
    if (!(flags & CHANGED) && this.version === matrix.version) return;
    if (flags & NONZERO) matrix.multiply(this.x, this.Ax);
    else heap.kernels.clear(this.Ax, 8 * fronts.slotCount);
    this.version = matrix.version;
  }

  multiply(x: Float64Array, y: Float64Array): void {
    this.updateProduct(x);
    this.heap.kernels.permuteFromSlots(this.Ax, this.slots, y.length, this.inputBuffer);
    y.set(this.viewInputBuffer());
  }

  solve(
    factor: Factor,
    fixed: Uint8Array,
    b: Float64Array,
    x: Float64Array,
    tolerance: SolveTolerance,
  ): SolveResult {
    const jacobiNorm = Math.sqrt(this.computeInitialResidual(factor, b, x));
    if (!Number.isFinite(jacobiNorm)) return { ...NON_FINITE_RESULT, iterations: 0 };
    // The guess is exact to round-off, as after a load has only been scaled.
    if (jacobiNorm < tolerance.absolute && this.isResidualRoundoff())
      return { status: 'converged', iterations: 0, initialResidual: jacobiNorm, residual: jacobiNorm };
    const relative = Math.max(tolerance.relative, tolerance.absolute / jacobiNorm || 0, Number.EPSILON);
    const reduction = Math.min(1, relative);
    factor.update(reduction);
    const maxIterations =
      factor.drift > 0 ? 2 * estimateIterations(factor.drift, reduction) + 4 : MAX_REFINEMENTS;
    let result = this.iterate(factor, tolerance, maxIterations);
    if (result.status !== 'converged' && factor.drift > 0) {
      // The drift underestimated the change, as when a cell loses one soft mode and keeps its stiff ones.
      const discardedIterations = result.iterations;
      factor.update(0);
      result = this.iterate(factor, tolerance, MAX_REFINEMENTS);
      result = { ...result, iterations: result.iterations + discardedIterations };
    }
    if (!Number.isFinite(result.residual)) return { ...result, ...NON_FINITE_RESULT };
    const isInconsistent =
      this.applyCorrection(factor, x, tolerance.relative >= INEXACT_TOLERANCE) &&
      this.hasNullSpaceLoad(factor, fixed, b, x, 2 * result.residual + tolerance.absolute);
    return { ...result, status: result.status === 'converged' && !isInconsistent ? 'converged' : 'singular' };
  }

  /** Sets r0. Returns its squared Jacobi-preconditioned norm, which is non-finite if the input is. */
  private computeInitialResidual(factor: Factor, b: Float64Array, x: Float64Array): number {
    const { inputBuffer, unknowns, Ax, r0, matrix } = this;
    const { kernels } = this.heap;
    const { slotCount } = this.fronts;
    matrix.assemble();
    this.updateProduct(x);
    this.viewInputBuffer().set(b);
    kernels.permuteToSlots(inputBuffer, unknowns, slotCount, r0);
    return kernels.computeResidual(r0, Ax, factor.fixedAddress, matrix.diagonal, slotCount);
  }

  /** Whether r0 is within the round-off error of A x in every row. */
  private isResidualRoundoff(): boolean {
    const { r0, x, matrix, fronts } = this;
    return this.heap.kernels.isResidualWithin(r0, x, matrix.diagonal, fronts.slotCount, ROUNDOFF / 2) !== 0;
  }

  private iterate(factor: Factor, tolerance: SolveTolerance, maxIterations: number): SolveResult {
    const { dx, r, z, p, q } = this;
    const { kernels } = this.heap;
    const length = this.fronts.slotCount;
    // rᵀM⁻¹r = |L⁻¹r|², so the last iteration needs no backward substitution.
    const computeResidualSquared = (): number => {
      kernels.copy(z, r, length);
      factor.solveForward(z);
      return kernels.dot(z, z, length);
    };
    kernels.copy(r, this.r0, length);
    kernels.clear(dx, 8 * length);
    let rho = computeResidualSquared();
    const initialResidual = Math.sqrt(rho);
    const relative = Math.max(tolerance.relative, Number.EPSILON);
    const target = Math.max(relative * initialResidual, tolerance.absolute);
    let iterations = 0;
    for (let beta = 0; Math.sqrt(rho) > target && iterations < maxIterations; iterations++) {
      factor.solveBackward(z);
      kernels.combine(p, beta, p, z, length);
      this.matrix.multiply(p, q);
      const alpha = rho / kernels.dot(p, q, length);
      if (!(alpha > 0 && alpha < Infinity)) break;
      kernels.combine(dx, alpha, p, dx, length);
      kernels.combine(r, -alpha, q, r, length);
      // An iteration reduces the error to about drift/4 of its value. If that suffices, the norm is not computed.
      const residual = Math.sqrt(rho) * Math.max(factor.drift / 4, INEXACT_TOLERANCE / 10);
      const isPredictable = !factor.hasMechanism && Math.abs(alpha - 1) < 0.1;
      if (tolerance.relative >= INEXACT_TOLERANCE && isPredictable && residual <= target)
        return { status: 'converged', iterations: iterations + 1, initialResidual, residual };
      const next = computeResidualSquared();
      beta = next / rho;
      rho = next;
    }
    const residual = Math.sqrt(rho);
    const status = residual <= target ? 'converged' : 'not-converged';
    return { status, iterations, initialResidual, residual };
  }

  /** Adds the correction to x. Returns whether any dropped unknown has a nonzero residual. */
  private applyCorrection(factor: Factor, x: Float64Array, isInexact: boolean): boolean {
    const { kernels } = this.heap;
    const { slotCount } = this.fronts;
    const { pivotThresholds, fixedAddress } = factor;
    const flag = kernels.applyCorrection(this.x, this.dx, this.r, pivotThresholds, fixedAddress, slotCount);
    kernels.permuteFromSlots(this.x, this.slots, x.length, this.inputBuffer);
    x.set(this.viewInputBuffer());
    if (!isInexact) this.version = -1;
    else {
      // A dx = r0 − r, in the fixed rows too.
      kernels.combine(this.q, -1, this.r, this.r0, slotCount);
      kernels.combine(this.Ax, 1, this.q, this.Ax, slotCount);
    }
    return flag !== 0;
  }

  /**
   * Whether the residuals in dropped rows are a load, as opposed to round-off or the `error` of the free rows, which
   * explains up to √Aᵢᵢ × error. A long lever arm amplifies round-off, so both are weighted by their work on the
   * mechanism.
   */
  private hasNullSpaceLoad(
    factor: Factor,
    fixed: Uint8Array,
    b: Float64Array,
    x: Float64Array,
    error: number,
  ): boolean {
    const { slot } = this.fronts;
    const addresses = [factor.pivotThresholds, this.dx, this.r, this.matrix.diagonal, this.z];
    const [pivotThresholds, dx, r, diagonal, roundoff] = addresses.map((vector) => this.viewVector(vector));
    let negligible = 0;
    for (let i = 0; i < slot.length; i++) {
      const s = slot[i];
      const load = fixed[i] ? 0 : Math.abs(b[i]);
      roundoff[s] = ROUNDOFF * (Math.abs(diagonal[s]) * (Math.abs(x[i]) + Math.abs(dx[s])) + load);
      negligible = Math.max(negligible, NEGLIGIBLE_LOAD * load, roundoff[s]);
    }
    // Displace each dropped unknown by its residual, and equilibrate the free ones: the mode is p − M⁻¹A p.
    const displacement = this.viewVector(this.p).fill(0);
    let work = 0;
    for (let i = 0; i < slot.length; i++) {
      const s = slot[i];
      if (pivotThresholds[s] < Infinity || fixed[i]) continue;
      if (Math.abs(r[s]) <= negligible + Math.sqrt(Math.abs(diagonal[s])) * error) continue;
      displacement[s] = r[s];
      work += r[s] * r[s];
    }
    if (work === 0) return false;
    this.matrix.multiply(this.p, this.q);
    factor.solveForward(this.q);
    factor.solveBackward(this.q);
    const response = this.viewVector(this.q);
    for (let i = 0; i < slot.length; i++)
      work -= Math.abs(displacement[slot[i]] - response[slot[i]]) * roundoff[slot[i]];
    return work > 0;
  }
}
