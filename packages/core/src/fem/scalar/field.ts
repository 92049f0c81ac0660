import type { Body, Bounds, FieldSolver, PointEnergy } from '../body.js';
import type { FunctionSpace } from '../elements/function-space.js';
import { estimateFieldBytes } from '../memory-estimates.js';
import type { SolverSelector } from '../solvers/solver-selector.js';
import { areEqual } from '../../base/arrays.js';
import { TensorForms } from './tensor-forms.js';
import { BoundedSolver, MAX_ITERATIONS, STEP_TOLERANCE } from './bounded-solver.js';
import { Linearisation } from './linearisation.js';
import { getScalarFormulations } from './system.js';

/** Minimises ∫ f(v) + ½ k ∇v·A∇v − s v dx within bounds. */
export class ScalarField implements FieldSolver {
  private readonly anisotropy?: TensorForms;
  private readonly solver: BoundedSolver;
  /** The load vector ∫ s N_a, cached with its source s. */
  private load?: { source: Float64Array; vector: Float64Array };
  private cachedLinearisation?: Linearisation;
  private readonly acceptsCellValues: boolean;
  /** Buffer for a per-cell reaction r, expanded to the quadrature points. */
  private pointReaction?: Float64Array;

  constructor(
    private readonly body: Pick<Body, 'mesh' | 'thickness'> & { readonly solvers: SolverSelector },
    private readonly space: FunctionSpace,
    private readonly diffusion: Float64Array,
    private readonly source: Float64Array,
    getTensor?: (cell: number) => ArrayLike<number>,
  ) {
    const { mesh, solvers } = body;
    solvers.reserveMemory(estimateFieldBytes(mesh, space.size, space.order));
    const anisotropy = (this.anisotropy = getTensor && new TensorForms(space, getTensor));
    const system = solvers.createSystem(1, getScalarFormulations(space, diffusion, body, anisotropy));
    this.acceptsCellValues = system.acceptsCellValues === true;
    this.solver = new BoundedSolver(system, mesh.nodeCount);
  }

  minimise(
    v: Float64Array,
    f: Float64Array | PointEnergy,
    bounds: Bounds,
    tolerance = STEP_TOLERANCE,
  ): boolean {
    const { solver } = this;
    solver.initialise(v, bounds);
    const isConverged =
      typeof f === 'function' ? this.minimiseNonlinear(f, tolerance) : this.minimiseQuadratic(f, tolerance);
    v.set(solver.v);
    return isConverged;
  }

  energy(v: Float64Array, f: PointEnergy): number {
    const { space, diffusion } = this;
    const load = this.getSourceVector();
    let energy = (this.anisotropy?.integrate(v, diffusion) ?? space.integrate(v, diffusion).gradient) / 2;
    for (let i = 0; i < v.length; i++) energy -= load[i] * v[i];
    return energy + this.linearisation.integrateEnergy(v, f);
  }

  private minimiseQuadratic(reaction: Float64Array, tolerance: number): boolean {
    const { solver } = this;
    solver.b.set(this.getSourceVector());
    const needsPoints = reaction.length < this.space.size && !this.acceptsCellValues;
    solver.updateSystem(needsPoints ? this.expandToPoints(reaction) : reaction);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const step = solver.iterate();
      if (!step) return false;
      if (step.maxChange <= (step.isDamped ? STEP_TOLERANCE : tolerance)) return true;
    }
    return false;
  }

  private expandToPoints(cellValues: Float64Array): Float64Array {
    const { size, start } = this.space;
    const pointReaction = (this.pointReaction ??= new Float64Array(size));
    for (let cell = 0, i = 0; cell < cellValues.length; cell++)
      while (i < start[cell + 1]) pointReaction[i++] = cellValues[cell];
    return pointReaction;
  }

  /** Small but growing steps indicate a nearby maximum, so they do not end the iteration. */
  private minimiseNonlinear(f: PointEnergy, tolerance: number): boolean {
    const { solver, linearisation } = this;
    const { v, b } = solver;
    let previousChange = 0;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      b.set(this.getSourceVector());
      linearisation.expandAbout(v, f, b);
      solver.updateSystem(linearisation.curvature);
      const step = solver.iterate((trial) => linearisation.computeRemainder(trial, f));
      if (!step) return false;
      const { maxChange, isDamped } = step;
      const isContracting = maxChange < previousChange || tolerance === Infinity;
      if (maxChange <= (isContracting && !isDamped ? tolerance : STEP_TOLERANCE)) return true;
      previousChange = maxChange;
    }
    return false;
  }

  private get linearisation(): Linearisation {
    if (!this.cachedLinearisation) this.body.solvers.reserveMemory(48 * this.space.size);
    return (this.cachedLinearisation ??= new Linearisation(this.space));
  }

  private getSourceVector(): Float64Array {
    const { source } = this;
    if (!this.load || !areEqual(source, this.load.source))
      this.load = { source: source.slice(), vector: this.space.assembleSourceVector(source) };
    return this.load.vector;
  }
}
