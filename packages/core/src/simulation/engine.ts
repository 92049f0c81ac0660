import { InputError, type Warn } from '../base/errors.js';
import type { Body } from '../fem/body.js';
import type { LoadAssembler } from '../fem/loads/load-assembler.js';
import type { Eigendeformation, SerializedState, Simulator } from '../fem/model.js';
import type { StepResult } from '../fem/results.js';
import type { SolverOptions } from '../fem/solvers/index.js';
import type { DriverOutcome, StepContext } from './drivers/driver.js';

export interface SimulationOptions extends SolverOptions {
  readonly warn?: Warn;
}

/** The energies that another release computed for a saved state. */
export interface RecordedEnergies {
  readonly fracture: number;
  readonly initialFracture?: number;
}

export interface ExecutedStep {
  readonly outcome: DriverOutcome;
  readonly result: StepResult;
}

/** Executes the steps of any driver: on a fixed mesh, on an adaptive mesh, or in a model's own discretisation. */
export interface Engine {
  readonly body: Body;
  readonly loading: LoadAssembler;
  /** Absent if the model has its own discretisation. */
  readonly state?: Eigendeformation;
  readonly settings: Readonly<Record<string, unknown>>;
  /** The cracks and fields after the last step. */
  readonly output: Omit<Simulator, 'step'>;
  /** Calls `step` at least once, each time from the same state. `load` is the step's t, if known in advance. */
  executeStep(step: (context: StepContext) => DriverOutcome, load?: number): ExecutedStep;
  save(): SerializedState | undefined;
  restore(saved: SerializedState, recorded?: RecordedEnergies): void;
}

export function validateLoad(t: number): void {
  if (!Number.isFinite(t)) throw new InputError(`The load parameter t must be finite, not ${t}.`);
}
