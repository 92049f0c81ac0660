import { ComputationError, InputError } from '../../base/errors.js';
import type { Zone } from '../../fem/adaptation.js';
import type { Body } from '../../fem/body.js';
import type { LoadAssembler } from '../../fem/loads/load-assembler.js';
import type { Eigendeformation, Model, SerializedState } from '../../fem/model.js';
import type { Problem } from '../../fem/problem.js';
import type { Outcome } from '../../fem/results.js';
import { Bisection } from '../../mesh/refinement/bisection.js';
import { DiscreteProblem } from '../discrete-problem.js';
import type { DriverOutcome, StepContext } from '../drivers/driver.js';
import type { Engine, ExecutedStep, RecordedEnergies, SimulationOptions } from '../engine.js';
import { restoreState, saveState } from '../state/checkpoint.js';
import { alignDiagonals } from './diagonals.js';
import { computeEdgeLimits, markCellsAtPointLoads } from './error-indicator.js';
import { FineRegion, type RefinementOptions } from './fine-region.js';
import { PathPredictor } from './path-predictor.js';
import { refineProblem } from './refined-problem.js';
import { applySnapshot, createSnapshot } from './state-transfer.js';
import { getDefaultSize, TargetSize } from './target-size.js';

/** Up to this relative change of t, the error indicator of the last solution is reused. */
const SMALL_LOAD_INCREMENT = 0.1;
/** The indicator is evaluated again if the elastic energy exceeds that of the last evaluation by this factor. */
const MAX_ENERGY_RATIO = 1.5;

/** One mesh of the sequence. */
interface Level {
  readonly discrete: DiscreteProblem;
  readonly fineRegion: FineRegion;
}

/** Repeats the step of any driver on finer meshes, until its cracks lie in cells of the target size. */
export class AdaptiveEngine implements Engine {
  /** Those of the first mesh that covered the initial cracks. */
  readonly settings: Engine['settings'];
  private target: TargetSize;
  private bisection: Bisection;
  private level: Level;
  /** 1 for each cell of the initial mesh that the error indicator ignores. */
  private readonly excludedCells: Uint8Array;
  private readonly canRefine: boolean;
  /** Emitted when their mesh is accepted. */
  private pendingWarnings: string[] = [];
  private readonly emittedWarnings = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly model: Model,
    private readonly options: SimulationOptions,
  ) {
    const requestedSize = typeof problem.adapt === 'object' ? problem.adapt.size : undefined;
    this.target = new TargetSize(problem.mesh, requestedSize ?? getDefaultSize(problem));
    this.bisection = this.refineDeclaredCracks();
    this.level = this.buildLevel();
    const { cellSize } = this.state;
    if (requestedSize === undefined && cellSize && Math.abs(cellSize / this.target.size - 1) > 0.01) {
      this.target = new TargetSize(problem.mesh, cellSize);
      this.bisection = this.refineDeclaredCracks();
      this.level = this.buildLevel();
    }
    const getInitialZones = (): Zone[] => [{ cells: [...this.body.crackedCells] }, ...this.getZones()];
    for (let zones = getInitialZones(); !this.level.fineRegion.covers(zones); zones = getInitialZones()) {
      this.level.fineRegion.refine(this.bisection, zones, { isUnloaded: true });
      this.level = this.buildLevel();
    }
    if (this.alignDiagonals(() => true)) this.level = this.buildLevel();
    const { state, settings } = this.output;
    this.settings = settings;
    this.excludedCells = markCellsAtPointLoads(problem);
    this.canRefine = Boolean(state.indicator && state.transfer && state.save);
    this.target.checkResolution((message) => this.pendingWarnings.push(message));
    if (!this.canRefine) {
      this.pendingWarnings.push(
        `The model ${model.name} has no refinement indicator or no state transfer, so the mesh ` +
          'is refined only before the first step, and a crack will grow into coarse cells. A plug-in can add ' +
          '"indicator", "save" and "transfer" to its state.',
      );
    }
    this.emitWarnings();
  }

  get output(): DiscreteProblem {
    return this.level.discrete;
  }

  get body(): Body {
    return this.output.specimen;
  }

  get loading(): LoadAssembler {
    return this.output.loading;
  }

  get state(): Eigendeformation {
    return this.output.state;
  }

  executeStep(step: (context: StepContext) => DriverOutcome, load?: number): ExecutedStep {
    const snapshot = this.canRefine ? createSnapshot(this.output) : undefined;
    const indicatedEnergy = snapshot && load !== undefined ? this.refineBeforeStep(load, snapshot) : 0;
    for (let iterations = 0; ;) {
      const outcome = step({
        hasStepped: this.output.hasStepped,
        minimise: (t) => this.minimise(t),
        getReadings: () => this.output.equilibrium.getReadings(),
        acquireSystem: () => this.output.acquireSystem(),
      });
      iterations += outcome.iterations;
      const result = this.output.completeStep({ status: outcome.status, iterations });
      if (!snapshot || !this.refineAfterStep(result, indicatedEnergy, snapshot)) {
        this.emitWarnings();
        return { outcome, result };
      }
    }
  }

  save(): SerializedState | undefined {
    const saved = saveState(this.output);
    const { splits, flippedCells } = this.bisection;
    return saved && { ...saved, splits: new Float64Array(splits), turned: new Float64Array(flippedCells) };
  }

  /** Rebuilds the saved mesh by replaying its edge splits. */
  restore(saved: SerializedState, recorded?: RecordedEnergies): void {
    const { splits, turned = [] } = saved;
    const { mesh } = this.problem;
    if (!this.output.hasStepped) {
      if (!splits || saved.displacement?.length !== mesh.dimension * (mesh.nodeCount + splits.length / 2))
        throw new InputError('The saved state belongs to another mesh.');
      this.bisection = new Bisection(mesh);
      for (let k = 0; k < splits.length; k += 2) this.bisection.splitEdge(splits[k], splits[k + 1]);
      for (const cell of turned) this.bisection.flippedCells.push(cell);
      this.level = this.buildLevel();
      this.pendingWarnings = [];
    }
    restoreState(this.output, saved, recorded);
  }

  /** Refines until the error indicator of the elastic field at t is satisfied. Returns the energy of that field. */
  private refineBeforeStep(t: number, snapshot: SerializedState): number {
    const { solvedLoad, equilibrium } = this.output;
    const isSmall =
      solvedLoad !== undefined && Math.abs(t - equilibrium.t) < SMALL_LOAD_INCREMENT * Math.abs(t);
    for (let isSolved = isSmall; isSolved || this.output.solveTrial(t); isSolved = false) {
      const edgeLimits = this.computeEdgeLimits();
      if (!edgeLimits) return this.output.equilibrium.elasticEnergy();
      this.refine(snapshot, [], { edgeLimits });
    }
    return 0;
  }

  /** Returns whether the step needs a finer mesh. If so, the state is that of `snapshot` on that mesh. */
  private refineAfterStep(
    result: ExecutedStep['result'],
    indicatedEnergy: number,
    snapshot: SerializedState,
  ): boolean {
    const zones = this.getZones();
    const isIndicatorStale =
      result.status === 'converged' && result.elastic > MAX_ENERGY_RATIO * indicatedEnergy;
    const edgeLimits = isIndicatorStale ? this.computeEdgeLimits() : undefined;
    if (!edgeLimits && this.level.fineRegion.covers(zones)) return false;
    this.refine(snapshot, zones, { edgeLimits });
    return true;
  }

  /** Minimises at t, and continues on a finer mesh whenever the model requests one. */
  private minimise(t: number): Outcome {
    // In 3D the solves cost more than the meshes, so cells along a wrongly predicted path are too expensive.
    const predictor = this.bisection.dimension === 2 ? new PathPredictor() : undefined;
    for (let iterations = 0; ;) {
      const outcome = this.output.minimise(t);
      iterations += outcome.iterations;
      if (!outcome.paused) return { status: outcome.status, iterations };
      const zones = this.getZones();
      if (!this.canRefine || this.level.fineRegion.covers(zones)) {
        throw new ComputationError(
          `The model ${this.model.name} paused for finer cells, but its "indicator" requests none.`,
        );
      }
      this.emitWarnings();
      this.refine(createSnapshot(this.output), zones, { predictor });
    }
  }

  private getZones(): readonly Zone[] {
    return this.state.indicator?.() ?? [];
  }

  private computeEdgeLimits(): Float64Array | undefined {
    const { specimen, state, equilibrium } = this.output;
    const isExcluded = (cell: number): boolean => this.excludedCells[this.bisection.rootCells[cell]] === 1;
    return computeEdgeLimits(specimen, state, equilibrium, this.level.fineRegion, isExcluded);
  }

  private refineDeclaredCracks(): Bisection {
    const { problem, target } = this;
    target.checkMemory(problem, this.options.memory);
    const bisection = new Bisection(problem.mesh);
    target.refineAlongCracks(problem.cracks ?? [], bisection);
    return bisection;
  }

  /** Refines the mesh, and transfers `snapshot` to it, which is of this mesh or an earlier one. */
  private refine(snapshot: SerializedState, zones: readonly Zone[], options: RefinementOptions): void {
    const { fineRegion } = this.level;
    fineRegion.refine(this.bisection, zones, options);
    this.alignDiagonals((cell) => !fineRegion.has(cell));
    this.level = this.buildLevel(this.body.cuts);
    // The warnings about the problem itself were emitted for the first mesh.
    this.pendingWarnings = [];
    applySnapshot(this.output, snapshot);
  }

  private alignDiagonals(isNew: (cell: number) => boolean): boolean {
    return alignDiagonals(this.bisection, this.body.mesh, this.state.damage(), this.target.maxEdge, isNew);
  }

  private buildLevel(cuts?: Body['cuts']): Level {
    const { target, settings } = this;
    const problem = refineProblem(this.problem, this.bisection);
    const fineRegion = new FineRegion(problem.mesh, target);
    const adaptation = {
      size: target.size,
      settings,
      covers: (zones: readonly Zone[]) => fineRegion.covers(zones),
    };
    this.pendingWarnings = [];
    const discrete = new DiscreteProblem(
      problem,
      this.model,
      { ...this.options, warn: (message) => void this.pendingWarnings.push(message) },
      { adaptation, initialMesh: this.problem.mesh, cuts },
    );
    return { discrete, fineRegion };
  }

  private emitWarnings(): void {
    for (const message of this.pendingWarnings.splice(0)) {
      if (!this.emittedWarnings.has(message)) this.options.warn?.(message);
      this.emittedWarnings.add(message);
    }
  }
}
