import { dissipatedEnergy, loadCurves, type Run } from '@eigenfracture/report';

export type Status = 'running' | 'interrupted' | 'done' | 'not-converged' | 'runaway' | 'failed';

/** The largest force on the boundary entry that does the most work, with the signs of history.csv. */
export interface Peak {
  readonly boundary: string;
  /** As in `LoadCurve`: x, y or z; n for a pressure's normal; or r… for a moment. */
  readonly axis: string;
  readonly step: number;
  readonly t: number;
  readonly force: number;
  readonly displacement: number;
  /** The entry's mean pressure, if it has one. */
  readonly pressure?: number;
}

/** The metrics by which runs are compared. Steps that did not converge add only to `iterations`. */
export interface RunMetrics {
  readonly peak?: Peak;
  readonly dissipated?: number;
  readonly iterations: number;
}

function findPeak({ steps }: Run): Peak | undefined {
  const [curve] = loadCurves(steps);
  if (!curve?.peak) return undefined;
  const { boundary, axis, sign, peak } = curve;
  const step = steps[peak.index];
  const pressure = step.boundary.find(({ name }) => name === boundary)?.normal?.pressure;
  const [force, displacement] = [sign * peak.force, sign * peak.displacement];
  return { boundary, axis, step: peak.index + 1, t: step.t, force, displacement, pressure };
}

export function computeMetrics(run: Run): RunMetrics {
  return {
    peak: findPeak(run),
    dissipated: dissipatedEnergy(run),
    iterations: run.steps.reduce((sum, { iterations }) => sum + iterations, 0),
  };
}

export function findUnconvergedSteps({ steps }: Pick<Run, 'steps'>): number[] {
  return steps.flatMap(({ status }, i) => (status === 'converged' ? [] : [i + 1]));
}
