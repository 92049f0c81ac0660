import { CapacityError } from '@eigenfracture/sparse';
import { ComputationError } from '../base/errors.js';
import type { Follow, Model, SerializedState } from '../fem/model.js';
import type { Problem } from '../fem/problem.js';
import type { Fields, StepResult, TipResult } from '../fem/results.js';
import type { Mesh } from '../mesh/mesh.js';
import { AdaptiveEngine } from './adaptivity/adaptive-engine.js';
import { createDelegatingEngine } from './delegating-engine.js';
import type { Engine, RecordedEnergies, SimulationOptions } from './engine.js';
import { createFixedMeshEngine } from './fixed-mesh-engine.js';
import {
  createDriver,
  endsStage,
  getKnownLoads,
  scheduleStep,
  type ScheduledStep,
  type Stage,
} from './schedule.js';
import { migrateState } from './state/migrations.js';
import { addPrefix, selectPrefix } from './state/prefix.js';

const DRIVER_PREFIX = 'driver.';

export interface TakenStep extends StepResult {
  /** Present if the driver ended its stage with this step, as `follow` does at separation. */
  readonly pathEnded?: true;
}

/** One model on one problem, taken through a sequence of steps from the unloaded state. */
export class Simulation {
  /** Every option of the model, with the values that it chose. If the mesh adapts, also the `cellSize` at cracks. */
  readonly settings: Readonly<Record<string, unknown>>;
  private readonly engine: Engine;
  /** The state of the driver whose stage is in progress, prefixed with its name. */
  private driverState: SerializedState = {};

  constructor(
    problem: Problem,
    private readonly model: Model,
    options: SimulationOptions = {},
  ) {
    this.engine = translateCapacityError(() => createEngine(problem, model, options));
    const { settings, body } = this.engine;
    this.settings = { ...settings, ...(body.adaptation && { cellSize: body.adaptation.size }) };
  }

  /** The mesh of the fields. With `adapt`, a step may replace it by a finer one. */
  get mesh(): Mesh {
    return this.engine.body.mesh;
  }

  /** The fracture energy of the declared cracks, before the first step. */
  get initialFracture(): number {
    return this.engine.output.initialFracture;
  }

  /**
   * Throws an `InputError` if a stage's driver does not support the model, or if the supports conflict or a load is
   * not finite at a t that is known in advance.
   */
  check(stages: readonly Stage[]): void {
    for (const stage of stages) createDriver(stage).validate?.(this.model, this.engine.state);
    for (const t of getKnownLoads(stages)) this.engine.loading.assembleLoad(t);
  }

  /**
   * Takes one step: to the load t, along the equilibrium path (repeat until a result has `pathEnded`), or the `next`
   * of a `Schedule`. After a `runaway` there is no solution, and every energy and force is NaN.
   */
  step(request: number | Follow | ScheduledStep): TakenStep {
    const step =
      typeof request === 'object' && 'driver' in request ? request : scheduleStep(createDriver(request));
    const { driver, load } = step;
    driver.validate?.(this.model, this.engine.state);
    const prefix = `${driver.name}.`;
    const state = selectPrefix(prefix, this.driverState);
    const { outcome, result } = translateCapacityError(() =>
      this.engine.executeStep((context) => driver.step(context, step, state), load),
    );
    const taken: TakenStep = outcome.isLast ? { ...result, pathEnded: true } : result;
    this.driverState = endsStage(step, taken) ? {} : addPrefix(prefix, outcome.state);
    return taken;
  }

  /** All that later steps depend on. Undefined before the first step, after a runaway, or if the model cannot save. */
  save(): SerializedState | undefined {
    const saved = this.engine.save();
    return saved && { ...saved, ...addPrefix(DRIVER_PREFIX, this.driverState) };
  }

  /**
   * Continues, with identical digits, from what a simulation of the same problem and model saved. Call it before any step.
   * @param recorded For a state from another release: its energies, from which the later ones continue.
   */
  restore(saved: SerializedState, recorded?: RecordedEnergies): void {
    const migrated = migrateState(saved);
    translateCapacityError(() => this.engine.restore(migrated, recorded));
    this.driverState = selectPrefix(DRIVER_PREFIX, migrated) ?? {};
  }

  /** The crack length in 2D, or the crack area in 3D, that was added since the start. */
  crackGrowth(): number {
    return this.engine.output.crackGrowth();
  }

  /** The crack tips after the last step, with G and K. Call it after every step to keep their numbers consistent. */
  tips(): TipResult[] {
    return this.engine.output.tips();
  }

  /** A copy of the damage after the last step. Cheaper than `fields`. */
  damage(): Fields['damage'] {
    return this.engine.output.damage();
  }

  /** Copies of the fields after the last step. */
  fields(): Fields {
    return this.engine.output.fields();
  }
}

function createEngine(problem: Problem, model: Model, options: SimulationOptions): Engine {
  if (model.simulate) return createDelegatingEngine(problem, model, model.simulate.bind(model), options);
  return problem.adapt
    ? new AdaptiveEngine(problem, model, options)
    : createFixedMeshEngine(problem, model, options);
}

function translateCapacityError<Result>(compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof CapacityError)) throw error;
    throw new ComputationError(`The mesh is too large. ${error.message}`, { cause: error });
  }
}
