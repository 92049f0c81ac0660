import type { CrackSnapshot, Study } from '@eigenfracture/study';
import { formatNumber } from '../numbers.js';
import { showFigure, sideBySide, type Figure } from '../page/figure.js';
import { dataUri, markup, type Content } from '../page/markup.js';
import { notice, page, paragraph, section } from '../page/page.js';
import { drawAgainstMeshSize, energyFigure, errorFigure, modelsOf } from './charts.js';
import { ENERGIES } from './energies.js';
import { crackFigures } from './pictures.js';
import { claimsTable, failuresTable, parameterLists, ratesTable, rowsTable } from './tables.js';

const INTRODUCTION = markup`A square of side D with a crack of length 2a is loaded, in plane strain, by the tractions of
Westergaard’s solution for equal biaxial tension. Each model solves it on meshes of n × n cells of size h = D / n.
The study is that of Pandolfi, Weinberg and Ortiz, <cite>A comparative accuracy and convergence study of eigenerosion
and phase-field models of fracture</cite> (arXiv 2101.12520); the figures are drawn from our own results.`;

/** The study as a self-contained HTML page, and each of its figures as an SVG document under its file name. A stored study
 * has no `cracks`, but their pictures, which are then given as `drawnCracks`. */
export async function panelReport(
  study: Study,
  cracks: readonly CrackSnapshot[],
  drawnCracks: readonly string[] = [],
): Promise<{ html: string; figures: Record<string, string> }> {
  const { rows, rates, claims, failures, epsilon } = study;
  const figures: Record<string, string> = {};
  const show = async (pending: readonly (Figure | Promise<Figure>)[]): Promise<Content> =>
    sideBySide(
      (await Promise.all(pending)).map((figure) => {
        let { name } = figure;
        for (let copy = 2; `${name}.svg` in figures; copy++) name = `${figure.name}-${copy}`;
        figures[`${name}.svg`] = figure.svg;
        return showFigure({ ...figure, name });
      }),
    );
  const solved = rows.length > 0;
  const withCurves = modelsOf(study.curves.filter(({ points }) => points.length > 0));
  const costKeys = epsilon === undefined ? (['epsilon', 'seconds'] as const) : (['seconds'] as const);
  // As an image, a file's content cannot run as script.
  const images = drawnCracks.map(
    (svg) => markup`<img alt="A model’s crack" width="100%" src="${dataUri('image/svg+xml', svg)}">`,
  );

  const html = page('The centre-cracked panel', 'Accuracy, convergence and cost against the exact solution', [
    paragraph(INTRODUCTION),
    !solved && notice('bad', 'No results.', 'No model gave an answer on any mesh.'),
    epsilon !== undefined &&
      notice(
        'neutral',
        `ε = ${formatNumber(epsilon, 8)} was given.`,
        'The results are at that value, not at the best one for each mesh.',
      ),
    failures.length > 0 && section('Solutions that failed', failuresTable(failures)),
    claims.length > 0 && section('The paper’s claims', claimsTable(claims)),
    solved &&
      section(
        'Convergence',
        paragraph(
          'The stored energy is the elastic plus the fracture energy, and the potential also counts the work of the loads. ',
          markup`Symbols are the errors’ magnitudes. Lines are the fits |error| / |Π₀| = C (h / 2a)<sup>α</sup>, `,
          'with Π₀ the exact potential, its fracture energy included.',
        ),
        await show(ENERGIES.map((energy) => errorFigure(study, energy))),
        rates.length > 0 && ratesTable(rates),
      ),
    withCurves.length > 0 &&
      section(
        'Energy against the length parameter',
        paragraph(
          'A curve for each mesh. The dashed line is the exact value for the sharp crack, with its fracture energy. ',
          epsilon === undefined &&
            'Rings mark εₕ, where the stored energy is least, and where the errors are taken.',
        ),
        await show(
          withCurves.flatMap((model) => ENERGIES.map((energy) => energyFigure(study, model, energy))),
        ),
      ),
    solved &&
      section(
        epsilon === undefined ? 'Length parameter and cost' : 'Cost',
        await show(costKeys.map((key) => drawAgainstMeshSize(study, key))),
      ),
    cracks.length + drawnCracks.length > 0 &&
      section(
        'The cracks',
        paragraph(
          'Each model’s crack on the finest mesh that it solved. A model that does not bound its damage may overshoot; below 0 shows blue.',
        ),
        await show(await crackFigures(cracks)),
        images.length > 0 && sideBySide(images),
      ),
    solved &&
      section(
        'All results',
        paragraph('Errors are signed: computed less exact, on the same square.'),
        rowsTable(study),
      ),
    section(
      'Parameters and exact solution',
      paragraph(
        'The paper’s formula leaves out the fracture energy, and is the limit for a large panel under uniform traction. This panel carries the ',
        'tractions of the cracked field, so errors are taken against −½ ∮ t · u ds with Westergaard’s displacements.',
      ),
      parameterLists(study),
    ),
  ]);
  return { html, figures };
}
