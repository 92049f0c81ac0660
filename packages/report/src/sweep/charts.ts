import { DASHED, markedLook, type Axis, type Point, type Series } from '../chart/chart.js';
import { drawChart } from '../chart/draw.js';
import { extent } from '../numbers.js';
import { fileName, type Figure } from '../page/figure.js';
import type { SweepRate } from './rates.js';
import {
  isMeshSize,
  QUANTITIES,
  seriesAlong,
  valuesOf,
  type Quantity,
  type Sweep,
  type SweepRow,
} from './sweep.js';

/** Beyond this many, a legend would be longer than its chart. */
const MOST_LABELS = 14;
const CELL_SIZE = 'Mean cell size h';

/** One quantity against one variable, with a line for each combination of the others. */
export async function quantityFigure(
  sweep: Sweep,
  variable: number,
  quantity: Quantity,
): Promise<Figure | undefined> {
  const { axis, place } = abscissa(sweep, variable);
  const groups = [...seriesAlong(sweep, variable)];
  const series = groups.map(([label, rows], i): Series => {
    const points = rows.map((row): Point => [place(row), row[quantity] ?? NaN]).sort(([a], [b]) => a - b);
    const look = markedLook(i);
    const dash = axis.names ? undefined : look.dash;
    return { ...look, dash, label: groups.length > MOST_LABELS ? undefined : label, points };
  });
  if (!series.some(({ points }) => points.some(([, value]) => Number.isFinite(value)))) return undefined;
  const title = QUANTITIES[quantity];
  const { svg } = await drawChart({ title, x: axis, y: { title, scale: 'linear' }, series });
  const rows = groups.flatMap(([, runs]) => runs.map((row) => [...row.values, row.h, row[quantity]]));
  return {
    name: fileName(title, 'against', sweep.variables[variable]),
    svg,
    caption: groups.length > MOST_LABELS && `${groups.length} series; the CSV tells them apart.`,
    data: { columns: [...sweep.variables, 'h', quantity], rows },
  };
}

/** The distance from the fitted limit, on axes where the fit is a straight line. */
export async function rateFigure(
  sweep: Sweep,
  variable: number,
  quantity: Quantity,
  rates: readonly SweepRate[],
): Promise<Figure | undefined> {
  const own = rates.filter((fit) => fit.variable === sweep.variables[variable] && fit.quantity === quantity);
  const fitted = [...seriesAlong(sweep, variable)].flatMap(([name, rows], i) => {
    const { rate, limit } = own.find(({ series }) => series === name) ?? {};
    if (rate === undefined || limit === undefined) return [];
    const points = rows.map((row): Point => [row.h ?? NaN, Math.abs((row[quantity] ?? NaN) - limit)]);
    const [coarsest, error] = points.reduce((best, point) => (point[0] > best[0] ? point : best));
    const line = points.map(([h]): Point => [h, error * (h / coarsest) ** rate]).sort(([a], [b]) => a - b);
    return [
      { name, look: markedLook(i), label: `${name}${name && ': '}rate ${rate.toFixed(2)}`, points, line },
    ];
  });
  if (fitted.length === 0) return undefined;
  const title = `${QUANTITIES[quantity]}: convergence`;
  const y: Axis = { title: 'Distance from the fitted limit', scale: 'log' };
  const series = fitted.flatMap(({ look, label, points, line }): Series[] => [
    { colour: look.colour, dash: DASHED, points: line },
    { ...look, dash: undefined, label: fitted.length > MOST_LABELS ? undefined : label, points },
  ]);
  const { svg } = await drawChart({ title, x: { title: CELL_SIZE, scale: 'log' }, y, series });
  const rows = fitted.flatMap(({ name, points }) => points.map((point) => [name, ...point]));
  return {
    name: fileName(title),
    svg,
    caption: 'Dashed lines have the fitted slope.',
    data: { columns: ['series', 'h', y.title], rows },
  };
}

function abscissa(sweep: Sweep, variable: number): { axis: Axis; place: (row: SweepRow) => number } {
  if (isMeshSize(sweep, variable)) {
    return { axis: { title: CELL_SIZE, scale: 'from-zero' }, place: ({ h }) => h ?? NaN };
  }
  const title = sweep.variables[variable];
  const values = valuesOf(sweep, variable);
  if (values.every((value) => typeof value === 'number')) {
    const [low, high] = extent(values);
    const scale = low > 0 && high >= 20 * low ? 'log' : 'linear';
    return { axis: { title, scale }, place: (row) => Number(row.values[variable]) };
  }
  return {
    axis: { title, scale: 'linear', names: values.map(String) },
    place: (row) => values.indexOf(row.values[variable]),
  };
}
