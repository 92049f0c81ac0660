import type { TopLevelSpec } from 'vega-lite';
import { FONT, INK } from '../page/figure.js';
import { printable, shortened } from '../page/markup.js';
import { canShow, ticksFor, type Ticks } from './axis.js';
import type { Chart, Look, Point, Rule, Series } from './chart.js';

// Users' text reaches vega only as the value of a parameter or a datum, never as a field name or an expression.

const WIDTH = 520;
const PLOT_HEIGHT = 310;
const TOP = 32;
const RIGHT = 22;
/** From the foot of the plot to the first row of the legend. */
const LEGEND_OFFSET = 62;
const ROW = 19;
const CHARACTER = 6.6;

export interface DrawnChart {
  readonly svg: string;
  /** Where a point of the data lies in the SVG. */
  readonly place: (point: Point) => Point;
}

/** Points that an axis cannot show, such as zero on a logarithmic one, are left out. */
export async function drawChart(chart: Chart): Promise<DrawnChart> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const view = new View(parse(compile(specification(chart)).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  const [x, y] = [view.scale('x'), view.scale('y')];
  const left = WIDTH - RIGHT - view.width();
  view.finalize();
  return { svg, place: (point) => [left + x(point[0]), TOP + y(point[1])] };
}

function specification(chart: Chart): TopLevelSpec {
  const { rules = [] } = chart;
  const series = chart.series
    .map((one) => ({
      ...one,
      points: one.points.filter(([x, y]) => canShow(chart.x, x) && canShow(chart.y, y)),
    }))
    .filter(({ points }) => points.length > 0);
  const [x, y] = (['x', 'y'] as const).map((axis, i) =>
    ticksFor(chart[axis], [
      ...series.flatMap(({ points }) => points.map((point) => point[i])),
      ...rules.filter((rule) => rule.axis === axis).map(({ value }) => value),
    ]),
  );
  const left = 36 + Math.max(40, Math.ceil(CHARACTER * Math.max(...y.labels.map(({ length }) => length))));
  const lines = [...rules.map((rule) => ({ ...rule, points: ends(rule, x, y) })), ...series.map(visible)];
  const legend = legendOf([...series.map(visible), ...rules], left);
  const text = (value: string): string => printable(shortened(value, 64));

  return {
    width: WIDTH - left - RIGHT,
    height: PLOT_HEIGHT,
    autosize: 'none',
    padding: { left, top: TOP, right: RIGHT, bottom: LEGEND_OFFSET + ROW * (legend.rows - 0.2) },
    background: 'white',
    params: [
      { name: 'heading', value: text(chart.title) },
      { name: 'xAxis', value: { ...x, title: text(chart.x.title) } },
      { name: 'yAxis', value: { ...y, title: text(chart.y.title) } },
    ],
    title: {
      text: { expr: 'heading' },
      anchor: 'start',
      frame: 'group',
      fontSize: 15,
      color: INK,
      offset: 10,
    },
    layer: [
      ...marks(lines, { x: position(chart, 'x', x, {}), y: position(chart, 'y', y, { titleX: 18 - left }) }),
      ...marks(legend.samples, IN_PIXELS),
      {
        data: { values: legend.labels },
        mark: { type: 'text', align: 'left', fontSize: 12, color: INK },
        encoding: { ...IN_PIXELS, text: { field: 'label' } },
      },
    ],
    config: {
      aria: false,
      font: FONT,
      view: { stroke: null },
      axis: {
        domainColor: INK,
        tickColor: INK,
        gridColor: '#e9ebef',
        labelColor: INK,
        labelFontSize: 11.5,
        labelFlush: false,
      },
    },
  } as TopLevelSpec;
}

/** A line through one point would not show. */
function visible(series: Series): Series {
  return series.points.length === 1 ? { shape: 'circle', ...series } : series;
}

function ends({ axis, value }: Rule, x: Ticks, y: Ticks): Point[] {
  return axis === 'x' ? y.domain.map((end) => [value, end]) : x.domain.map((end) => [end, value]);
}

function position(chart: Chart, field: 'x' | 'y', { domain, values }: Ticks, options: object): object {
  return {
    field,
    type: 'quantitative',
    scale: { domain, nice: false, ...(chart[field].scale === 'log' ? { type: 'log' } : { zero: false }) },
    axis: {
      values,
      labelExpr: `${field}Axis.labels[indexof(${field}Axis.values, datum.value)]`,
      labelOverlap: false,
      title: { expr: `${field}Axis.title` },
      titleFontSize: 12.5,
      titleFontWeight: 'normal',
      titleColor: INK,
      titlePadding: 8,
      ...options,
    },
  };
}

const literal = (field: string, type = 'nominal'): object => ({ field, type, scale: null });
const IN_PIXELS = {
  x: { ...literal('x', 'quantitative'), axis: null },
  y: { ...literal('y', 'quantitative'), axis: null },
};

/** A layer of lines and one of symbols. */
function marks(series: readonly Series[], positions: object): object[] {
  const rows = (has: keyof Look): object[] =>
    series.flatMap((look, index) => {
      const { points, colour, dash, shape, open } = look;
      const style = {
        index,
        colour,
        dash,
        shape,
        fill: open ? 'transparent' : colour,
        size: open ? 170 : 30,
      };
      return look[has] ? points.map(([x, y], order) => ({ x, y, order, ...style })) : [];
    });
  const shared = { ...positions, stroke: literal('colour') };
  return [
    {
      data: { values: rows('dash') },
      mark: { type: 'line', strokeWidth: 1.8, strokeJoin: 'round' },
      encoding: {
        ...shared,
        strokeDash: literal('dash'),
        detail: { field: 'index' },
        order: { field: 'order', type: 'quantitative' },
      },
    },
    {
      data: { values: rows('shape') },
      mark: { type: 'point', opacity: 1, strokeWidth: 1.4 },
      encoding: {
        ...shared,
        shape: literal('shape'),
        fill: literal('fill'),
        size: literal('size', 'quantitative'),
      },
    },
  ];
}

/** Vega's own legend cannot mix lines, symbols and rules, so the samples are drawn as the data is. */
function legendOf(
  all: readonly (Series | Rule)[],
  left: number,
): { samples: Series[]; labels: object[]; rows: number } {
  const entries = all.flatMap((look) =>
    look.label ? [{ look, lines: wrapped(printable(look.label)) }] : [],
  );
  const width = 46 + Math.max(0, ...entries.flatMap(({ lines }) => lines.map(widthOf)));
  const height = Math.max(1, ...entries.map(({ lines }) => lines.length));
  const columns = Math.max(1, Math.floor((WIDTH - 10) / width));
  const start = Math.min(0, WIDTH - left - Math.min(columns, entries.length) * width);
  const samples: Series[] = [];
  const labels = entries.flatMap(({ look, lines }, i) => {
    const x = start + (i % columns) * width;
    const y = PLOT_HEIGHT + LEGEND_OFFSET + Math.floor(i / columns) * height * ROW;
    samples.push(
      { ...look, shape: undefined, points: [x, x + 26].map((end) => [end, y]) },
      { ...look, dash: undefined, points: [[x + 13, y]] },
    );
    return lines.map((label, line) => ({ x: x + 32, y: y + line * ROW, label }));
  });
  return { samples, labels, rows: Math.ceil(entries.length / columns) * height };
}

/** In pixels, at the legend's size. It is an upper estimate, which also holds for DejaVu Sans, a common stand-in. */
function widthOf(text: string): number {
  const widthOfSign = (sign: string): number =>
    /[ijlft.,:;|!'()[\] ]/.test(sign) ? 4.8 : /[a-ln-vx-z\d_-]/.test(sign) ? 7.7 : 12;
  return [...text].reduce((sum, sign) => sum + widthOfSign(sign), 0);
}

/** A long label takes more lines. To cut it short could leave two alike. */
function wrapped(label: string): string[] {
  const lines = [''];
  for (const word of shortened(label, 400).match(/\S{1,30}\s*|\s+/gu) ?? []) {
    if (widthOf(lines[lines.length - 1] + word) > WIDTH - 56) lines.push('');
    lines[lines.length - 1] += word;
  }
  return lines;
}
