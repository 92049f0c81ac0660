import type { Rate, Row, Study } from '@eigenfracture/study';
import { DASHED, markedLook, type Chart, type Point, type Series } from '../chart/chart.js';
import { drawChart } from '../chart/draw.js';
import { extent, formatNumber } from '../numbers.js';
import { fileName, INK, type Figure } from '../page/figure.js';
import { markup, shortened } from '../page/markup.js';
import { exactPotential, type Energy } from './energies.js';

const MESH_SIZE = { title: 'Mesh size h', scale: 'log' } as const;

export function modelsOf(items: readonly { model: string }[]): string[] {
  return [...new Set(items.map(({ model }) => model))];
}

/** One model's energy against ε, with a curve for each mesh. */
export async function energyFigure(study: Study, model: string, energy: Energy): Promise<Figure> {
  const meshes = [...new Set(study.curves.map(({ n }) => n))].sort((a, b) => a - b);
  const curves = study.curves.filter((curve) => curve.model === model).sort((a, b) => a.n - b.n);
  const chart: Chart = {
    title: `${energy.title}: ${shortened(model, 32)}`,
    x: { title: 'Length parameter ε', scale: 'log' },
    y: { title: energy.title, scale: 'linear' },
    series: [
      ...curves.map(({ n, points }) => ({
        ...markedLook(meshes.indexOf(n)),
        label: `n = ${n}`,
        points: points.map((point): Point => [point.epsilon, energy.of(point)]),
      })),
      {
        label: study.epsilon === undefined ? 'εₕ' : 'Given ε',
        colour: INK,
        shape: 'circle',
        open: true,
        points: rowsOf(study, model).map((row) => [row.epsilon, energy.of(row)]),
      },
    ],
    rules: [{ label: 'Exact', colour: INK, dash: DASHED, axis: 'y', value: energy.exact(study) }],
  };
  const rows = curves.flatMap(({ n, points }) =>
    points.map((point) => [model, n, point.epsilon, energy.of(point), energy.exact(study)]),
  );
  return {
    name: fileName(energy.key, 'energy', model),
    svg: (await drawChart(chart)).svg,
    data: { columns: ['model', 'n', 'epsilon', energy.key, 'exact'], rows },
  };
}

export async function errorFigure(study: Study, energy: Energy): Promise<Figure> {
  const pointOf = (row: Row): Point => [
    row.h / study.parameters.crackLength,
    row[`${energy.key}Error`] / Math.abs(exactPotential(study)),
  ];
  const series = modelsOf(study.rows).flatMap((model, index): Series[] => {
    const points = rowsOf(study, model).map(pointOf);
    const alpha = rateOf(study, model)?.[energy.key] ?? null;
    const constant = rateOf(study, model)?.[`${energy.key}Constant`] ?? null;
    const { colour, shape, dash } = markedLook(index);
    const ends = extent(points.map(([h]) => h));
    const fit = alpha === null || constant === null ? [] : ends.map((h): Point => [h, constant * h ** alpha]);
    return [
      { colour, shape, label: labelOf(model, 'α', alpha), points: points.map(([h, e]) => [h, Math.abs(e)]) },
      { colour, dash, points: fit },
    ];
  });
  const { svg } = await drawChart({
    title: `Error in the ${energy.title.toLowerCase()}`,
    x: { title: 'Mesh size h / 2a', scale: 'log' },
    y: { title: '|error| / |Π₀|', scale: 'log' },
    series,
  });
  const rows = study.rows.map((row) => [row.model, row.n, ...pointOf(row)]);
  return {
    name: `${energy.key}-error`,
    svg,
    data: { columns: ['model', 'n', 'h / 2a', 'error / |Pi0|'], rows },
  };
}

/** The quantities that are plotted against the mesh size, by their keys in a row. */
const MESH_SIZE_PLOTS = {
  epsilon: {
    name: 'epsilon',
    title: 'Best length parameter',
    quantity: 'Length parameter εₕ',
    caption: markup`The rate β is that of the fit εₕ ∝ h<sup>β</sup>.`,
  },
  seconds: {
    name: 'time',
    title: 'Time of one solution',
    quantity: 'Time (s)',
    caption: 'Wall time of one solution, from the mesh on, without the search for ε.',
  },
};

export async function drawAgainstMeshSize(study: Study, key: keyof typeof MESH_SIZE_PLOTS): Promise<Figure> {
  const { name, title, quantity, caption } = MESH_SIZE_PLOTS[key];
  const drawn = new Set<string>();
  const series = modelsOf(study.rows).map((model, index): Series => {
    const points = rowsOf(study, model).map((row): Point => [row.h, row[key]]);
    // Outlines alone, where the same points would hide an earlier model's.
    const repeated = drawn.has(points.join());
    drawn.add(points.join());
    const label = key === 'epsilon' ? labelOf(model, 'β', rateOf(study, model)?.epsilon ?? null) : model;
    return { ...markedLook(index), ...(repeated && { dash: undefined, open: true }), label, points };
  });
  const { svg } = await drawChart({ title, x: MESH_SIZE, y: { title: quantity, scale: 'log' }, series });
  const rows = study.rows.map((row) => [row.model, row.n, row.h, row[key]]);
  return { name, caption, svg, data: { columns: ['model', 'n', 'h', key], rows } };
}

export function rowsOf({ rows }: Study, model: string): Row[] {
  return rows.filter((row) => row.model === model).sort((a, b) => a.n - b.n);
}

function rateOf({ rates }: Study, model: string): Rate | undefined {
  return rates.find((rate) => rate.model === model);
}

function labelOf(model: string, symbol: string, rate: number | null): string {
  return rate === null ? model : `${shortened(model, 48)}, ${symbol} = ${formatNumber(rate, 3)}`;
}
