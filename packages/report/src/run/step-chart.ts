import type { StepResult } from '@eigenfracture/core';
import { CROSS, DASHED, lineLook, type Axis, type Point, type Rule, type Series } from '../chart/chart.js';
import { drawChart } from '../chart/draw.js';
import { INK, type Figure } from '../page/figure.js';
import type { Run } from './run.js';
import { markers } from './scrubber.js';

/** One line of a chart, with a point for each step of its run. */
export interface Trace {
  readonly run: Run;
  readonly label: string;
  /** Chooses the colour and the dash. */
  readonly look: number;
  readonly points: readonly Point[];
  readonly peak?: number;
}

export type Drawing = Pick<Figure, 'svg' | 'data' | 'overlay'>;

interface Extras {
  readonly xIsTime?: boolean;
  /** Whether both quantities are 0 in the unloaded state, from which every run starts. True by default. */
  readonly fromOrigin?: boolean;
  /** Drawn behind the runs' lines. */
  readonly others?: readonly Series[];
  readonly levels?: readonly Rule[];
}

/** A step that ran away has no numbers; if x is the step or its t, a rule shows where the first one is. */
export async function stepChart(
  title: string,
  x: Axis,
  y: Axis,
  traces: readonly Trace[],
  { xIsTime = false, fromOrigin = true, others = [], levels = [] }: Extras = {},
): Promise<Drawing> {
  const withStatus = (status: StepResult['status']): Point[] =>
    traces.flatMap(({ run, points }) => points.filter((_, i) => run.steps[i].status === status));
  const solved = ({ run, points }: Trace, i: number): Point | undefined =>
    run.steps[i].status === 'runaway' ? undefined : points[i];
  // The steps that an earlier release took may lack a quantity, and its line then starts where it is known.
  const startOf = (trace: Trace): Point[] =>
    fromOrigin && trace.points.length > 0 && solved(trace, 0)?.every(Number.isFinite) ? [[0, 0]] : [];
  const series: Series[] = [
    ...others,
    ...traces.map((trace) => ({
      ...lineLook(trace.look),
      label: trace.label,
      points: [...startOf(trace), ...trace.points.filter((_, i) => solved(trace, i))],
    })),
    {
      label: 'Peak',
      colour: INK,
      shape: 'circle',
      open: true,
      points: traces.flatMap(({ points, peak }) => (peak === undefined ? [] : [points[peak]])),
    },
    { label: 'Did not converge', colour: INK, shape: CROSS, open: true, points: withStatus('not-converged') },
  ];
  const rules = (xIsTime ? withStatus('runaway').slice(0, 1) : []).map(([value]): Rule => ({
    label: 'No equilibrium',
    colour: INK,
    dash: DASHED,
    axis: 'x',
    value,
  }));
  const { svg, place } = await drawChart({ title, x, y, series, rules: [...rules, ...levels] });
  const rows = traces.flatMap((trace) =>
    trace.run.steps.map(({ t, status }, i) => {
      const values = (solved(trace, i) ?? [NaN, NaN]).slice(xIsTime ? 1 : 0);
      return [trace.label, i + 1, t, status, ...values];
    }),
  );
  return {
    svg,
    data: { columns: ['series', 'step', 't', 'status', ...(xIsTime ? [] : [x.title]), y.title], rows },
    overlay: traces.map((trace) =>
      markers(trace.run, lineLook(trace.look).colour, (i) => {
        const point = solved(trace, i);
        return point && place(point);
      }),
    ),
  };
}
