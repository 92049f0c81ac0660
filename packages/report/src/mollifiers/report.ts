import { formatNumber, formatPercent } from '../numbers.js';
import { facts, page, paragraph, section, table } from '../page/page.js';
import { CONVERGENCE, directionPlots, SHAPES, showPlots } from './charts.js';
import type { MollifierScores, ScoredPair } from './scores.js';

/** The scores as a self-contained HTML page. All pairs are listed, and those named in `drawn` are also plotted. */
export async function mollifiersReport(scores: MollifierScores, drawn: readonly string[]): Promise<string> {
  const ranked = scores.pairs.toSorted((a, b) => a.worstError - b.worstError);
  const shown = drawn.flatMap((name) => ranked.find((pair) => pair.name === name) ?? []);
  const paper = ranked.find(({ name }) => name === 'paper');
  const linear = ranked.filter(({ name }) => name.startsWith('ball+linear'));
  const coarseToFine = ({ name, byLength }: ScoredPair): string =>
    ` For ${name} the error is ${byLength.map(({ error }) => formatPercent(error)).join(', ')} on ever finer meshes.`;

  return page('Mollifiers and activations', 'How well each pair measures cracks of known length', [
    facts(
      [
        ['Best pair', ranked[0].name],
        ['Its worst error', formatPercent(ranked[0].worstError)],
        ...(paper ? [['The paper’s pair', formatPercent(paper.worstError)] as const] : []),
      ],
      'headline',
    ),
    paragraph(
      'The cells that a crack cuts are smoothed with a mollifier φ of radius ε, passed through an activation f, and ',
      'integrated. The integral is divided by its value per length for a long straight band, which follows from φ and ',
      `f; the paper’s pair divides by 2ε. The ${scores.cracks.length} scoring cracks are straight or curved, 20 to 45 `,
      'cells long, and at any angle and offset, on squares and on irregular triangles. No fit has seen them.',
    ),
    section('The shapes', await showPlots(SHAPES, shown)),
    section(
      'Length parameter and convergence',
      paragraph(
        'A small ε feels the width of the band, by about h / ε. A large one feels the two tips, by about ε / L. ',
        'With the best ε for each mesh, the error can so fall as √h. It stops falling if f is still rising across ',
        'much of the band, where the cost depends on how thick the band is.',
      ),
      await showPlots(CONVERGENCE, shown),
    ),
    section(
      'Direction and curvature',
      paragraph(
        'Signed errors at each pair’s best ε. Lengths differ from crack to crack, which scatters the points.',
      ),
      await showPlots(directionPlots(scores), shown),
    ),
    section(
      'Why a linear activation does not converge',
      paragraph(
        'With f(s) = s the integral of φ ∗ χ is the mass of φ times the weight of the broken cells, so ε and the shape ',
        'of φ drop out, and the network only counts cells. A diagonal cuts √2 times as many squares as a row of the same ',
        'length, on any mesh. The width correction lessens that bias, but no refinement removes it. An activation that ',
        'levels off forgets how thick the band is, and measures only how far it reaches.',
        linear.map(coarseToFine),
      ),
    ),
    section(
      'All pairs',
      paragraph(
        'The rate is α in error ∝ h^α. The last column is what a crack of one cell costs, over Gc times its size. ',
        'Where that is near 0, short cracks are free, so the pair can measure a crack but should not grow one.',
      ),
      table(ranked, [
        { heading: 'Pair', cell: ({ name }) => name, text: true },
        { heading: 'Worst error', cell: ({ worstError }) => formatPercent(worstError) },
        { heading: 'Best ε / h', cell: ({ epsilon }) => formatNumber(epsilon) },
        { heading: 'Rate', cell: ({ rate }) => formatNumber(Number(rate.toFixed(2))) },
        { heading: 'Cost of one cell', cell: ({ shortCrackCost }) => shortCrackCost.toFixed(2) },
      ]),
    ),
  ]);
}
