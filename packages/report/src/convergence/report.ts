import { DASHED, markedLook, type Point, type Series } from '../chart/chart.js';
import { drawChart } from '../chart/draw.js';
import { formatCount, formatNumber, formatSeconds } from '../numbers.js';
import { INK, showFigure, type Figure } from '../page/figure.js';
import { markup } from '../page/markup.js';
import { badge, facts, notice, page, paragraph, section, table } from '../page/page.js';
import type { Convergence } from './convergence.js';

/** A convergence study as a self-contained HTML page. */
export async function convergenceReport(title: string, study: Convergence): Promise<string> {
  const { model, rows, peak, note, whole, exponent, peakOf = 'force' } = study;
  const levelsWith = (warning: string): number[] =>
    rows.flatMap(({ warnings }, i) => (warnings.includes(warning) ? i + 1 : []));
  const figure = await peakFigure(study);
  return page(
    title,
    markup`Convergence of ${model} ${peak ? badge('good', 'limit found') : badge('warning', 'no limit')}`,
    [
      [...new Set(rows.flatMap(({ warnings }) => warnings))].map((warning) =>
        notice('warning', `Level ${levelsWith(warning).join(', ')}.`, warning),
      ),
      peak
        ? facts(
            [
              [`Peak of ${peakOf} as h → 0`, formatNumber(peak.limit)],
              ['Interval', `${formatNumber(peak.low)} to ${formatNumber(peak.high)}`],
              ['Rate in h', formatNumber(peak.rate, 2)],
            ],
            'headline',
          )
        : notice('warning', 'No limit.', note),
      figure && section('The peak against the size of the cells', showFigure(figure)),
      section(
        'Levels',
        table(rows, [
          {
            heading: 'Level',
            text: true,
            cell: ({ folder }) => markup`<a href="./${encodeURIComponent(folder)}/report.html">${folder}</a>`,
          },
          {
            heading: 'Status',
            text: true,
            cell: ({ status, failure }) => [status, failure && `: ${failure}`],
          },
          { heading: 'Cells', cell: ({ cells }) => formatCount(cells) },
          { heading: 'h', cell: ({ h }) => formatNumber(h) },
          { heading: 'ε', cell: ({ epsilon }) => formatNumber(epsilon) },
          { heading: 'Peak', cell: (row) => formatNumber(row.peak, 5) },
          whole && { heading: 'Dissipated', cell: ({ dissipated }) => formatNumber(dissipated) },
          { heading: 'Time', cell: ({ seconds }) => formatSeconds(seconds) },
        ]),
        paragraph(
          'Each level halves every cell of the one before. ',
          exponent > 0
            ? markup`ε goes with h<sup>${exponent}</sup>. `
            : "The model's options stay as they are. ",
          Object.entries(study.options ?? {}).map(([name, value]) => `The study sets ${name}: ${value}. `),
          whole
            ? "The runs take the case's own steps. "
            : 'The runs follow the path to just after its first peak. ',
          peak !== null && note,
        ),
      ),
    ],
  );
}

/** Against h to the power of the rate, so that the extrapolation is a straight line. */
async function peakFigure({ rows, peak, peakOf = 'force' }: Convergence): Promise<Figure | undefined> {
  const rate = Number((peak?.rate ?? 1).toFixed(2));
  const points = rows.flatMap(({ h, peak: value }): Point[] =>
    value === undefined ? [] : [[h ** rate, value]],
  );
  if (points.length === 0) return undefined;
  const title = `Peak of ${peakOf}`;
  const series: Series[] = [{ ...markedLook(0), label: 'Levels', points }];
  if (peak) {
    const extrapolation: Point[] = [[0, peak.limit], points[points.length - 1]];
    const interval = [peak.low, peak.high].map((value): Point => [0, value]);
    series.push(
      { colour: markedLook(0).colour, dash: DASHED, label: 'Extrapolation', points: extrapolation },
      { ...markedLook(1), colour: INK, label: 'Interval', points: interval },
    );
  }
  const { svg } = await drawChart({
    title,
    x: { title: rate === 1 ? 'Cell size h' : `Cell size h to the power ${rate}`, scale: 'from-zero' },
    y: { title, scale: 'linear' },
    series,
  });
  return {
    name: 'peak-against-h',
    svg,
    data: { columns: ['h', 'epsilon', 'peak'], rows: rows.map((row) => [row.h, row.epsilon, row.peak]) },
  };
}
