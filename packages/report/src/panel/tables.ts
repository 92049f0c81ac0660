import type { Claim, Failure, Rate, Row, Study } from '@eigenfracture/study';
import { formatNumber, formatScientific, formatSeconds, NONE } from '../numbers.js';
import { sideBySide } from '../page/figure.js';
import type { Content } from '../page/markup.js';
import { badge, facts, table, type Column } from '../page/page.js';
import { modelsOf, rowsOf } from './charts.js';
import { exactPotential } from './energies.js';

const MODEL: Column<{ model: string }> = { heading: 'Model', text: true, cell: ({ model }) => model };

export function claimsTable(claims: readonly Claim[]): Content {
  const typeset = (text: string): string => text.replaceAll('ε_h', 'εₕ').replaceAll('h^½', '√h');
  const verdict = ({ holds }: Claim): Content => {
    if (holds === null) return badge('neutral', 'Cannot tell');
    return holds ? badge('good', 'Holds') : badge('bad', 'Does not hold');
  };
  return table(claims, [
    { heading: 'The paper says', text: true, cell: ({ claim }) => typeset(claim) },
    { heading: 'We measure', text: true, cell: ({ measured }) => typeset(measured) },
    { heading: 'Verdict', text: true, cell: verdict },
  ]);
}

export function ratesTable(rates: readonly Rate[]): Content {
  const fixed = (rate: number | null): string => rate?.toFixed(2).replace('-', '−') ?? NONE;
  return table(rates, [
    MODEL,
    { heading: 'Potential: rate α', cell: ({ potential }) => fixed(potential) },
    { heading: 'constant C', cell: ({ potentialConstant }) => formatNumber(potentialConstant, 3) },
    { heading: 'Stored: rate α', cell: ({ stored }) => fixed(stored) },
    { heading: 'constant C', cell: ({ storedConstant }) => formatNumber(storedConstant, 3) },
    { heading: 'εₕ: rate β', cell: ({ epsilon }) => fixed(epsilon) },
  ]);
}

export function rowsTable(study: Study): Content {
  const scientific = (heading: string, of: (row: Row) => number, digits: number): Column<Row> => ({
    heading,
    cell: (row) => formatScientific(of(row), digits),
  });
  return table(
    modelsOf(study.rows).flatMap((model) => rowsOf(study, model)),
    [
      MODEL,
      { heading: 'n', cell: ({ n }) => n },
      { heading: 'h', cell: ({ h }) => formatNumber(h) },
      scientific('ε', (row) => row.epsilon, 3),
      scientific('Elastic', (row) => row.elastic, 5),
      scientific('Fracture', (row) => row.fracture, 4),
      scientific('Potential', (row) => row.potential, 5),
      scientific('Error, potential', (row) => row.potentialError, 3),
      scientific('Error, stored', (row) => row.storedError, 3),
      { heading: 'Time', cell: ({ seconds }) => formatSeconds(seconds) },
    ],
  );
}

const REASONS: Record<Failure['status'], string> = {
  'not-converged': 'The iteration did not converge.',
  runaway: 'The iteration ran away: there is no equilibrium at this ε.',
  'no-minimum': 'The stored energy has no minimum over the range of ε that has an equilibrium.',
};

export function failuresTable(failures: readonly Failure[]): Content {
  return table(failures, [
    MODEL,
    { heading: 'n', cell: ({ n }) => n },
    { heading: 'ε', cell: ({ epsilon }) => formatNumber(epsilon) },
    { heading: 'Why there is no answer', text: true, cell: ({ status }) => REASONS[status] },
  ]);
}

export function parameterLists({ parameters, exact }: Study): Content {
  const energy = (value: number): string => formatScientific(value, 10);
  return sideBySide([
    facts([
      ['Young’s modulus E', formatNumber(parameters.E, 8)],
      ['Poisson’s ratio ν', formatNumber(parameters.nu, 8)],
      ['Remote stress σ₀', formatNumber(parameters.sigma, 8)],
      ['Crack length 2a', formatNumber(parameters.crackLength, 8)],
      ['Side of the panel D', formatNumber(parameters.size, 8)],
      ['Critical Gc', formatNumber(parameters.Gc, 8)],
    ]),
    facts([
      ['Elastic potential, exact', energy(exact.elasticPotential)],
      ['Elastic potential, paper’s formula', energy(exact.printedElasticPotential)],
      ['Difference', formatScientific(exact.printedElasticPotential - exact.elasticPotential, 4)],
      ['Fracture energy Gc · 2a', energy(exact.fracture)],
      ['Exact potential Π₀, with Gc · 2a', energy(exactPotential({ exact }))],
    ]),
  ]);
}
