import { formatCount, formatNumber, formatSeconds, NONE } from '../numbers.js';
import { showFigure, sideBySide, type Figure } from '../page/figure.js';
import { markup, type Content } from '../page/markup.js';
import { badge, notice, page, paragraph, section, table, type Column } from '../page/page.js';
import { RISING_NOTE } from '../run/summary.js';
import { quantityFigure, rateFigure } from './charts.js';
import { sweepRates, type SweepRate } from './rates.js';
import { EVERY_QUANTITY, QUANTITIES, valuesOf, type Quantity, type Sweep, type SweepRow } from './sweep.js';

const MOST_NOTICES = 10;
const MOST_NAMED = 8;

/** A parameter study as a self-contained HTML page. */
export async function sweepReport(sweep: Sweep): Promise<string> {
  const { rows, variables } = sweep;
  const rates = sweepRates(sweep);
  const varied = [...variables.keys()].filter((i) => variables.length === 1 || valuesOf(sweep, i).length > 1);
  const sections: Content[] = [];
  for (const i of varied) {
    const plots = await figures((quantity) => quantityFigure(sweep, i, quantity));
    if (plots) sections.push(section(`Against ${variables[i]}`, plots));
    const own = rates.filter(({ variable }) => variable === variables[i]);
    if (own.length === 0) continue;
    sections.push(ratesSection(own, await figures((quantity) => rateFigure(sweep, i, quantity, own))));
  }
  const done = rows.filter(({ status }) => status === 'done').length;
  const count = badge(done === rows.length ? 'good' : 'bad', `${done} of ${rows.length} done`);
  return page(sweep.title, markup`Sweep over ${variables.join(', ')} ${count}`, [
    notices(sweep),
    sections,
    section('Runs', runsTable(sweep), paragraph('Quantities are in the units of the case.')),
  ]);
}

async function figures(draw: (quantity: Quantity) => Promise<Figure | undefined>): Promise<Content> {
  const drawn = (await Promise.all(EVERY_QUANTITY.map(draw))).filter((figure) => figure !== undefined);
  return drawn.length > 0 && sideBySide(drawn.map(showFigure));
}

function notices({ rows, variables }: Sweep): Content {
  const done = rows.filter(({ status }) => status === 'done');
  const runs = (count: number): string => `${count} of ${rows.length} runs`;
  const rising = done.filter(({ peakStep, steps }) => peakStep !== undefined && peakStep === steps).length;
  const sources = new Set(done.flatMap(({ peakOf }) => peakOf ?? []));
  const warnings = [...new Set(rows.flatMap((row) => row.warnings ?? []))];
  const unfinishedCount = rows.length - done.length;
  const omittedCount = warnings.length - MOST_NOTICES;
  const warningNotice = (text: string): Content => {
    const warned = rows.filter((row) => row.warnings?.includes(text));
    const names = warned.map(({ values }) => variables.map((path, i) => `${path} = ${values[i]}`).join(', '));
    const more = names.length > MOST_NAMED ? '; and others, marked in the table' : '';
    const detail = `${text}\nWith ${names.slice(0, MOST_NAMED).join('; ')}${more}.`;
    return notice('warning', `Warning in ${runs(names.length)}.`, detail);
  };
  return [
    unfinishedCount > 0 &&
      notice('bad', `Not done: ${runs(unfinishedCount)}.`, 'They are in the table, but in no plot or fit.'),
    rising > 0 && notice('neutral', `In ${runs(rising)} the force had not yet fallen.`, RISING_NOTE),
    sources.size > 1 && notice('warning', 'The peaks are of different forces:', [...sources].join(', ')),
    warnings.slice(0, MOST_NOTICES).map(warningNotice),
    omittedCount > 0 &&
      notice('warning', `${omittedCount} more warnings.`, 'Each is in the report of its run.'),
  ];
}

function ratesSection(rates: readonly SweepRate[], plots: Content): Content {
  return section(
    'Rates of convergence',
    paragraph(
      'Each is the least-squares fit of limit + C h',
      markup`<sup>rate</sup>`,
      '. Three meshes fit it exactly, so only a fourth can show whether it holds. ',
      'The interval allows for a slower rate, and for a peak that is known only to within one load step.',
    ),
    table(rates, [
      { heading: 'Runs', text: true, cell: ({ series }) => series || 'All' },
      { heading: 'Quantity', text: true, cell: ({ quantity }) => QUANTITIES[quantity] },
      { heading: 'Rate', cell: ({ rate }) => rate?.toFixed(2) ?? NONE },
      { heading: 'Limit', cell: ({ limit }) => formatNumber(limit) },
      {
        heading: 'Interval',
        cell: ({ low, high }) => (low === undefined ? NONE : `${formatNumber(low)} to ${formatNumber(high)}`),
      },
      { heading: 'Note', text: true, cell: ({ note }) => note },
    ]),
    plots,
  );
}

function runsTable({ variables, rows }: Sweep): Content {
  const status = (row: SweepRow): Content => {
    const label = badge(row.status === 'done' ? 'good' : row.failure ? 'bad' : 'neutral', row.status);
    return [
      label,
      Boolean(row.warnings?.length) && markup` ${badge('warning', 'warning')}`,
      row.failure && markup` ${row.failure}`,
    ];
  };
  const link = ({ folder, steps }: SweepRow): Content =>
    steps !== undefined && markup`<a href="./${encodeURIComponent(folder)}/report.html">Open</a>`;
  return table(rows, [
    ...variables.map((heading, i): Column<SweepRow> => ({
      heading,
      text: true,
      cell: ({ values }) => values[i],
    })),
    { heading: 'Status', text: true, cell: status },
    { heading: 'Cells', cell: ({ cells }) => (cells === undefined ? NONE : formatCount(cells)) },
    ...EVERY_QUANTITY.map((key): Column<SweepRow> => ({
      heading: QUANTITIES[key],
      cell: (row) => formatNumber(row[key]),
    })),
    { heading: 'Time', cell: ({ seconds }) => formatSeconds(seconds) },
    { heading: 'Report', text: true, cell: link },
  ]);
}
