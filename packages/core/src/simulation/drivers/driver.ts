import type { Body } from '../../fem/body.js';
import type { ElasticEquilibrium } from '../../fem/elasticity/equilibrium.js';
import type { LoadAssembler } from '../../fem/loads/load-assembler.js';
import type { Eigendeformation, Model, SerializedState } from '../../fem/model.js';
import type { Outcome, StepResult } from '../../fem/results.js';

/**
 * Decides what each step of a stage solves. A driver must not mutate itself: with `adapt` a step is repeated on a
 * finer mesh, and a resumed run starts in mid-stage. It passes data to its next step in `DriverOutcome.state`.
 */
export interface StepDriver {
  /** Identifies its state in a checkpoint. */
  readonly name: string;
  /** The number of steps: the maximum with `getLoad`, and otherwise an estimate. */
  readonly stepCount: number;
  /** The t of a step, if known in advance. Without this method, the stage ends only by `DriverOutcome.isLast`. */
  getLoad?(position: StagePosition): number;
  /**
   * Throws an `InputError` if the driver does not support the model.
   * @param state Absent if the model has its own discretisation.
   */
  validate?(model: Model, state?: Eigendeformation): void;
  /**
   * Must end on a solve.
   * @param state That of the previous step of this stage, if it returned one. It must not be modified.
   */
  step(context: StepContext, position: StagePosition, state?: SerializedState): DriverOutcome;
}

export interface StagePosition {
  /** The index of the step in its stage, from 0. */
  readonly index: number;
  /** t at the start of the stage. */
  readonly startLoad: number;
}

export interface DriverOutcome extends Outcome {
  /** Ends the stage. The step's result then has `pathEnded`. */
  readonly isLast?: boolean;
  /** Stored in checkpoints. If the mesh adapts, read a nodal or cell array through `carryOver`. */
  readonly state?: SerializedState;
}

/** The operations that a driver builds a step from. */
export interface StepContext {
  /** Whether the simulation has completed a step. */
  readonly hasStepped: boolean;
  /** Minimises the total energy at the load t. The damage is permanent, and the mesh may be refined. */
  minimise(t: number): Outcome;
  /** The forces and displacements of the boundary entries, and the gauges, after the last solve. */
  getReadings(): Pick<StepResult, 'boundary' | 'gauges'>;
  /**
   * Direct access to the discretisation, valid until the next `minimise` or the end of the step. It resets the
   * linear solvers. Throws an `InputError` if the model has its own discretisation.
   */
  acquireSystem(): DiscreteSystem;
  /** Present if the model has its own path following: takes one of about `stepCount` steps. */
  followPath?(stepCount: number): DriverOutcome;
}

export interface DiscreteSystem {
  readonly body: Body;
  readonly state: Eigendeformation;
  readonly equilibrium: ElasticEquilibrium;
  readonly loading: LoadAssembler;
  /** The increase of Eⁱ from the start of the simulation to the call of `acquireSystem`. */
  readonly dissipatedEnergy: number;
}
