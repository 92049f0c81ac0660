import { markedLook, type Point } from '../chart/chart.js';
import { drawChart } from '../chart/draw.js';
import { formatNumber, formatPercent, formatSeconds, NONE } from '../numbers.js';
import { showFigure, type Figure } from '../page/figure.js';
import { markup, type Content } from '../page/markup.js';
import { folded, page, paragraph, section, table, type Column } from '../page/page.js';
import type { Benchmark, Score } from './scores.js';

/** No reference is known more closely, in percent, so the chart shows no smaller error. */
const LEAST_ERROR = 0.1;

/** The scores of a benchmark as a self-contained HTML page. */
export async function benchmarkReport(benchmark: Benchmark): Promise<string> {
  const { rows, ranking, specimens } = benchmark;
  const scoreOf = (specimen: string, model = ranking[0]?.model): Score | undefined =>
    rows.find((row) => row.specimen === specimen && row.model === model);
  const remarks = rows.flatMap(({ specimen, model, failure, warnings }) =>
    [...(failure ? [`No answer. ${failure}`] : []), ...warnings].map((text): Content =>
      paragraph(markup`<strong>${model} on ${specimen}.</strong> ${text}`),
    ),
  );
  const figure = await costFigure(benchmark);
  return page(
    'Benchmark',
    `${ranking.map(({ model }) => model).join(', ')} against sharp cracks with known answers`,
    [
      section(
        'Ranking',
        table(ranking, [
          { heading: 'Model', text: true, cell: ({ model }) => model },
          { heading: 'Median error', cell: ({ median }) => formatPercent(median) },
          { heading: 'Worst error', cell: ({ worst }) => formatPercent(worst) },
          { heading: 'Worst on', text: true, cell: ({ worstOn }) => worstOn ?? NONE },
          { heading: 'No answer', cell: ({ unanswered }) => String(unanswered) },
          { heading: 'Time', cell: ({ seconds }) => formatSeconds(seconds) },
        ]),
        paragraph(
          'Every model has the same mesh and the length that it would choose for the cells at the crack. A specimen with no answer counts as the worst in the median.',
        ),
      ),
      figure && section('Error against cost', showFigure(figure)),
      section(
        'Errors',
        table(specimens, [
          { heading: 'Specimen', text: true, cell: ({ name }) => name },
          { heading: 'Quantity', text: true, cell: ({ name }) => scoreOf(name)?.quantity },
          { heading: 'Reference', cell: ({ name }) => formatNumber(scoreOf(name)?.reference) },
          ...ranking.map(({ model }): Column<{ name: string }> => ({
            heading: model,
            cell: ({ name }) => formatPercent(scoreOf(name, model)?.error, '+'),
          })),
        ]),
        remarks.length > 0 && folded(`Warnings and failures (${remarks.length})`, remarks),
      ),
      section(
        'Specimens',
        table(specimens, [
          { heading: 'Specimen', text: true, cell: ({ name }) => name },
          { heading: 'What it tests', text: true, cell: ({ summary }) => summary },
          { heading: 'Source of the answer', text: true, cell: ({ source }) => source },
        ]),
      ),
    ],
  );
}

async function costFigure({ rows, ranking }: Benchmark): Promise<Figure | undefined> {
  if (rows.every(({ error }) => error === null)) return undefined;
  const series = ranking.map(({ model }, i) => ({
    ...markedLook(i),
    dash: undefined,
    label: model,
    points: rows.flatMap(({ model: name, error, seconds }): Point[] =>
      name === model && error !== null ? [[seconds, Math.max(100 * Math.abs(error), LEAST_ERROR)]] : [],
    ),
  }));
  const { svg } = await drawChart({
    title: 'Error against cost',
    x: { title: 'Seconds', scale: 'log' },
    y: { title: 'Error, %', scale: 'log' },
    series,
  });
  return {
    name: 'error-against-cost',
    svg,
    caption: `One mark for each specimen. Errors under ${LEAST_ERROR} % are drawn there.`,
    data: {
      columns: ['specimen', 'model', 'error', 'seconds'],
      rows: rows.map((row) => [row.specimen, row.model, row.error ?? undefined, row.seconds]),
    },
  };
}
