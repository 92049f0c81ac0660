import type { Damage, Mesh } from '@eigenfracture/core';
import type { Case, RecordedStep } from '@eigenfracture/io';
import type { ReferenceErrors, Run, SweepRate, SweepRow } from '@eigenfracture/report';
import type { Failure } from './failure.js';
import type { RunMetrics, Status } from './run/metrics.js';

/** A remark for the user. A warning is a doubt about the result. */
export interface Remark {
  readonly type: 'note' | 'warning';
  readonly message: string;
}

/** The case has been read and checked. */
export interface CaseRead {
  readonly type: 'case';
  readonly case: Case;
  /** The number of steps: an estimate if a path is to be followed. */
  readonly planned: number;
}

export interface ModelStarted {
  readonly type: 'start';
  /** The name of the case's entry, and of the model that it uses. */
  readonly model: string;
  readonly use: string;
  /** Every option, with the values that the model chose. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Before any load: that of the declared cracks. */
  readonly initialDamage: Damage;
  /** That of the damage. With `adapt` it is finer than the case's. */
  readonly mesh: Mesh;
}

export interface StepTaken {
  readonly type: 'step';
  readonly model: string;
  /** Counted from 1. */
  readonly step: number;
  /** The number of all steps: an estimate while a path is followed. */
  readonly planned: number;
  /** The fraction of this call's steps that has been taken. */
  readonly progress: number;
  readonly result: RecordedStep;
  readonly damage: Damage;
  /** That of the damage. With `adapt` it changes from step to step. */
  readonly mesh: Mesh;
}

/** A model has gone as far as it can. Unless its status is `done`, `failure` says why. */
export interface RunEnded extends RunMetrics {
  readonly type: 'run';
  readonly status: Status;
  readonly failure?: Failure;
  readonly planned: number;
  /** Every step, with those of a run that was resumed. */
  readonly run: Run;
  /** The path of summary.json. */
  readonly record: string;
  /** The paths of the files to look at. None if the model could not start. */
  readonly files: readonly string[];
}

/** A row of comparison.json. */
export interface ComparisonRow extends RunMetrics {
  readonly model: string;
  readonly folder?: string;
  readonly status: Status;
  readonly failure?: string;
  readonly warnings: readonly string[];
  readonly seconds?: number;
  /** Against the sharp crack, if the comparison has one. */
  readonly errors?: ReferenceErrors;
  /** For the reference: what limits the errors against it. */
  readonly caveats?: readonly string[];
}

export interface ComparisonEnded {
  readonly type: 'comparison';
  readonly rows: readonly ComparisonRow[];
  /** The sharp crack's result, or else why it does not apply. Neither if it was not asked for. */
  readonly reference?: ComparisonRow;
  readonly noReference?: string;
  /** The path of comparison.json. */
  readonly record: string;
  readonly files: readonly string[];
}

/** The sweep's table, as far as its runs have come. */
export interface SweepGathered {
  readonly type: 'sweep';
  /** The varied paths, in the order of each row's `values`. */
  readonly variables: readonly string[];
  readonly rows: readonly SweepRow[];
  readonly rates: readonly SweepRate[];
  readonly files: readonly string[];
  /** Present if some run gave no full result. */
  readonly failure?: Failure;
}

export type RunEvent = Remark | CaseRead | ModelStarted | StepTaken | RunEnded;
export type CompareEvent = RunEvent | ComparisonEnded;
export type SweepEvent = RunEvent | SweepGathered;
