import { getHistoryColumns, type RecordedStep } from '@eigenfracture/io';
import { lineLook, type Axis, type Point, type Series } from '../chart/chart.js';
import { extent } from '../numbers.js';
import { fileName, type Figure } from '../page/figure.js';
import type { MeasuredCurve, Run } from './run.js';
import { stepChart } from './step-chart.js';

const GREYS = ['#555555', '#999999'];
/** A longer curve is drawn by the extremes of this many stretches. */
const STRETCHES = 400;

/** A chart for each pair of columns that was measured, with every run's curve. */
export function measuredFigures(runs: readonly Run[]): Promise<Figure[]> {
  const curves = runs.find(({ measured }) => measured)?.measured ?? [];
  const groups = [...Map.groupBy(curves, ({ quantities }) => JSON.stringify(quantities)).values()];
  return Promise.all(groups.map((group) => measuredFigure(runs, group)));
}

async function measuredFigure(runs: readonly Run[], curves: readonly MeasuredCurve[]): Promise<Figure> {
  const [{ quantities, points }] = curves;
  const computed = runs.map((run) => quantities.map((name) => columnOf(run, name)));
  // A test machine counts a push as positive, where the history has the sign of the axis.
  const signs = [0, 1].map((axis) => {
    const ours = leaning(computed.flatMap((columns) => columns[axis]));
    return ours * leaning(points.map((point) => point[axis])) < 0 ? -1 : 1;
  });
  const traces = runs.map((run, look) => {
    const [xs, ys] = computed[look];
    return { run, label: run.model, look, points: xs.map((x, i): Point => [signs[0] * x, signs[1] * ys[i]]) };
  });
  const others = curves.map((curve, i): Series => ({
    label: `${curve.name} (measured)`,
    colour: GREYS[i % GREYS.length],
    dash: lineLook(i).dash,
    points: thinned(curve.points),
  }));
  const [x, y] = quantities.map((name, axis): Axis => ({
    title: `${signs[axis] < 0 ? '−' : ''}${name}`,
    scale: 'from-zero',
  }));
  const fromOrigin = quantities.every((name) => !/^(step|fracture|cells|iterations|converged)$/.test(name));
  return {
    name: fileName('measured', ...quantities),
    caption: 'Measured values are taken to be in the units of the case.',
    ...(await stepChart('Computed and measured', x, y, traces, { others, fromOrigin })),
  };
}

/** A column of the run's history.csv. */
function columnOf({ mesh, steps }: Run, name: string): number[] {
  const last = steps.findLast(({ status }) => status !== 'runaway');
  const boundary = (last?.boundary ?? []).map(({ name, moment, normal }) => ({
    name,
    rigid: Boolean(moment),
    pressure: normal?.pressure,
  }));
  const of = new Map(getHistoryColumns({ mesh, boundary, gauges: last?.gauges })).get(name);
  return steps.map((step: RecordedStep, i) => (name === 'step' ? i + 1 : (of?.(step) ?? NaN)));
}

/** Positive if the values reach further above zero than below. */
function leaning(values: readonly number[]): number {
  const [low, high] = extent(values);
  return low + high;
}

/** Keeps the peaks, and the order. */
function thinned(points: readonly Point[]): readonly Point[] {
  const size = Math.ceil(points.length / STRETCHES);
  if (size <= 4) return points;
  return Array.from({ length: Math.ceil(points.length / size) }, (_, k) => {
    const stretch = points.slice(k * size, (k + 1) * size);
    const heights = stretch.map(([, y]) => y);
    const kept = [0, stretch.length - 1, ...extent(heights).map((y) => heights.indexOf(y))];
    return stretch.filter((_, i) => kept.includes(i));
  }).flat();
}
