import { ComputationError } from '../base/errors.js';
import type { Adaptation } from '../fem/adaptation.js';
import type { Body } from '../fem/body.js';
import { ElasticEquilibrium } from '../fem/elasticity/equilibrium.js';
import { LoadAssembler } from '../fem/loads/load-assembler.js';
import type { Eigendeformation, Model, RefinementRequest } from '../fem/model.js';
import type { Problem } from '../fem/problem.js';
import type { Fields, Outcome, StepResult, TipResult } from '../fem/results.js';
import { DiscretizedBody } from '../fem/discretized-body.js';
import { TipTracker } from '../fracture/tip-tracker.js';
import type { Mesh } from '../mesh/mesh.js';
import { warnIfHoleIsClamped } from './checks/clamped-hole.js';
import { Diagnostics } from './checks/diagnostics.js';
import type { DiscreteSystem } from './drivers/driver.js';
import { validateLoad, type SimulationOptions } from './engine.js';
import { addPrefix, MODEL_PREFIX } from './state/prefix.js';
import { ReplayLog } from './state/replay-log.js';
import { WorkIntegral } from './work.js';

/** Relative tolerance of the trial solve. */
const TRIAL_TOLERANCE = 0.02;

/** What a refined mesh inherits from the adaptive run. */
interface RefinementContext {
  readonly adaptation: Adaptation;
  /** The diagnostics inspect this mesh, as the two faces of a slit are refined independently. */
  readonly initialMesh: Mesh;
  /** Those of an earlier mesh on which the declared cracks lay in fine cells. Refinement does not change them. */
  readonly cuts?: Body['cuts'];
}

/** One model on one mesh: its state, its elastic problem and its accumulated energies. */
export class DiscreteProblem {
  /** Every option of the model, with the values that it chose. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly specimen: DiscretizedBody;
  readonly diagnostics: Diagnostics;
  readonly loading: LoadAssembler;
  readonly state: Eigendeformation;
  readonly equilibrium: ElasticEquilibrium;
  readonly tipLog: TipTracker;
  /** Eⁱ before the first step. */
  initialFracture: number;
  /** Added to the model's Eⁱ, to keep that continuous across a change of mesh or of release. */
  fractureOffset = 0;
  work = new WorkIntegral();
  /** The t of the last completed step. Undefined during a step, and after a runaway. */
  solvedLoad?: number;
  /** Whether a step has been started. */
  isLoaded = false;
  /** Present while the next step may reuse the solvers' factors. */
  replayLog?: ReplayLog;

  constructor(
    problem: Problem,
    readonly model: Model,
    { warn = () => undefined, ...solverOptions }: SimulationOptions,
    refinement?: RefinementContext,
  ) {
    const specimen = new DiscretizedBody(
      problem,
      warn,
      solverOptions,
      refinement?.adaptation,
      refinement?.cuts,
    );
    this.specimen = specimen;
    this.diagnostics = new Diagnostics(specimen);
    this.diagnostics.checkMesh(refinement?.initialMesh);
    this.loading = new LoadAssembler(problem, specimen);
    for (const region of this.loading.regions) warnIfHoleIsClamped(specimen, region);
    const state = (this.state = model.start(specimen));
    const expectedLength = state.quadrature?.size ?? problem.mesh.cellCount;
    if (state.integrity.length !== expectedLength) {
      throw new ComputationError(
        `In the model ${model.name}, integrity.length is ${state.integrity.length}; expected ${expectedLength}.`,
      );
    }
    this.equilibrium = new ElasticEquilibrium(specimen, this.loading, state);
    this.tipLog = new TipTracker(specimen, state);
    this.settings = { ...model.options, ...state.settings };
    this.initialFracture = state.fractureEnergy();
  }

  get hasStepped(): boolean {
    return this.work.last !== undefined;
  }

  minimise(t: number): Outcome & Partial<RefinementRequest> {
    validateLoad(t);
    const replayLog = this.replayLog ?? this.startReplayLog();
    this.invalidateSolution();
    this.equilibrium.setLoad(t);
    const outcome = this.state.minimise(this.equilibrium);
    if (outcome.status === 'converged' && replayLog?.add(t, outcome.iterations)) this.replayLog = replayLog;
    return outcome;
  }

  acquireSystem(): DiscreteSystem {
    const { specimen: body, state, equilibrium, loading } = this;
    this.invalidateSolution();
    body.solvers.resetHistory();
    const dissipatedEnergy = state.fractureEnergy() + this.fractureOffset - this.initialFracture;
    return { body, state, equilibrium, loading, dissipatedEnergy };
  }

  /** Solves approximately at t with the damage fixed, and returns whether that converged. */
  solveTrial(t: number): boolean {
    if (!Number.isFinite(t)) return false;
    const { equilibrium } = this;
    this.work.copyLastState();
    equilibrium.setLoad(t);
    this.specimen.solvers.resetHistory();
    const initialGuess = equilibrium.displacement.slice();
    if (equilibrium.solve(TRIAL_TOLERANCE) === 'converged') return true;
    equilibrium.displacement.set(initialGuess);
    return false;
  }

  /** Integrates the work, runs the diagnostics, and returns the energies and readings of the last solve. */
  completeStep({ status, iterations }: Outcome): StepResult {
    const { equilibrium, state } = this;
    const { t } = equilibrium;
    this.tipLog.invalidate();
    if (status === 'runaway') {
      const readings = equilibrium.getReadings(false);
      return { t, status, iterations, elastic: NaN, fracture: NaN, potential: NaN, work: NaN, ...readings };
    }

    const fracture = state.fractureEnergy() + this.fractureOffset;
    const potential = equilibrium.potential() + fracture;
    if (!Number.isFinite(potential))
      throw new ComputationError(`The model ${this.model.name} gave an energy of ${potential} at t = ${t}.`);
    this.work.add({
      displacement: equilibrium.getGeneralisedDisplacement(),
      forces: equilibrium.computeGeneralisedForces(),
    });
    this.solvedLoad = t;
    if (status === 'converged')
      this.diagnostics.checkSolution(equilibrium.displacement, () => state.damage());
    const elastic = equilibrium.elasticEnergy();
    return {
      t,
      status,
      iterations,
      elastic,
      fracture,
      potential,
      work: this.work.total,
      ...equilibrium.getReadings(),
    };
  }

  crackGrowth(): number {
    return this.tipLog.getCrackGrowth();
  }

  tips(): TipResult[] {
    return this.tipLog.getTips(this.solvedLoad === undefined ? undefined : this.equilibrium);
  }

  damage(): Fields['damage'] {
    const { location, values } = this.state.damage();
    return { location, values: values.slice() };
  }

  fields(): Fields {
    const { equilibrium } = this;
    return {
      displacement: equilibrium.displacement.slice(),
      damage: this.damage(),
      stress: equilibrium.computeStress(),
    };
  }

  /** Must precede any change of the displacement or the damage. */
  private invalidateSolution(): void {
    this.work.copyLastState();
    this.isLoaded = true;
    this.solvedLoad = this.replayLog = undefined;
  }

  /** Resets the solvers. Returns a log for the steps that will share their factors, if those can be replayed. */
  private startReplayLog(): ReplayLog | undefined {
    const { solvedLoad, specimen, state, equilibrium } = this;
    specimen.solvers.resetHistory();
    if (solvedLoad === undefined || specimen.adaptation || !state.save || !state.restore) return undefined;
    const modelState = addPrefix(MODEL_PREFIX, state.save());
    return new ReplayLog({ t: Float64Array.of(solvedLoad), ...equilibrium.save(), ...modelState });
  }
}
