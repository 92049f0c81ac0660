import type { Damage, Mesh } from '@eigenfracture/core';
import type { RecordedStep } from '@eigenfracture/io';
import type { Sketch } from '../specimen/sketch.js';

/** The damage at the end of one step. */
export interface RecordedCrack {
  /** An index into the run's `steps`. Pages count steps from 1. */
  readonly index: number;
  readonly damage: { readonly location: Damage['location']; readonly values: ArrayLike<number> };
}

/** What the pictures of stress and shape need of one step. */
export interface Snapshot {
  /** An index into the run's `steps`. */
  readonly index: number;
  readonly displacement: Float32Array;
  /** Each cell's greatest principal stress. */
  readonly stress: Float32Array;
}

export interface MeasuredCurve {
  readonly name: string;
  /** The columns of history.csv that x and y stand for. */
  readonly quantities: readonly string[];
  readonly points: readonly (readonly [x: number, y: number])[];
}

/** One model on one case, as far as it got. */
export interface Run {
  /** The case's name. */
  readonly title: string;
  readonly model: string;
  /** Listed as given: the model's options with their defaults, and whatever else describes the case. */
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly mesh: Mesh;
  /** Empty if the run failed before it finished a step. */
  readonly steps: readonly RecordedStep[];
  /** In the order of the steps, as from a `CrackRecorder`. */
  readonly cracks: readonly RecordedCrack[];
  /** Why the run stopped early, if it did. Steps that did not converge are read from `steps`. */
  readonly failure?: string;
  readonly warnings?: readonly string[];
  /** Wall time. */
  readonly seconds?: number;
  /** The fracture energy before any load, which is that of the declared cracks; 0 by default. */
  readonly initialFracture?: number;
  /** The damage before any load, which tells the declared cracks from the grown ones. */
  readonly initialDamage?: RecordedCrack['damage'];
  /** The values of the case, as in summary.json. Its `units` label the figures. */
  readonly case?: Readonly<Record<string, unknown>>;
  readonly sketch?: Sketch;
  /** Those at the peak and at the last step. */
  readonly snapshots?: readonly Snapshot[];
  /** The crack that ran in a last step with no equilibrium, which is not among `steps`. */
  readonly runaway?: { readonly t: number; readonly damage: RecordedCrack['damage'] };
  readonly measured?: readonly MeasuredCurve[];
}

/** The fracture energy added up to the last converged step; undefined if there is none. */
export function dissipatedEnergy(run: Pick<Run, 'steps' | 'initialFracture'>): number | undefined {
  const last = run.steps.findLast(({ status }) => status === 'converged');
  return last && last.fracture - (run.initialFracture ?? 0);
}

/** The run with its runaway as one more step, which has a picture and no numbers. */
export function withRunaway(run: Run): Run {
  const { runaway, steps, cracks } = run;
  if (!runaway) return run;
  const { t, damage } = runaway;
  const boundary = (steps.at(-1)?.boundary ?? []).map(({ name, force }) => ({
    name,
    force: force.map(() => NaN),
    displacement: force.map(() => NaN),
  }));
  const energies = { elastic: NaN, fracture: NaN, potential: NaN, work: NaN };
  const step: RecordedStep = { t, status: 'runaway', iterations: 0, ...energies, boundary };
  return { ...run, steps: [...steps, step], cracks: [...cracks, { index: steps.length, damage }] };
}
