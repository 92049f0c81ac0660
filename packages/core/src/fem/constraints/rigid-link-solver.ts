import type { LinearOperator, SolveStatus, SolveTolerance } from '@eigenfracture/sparse';
import type { RigidLink } from '../loads/rigid-boundary.js';
import { addScaled, dot, getMaxMagnitude } from '../../base/arrays.js';

/** An energy below this fraction of Σ Kᵢᵢ wᵢ² is round-off. */
const ZERO_STIFFNESS_TOLERANCE = 1e-14;
/** Relative errors of the constraint modes in the energy norm: for an inexact solve, a full solve, and a constant matrix. */
const [COARSE_TOLERANCE, FINE_TOLERANCE, PRECOMPUTED_TOLERANCE] = [0.03, 1e-3, 1e-8];
const MAX_ITERATIONS = 50;

/** The displacement w of the body under one free motion of the rigid entries. */
interface ConstraintMode {
  readonly w: Float64Array;
  readonly Kw: Float64Array;
  /** w · Kw, or 0 for a mechanism. */
  stiffness: number;
}

/**
 * Solves for the free motions of rigid entries, with a solver in which their nodes are fixed. Each motion has a
 * constraint mode w, which is in equilibrium at the free nodes and K-orthogonal to the other modes. In that basis the
 * Schur complement is diagonal. An inexact w slows the iteration, and changes no result.
 */
export class RigidLinkSolver {
  private readonly modes: ConstraintMode[];
  private readonly zero: Float64Array;
  /** Whether `precomputeModes` has been called. */
  private isPrecomputed = false;

  /** @param diagonalBound An upper estimate of the magnitude of K's diagonal. */
  constructor(
    private readonly links: readonly RigidLink[],
    dofCount: number,
    private readonly diagonalBound: number,
  ) {
    this.modes = links.flatMap(({ dofs, freeModes }) =>
      freeModes.map((field) => {
        const w = new Float64Array(dofCount);
        dofs.forEach((dof, k) => (w[dof] = field[k]));
        return { w, Kw: new Float64Array(dofCount), stiffness: NaN };
      }),
    );
    this.zero = new Float64Array(this.modes.length > 0 ? dofCount : 0);
  }

  /** The modes are the initial guesses of the next solve, so its digits depend on them. */
  save(): Record<string, Float64Array> {
    return Object.fromEntries(this.modes.map(({ w }, k) => [`influence${k}`, w.slice()]));
  }

  restore(saved: Readonly<Record<string, Float64Array | undefined>>): void {
    this.modes.forEach(({ w }, k) => {
      const stored = saved[`influence${k}`];
      if (stored?.length === w.length) w.set(stored);
    });
  }

  /** Sets `fixedDofs` to `values`, but preserves the amplitudes of the free motions. */
  applyPrescribedValues(u: Float64Array, fixedDofs: Int32Array, values: Float64Array): void {
    const previous = this.links.map(({ dofs }) => Float64Array.from(dofs, (dof) => u[dof]));
    for (let k = 0; k < fixedDofs.length; k++) u[fixedDofs[k]] = values[k];
    this.links.forEach(({ dofs, freeModes }, link) => {
      const difference = previous[link].map((value, k) => value - u[dofs[k]]);
      for (const field of freeModes) {
        const amplitude = dot(field, difference);
        dofs.forEach((dof, k) => (u[dof] += amplitude * field[k]));
      }
    });
  }

  /** For a constant matrix: converges the modes once, so that each later solve takes one iteration. */
  precomputeModes(solver: LinearOperator): void {
    this.updateModes(solver, PRECOMPUTED_TOLERANCE);
    this.isPrecomputed = true;
  }

  /** Minimises alternately over the free degrees of freedom and the free motions. */
  solve(solver: LinearOperator, b: Float64Array, x: Float64Array, tolerance: SolveTolerance): SolveStatus {
    if (this.modes.length === 0) return solver.solve(b, x, tolerance).status;
    const modeTolerance = this.isPrecomputed
      ? PRECOMPUTED_TOLERANCE
      : Math.min(COARSE_TOLERANCE, Math.max(FINE_TOLERANCE, tolerance.relative));
    if (!this.isPrecomputed) this.updateModes(solver, modeTolerance);
    let absolute = Math.max(tolerance.absolute, tolerance.relative * this.minimiseAlongModes(b, x));
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const { status, initialResidual } = solver.solve(b, x, { relative: tolerance.relative, absolute });
      if (status !== 'converged') return status;
      absolute = Math.max(absolute, tolerance.relative * initialResidual);
      // An update leaves a residual of its norm times the error of the modes.
      if (10 * modeTolerance * this.minimiseAlongModes(b, x) <= absolute) return 'converged';
    }
    return 'not-converged';
  }

  /** Whether `forces` do work on a mode that had zero stiffness in the last solve. */
  isMechanismDriven(forces: Float64Array): boolean {
    return this.modes.some(({ w, stiffness }) => {
      if (stiffness !== 0) return false;
      const total = forces.reduce((sum, force) => sum + Math.abs(force), 0);
      return Math.abs(dot(w, forces)) > FINE_TOLERANCE * getMaxMagnitude(w) * total;
    });
  }

  /** Minimises the energy along each mode, and returns the energy norm of the update. */
  private minimiseAlongModes(b: Float64Array, x: Float64Array): number {
    let squaredNorm = 0;
    for (const { w, Kw, stiffness } of this.modes) {
      if (stiffness === 0) continue;
      const residual = dot(w, b) - dot(Kw, x);
      addScaled(x, residual / stiffness, w);
      squaredNorm += (residual * residual) / stiffness;
    }
    return Math.sqrt(squaredNorm);
  }

  /** The tolerance is relative to a mode's own energy, so the solve repeats while that energy decreases. */
  private updateModes(solver: LinearOperator, modeTolerance: number): void {
    this.modes.forEach((mode, index) => {
      const { w, Kw } = mode;
      for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
        for (const other of this.modes.slice(0, index))
          if (other.stiffness > 0) addScaled(w, -dot(other.Kw, w) / other.stiffness, other.w);
        solver.multiply(w, Kw);
        const stiffness = dot(w, Kw);
        mode.stiffness = this.isZeroStiffness(solver, w, stiffness) ? 0 : stiffness;
        if (mode.stiffness === 0 || stiffness > previous / 2 || iteration === MAX_ITERATIONS - 1) break;
        const tolerance = { relative: modeTolerance, absolute: modeTolerance * Math.sqrt(stiffness) };
        if (solver.solve(this.zero, w, tolerance).iterations === 0) break;
        previous = stiffness;
      }
    });
  }

  private isZeroStiffness(solver: LinearOperator, w: Float64Array, stiffness: number): boolean {
    if (stiffness > ZERO_STIFFNESS_TOLERANCE * this.diagonalBound * dot(w, w)) return false;
    // With pseudo-random signs the off-diagonal terms cancel, which estimates Σ Kᵢᵢ wᵢ².
    const randomSigned = w.map((value, i) => (Math.imul(i * i, 0x9e3779b1) < 0 ? -value : value));
    const product = new Float64Array(w.length);
    solver.multiply(randomSigned, product);
    return !(stiffness > ZERO_STIFFNESS_TOLERANCE * dot(randomSigned, product));
  }
}
