import type { Damage, Fields, Mesh, SerializedState } from '@eigenfracture/core';
import type { RecordedStep } from '@eigenfracture/io';

/** All that one step yields. Its two functions are valid only until the next step. */
export interface StepRecord {
  /** From 1. */
  readonly step: number;
  /** Whether a resumed run has stored this step already, and repeats it to rebuild its state or its field files. */
  readonly isRepeated: boolean;
  /** Whether it is the last step of the last stage. */
  readonly isLast: boolean;
  readonly result: RecordedStep;
  readonly solveSeconds: number;
  /** The mesh before the step. With `adapt`, `mesh` may be a refinement of it. */
  readonly startMesh: Mesh;
  readonly mesh: Mesh;
  readonly damage: Damage;
  /** Computed at the first call. */
  getFields(): Fields;
  getState(): SerializedState | undefined;
}

/** A consumer of step records. It has no access to the simulation. */
export interface StepWriter {
  write(record: StepRecord): void;
}
