import { CLIENT } from '../generated/client.js';
import { showFigure, sideBySide } from '../page/figure.js';
import { markup, script, type Content } from '../page/markup.js';
import { folded, notice, page, paragraph, section, table } from '../page/page.js';
import { specimenSection } from '../specimen/section.js';
import { meshZoom } from '../zoom/zoom.js';
import { crackFigures, dissipationFigure, loadFigure, termsOf } from './charts.js';
import { fieldFigures } from './fields.js';
import { loadCurves, type LoadCurve } from './load-curve.js';
import { measuredFigures } from './measured.js';
import { drawCrackFrames, PICTURE_NOTE } from './pictures.js';
import { referenceSection } from './reference.js';
import { withRunaway, type Run } from './run.js';
import { withScrubber } from './scrubber.js';
import { mainFigures, meshList, notices, settingsList, statusBadge } from './summary.js';

interface Entry {
  readonly run: Run;
  readonly curve?: LoadCurve;
}

/**
 * Several models on one case, as a self-contained HTML page. It takes its title from the first.
 * @param reference The sharp crack, which may be one of them.
 */
export async function comparisonReport(given: readonly Run[], reference?: Run): Promise<string> {
  const runs = [...new Set([...given, reference ?? []].flat())].map(withRunaway);
  if (runs.length === 0) return page('Comparison', 'No model was run.', []);
  const entries = onCommonCurve(runs);
  const loaded = entries.flatMap(({ run, curve }, look) => (curve ? [{ run, curve, look }] : []));
  const common = loaded.at(0)?.curve;
  const films: Content[] = [];
  for (const { run, curve } of entries) {
    const pictures = await drawCrackFrames(run, curve);
    if (pictures) films.push(pictures);
  }
  const shared = (runs[0].warnings ?? []).filter((warning) =>
    runs.every((run) => run.warnings?.includes(warning)),
  );
  const fields = await fieldFigures(runs);
  const meshes = [...new Set(runs.map(({ mesh }) => meshList(mesh).source))];
  const settings = runs.map(
    (run) => markup`<div>${settingsList(run)}${meshes.length > 1 && meshList(run.mesh)}</div>`,
  );

  return page(runs[0].title, `Comparison of ${runs.map(({ model }) => model).join(', ')}`, [
    shared.map((warning) => notice('warning', 'Warning.', warning)),
    entries.map(({ run, curve }) => notices(run, curve, `${run.model}: `, shared)),
    section(
      'Results',
      resultsTable(entries, common),
      paragraph(
        common && `The peak is that of “${common.boundary}” ${termsOf(common, {}).direction}. `,
        'Peak and dissipated energy come from converged steps, in the units of the case. ',
        'What counts as an iteration depends on the model.',
      ),
    ),
    reference && referenceSection(reference, given),
    specimenSection(runs.find(({ sketch }) => sketch) ?? runs[0]),
    runs.some(({ steps }) => steps.length > 0) &&
      section(
        'Curves and cracks',
        films.length > 0 &&
          paragraph(`Dots on the curves mark the step in each model’s picture. ${PICTURE_NOTE}`),
        withScrubber(runs, [
          sideBySide([
            common && showFigure(await loadFigure(loaded)),
            (await measuredFigures(runs)).map(showFigure),
            [await dissipationFigure(runs), ...(await crackFigures(runs))].map(showFigure),
          ]),
          sideBySide(films, films.length > 2 && films.length !== 4 ? 3 : 2),
          films.length > 0 && folded('Zoom in on the cells', await meshZoom(runs)),
        ]),
      ),
    fields && section('Stress and deformed shape', sideBySide(fields)),
    section('Settings', sideBySide([settings, meshes.length === 1 && meshList(runs[0].mesh)], 3)),
    script(CLIENT),
  ]);
}

/** Every run's curve for the entry and axis that do most work in the run that got furthest. */
function onCommonCurve(runs: readonly Run[]): Entry[] {
  const all = runs.map(({ steps }) => loadCurves(steps));
  const leaders = all.flatMap((curves) => curves.slice(0, 1));
  const leader = leaders.sort((a, b) => b.points.length - a.points.length).at(0);
  return runs.map((run, i) => ({
    run,
    curve: all[i].find(({ boundary, axis }) => boundary === leader?.boundary && axis === leader.axis),
  }));
}

function resultsTable(entries: readonly Entry[], common?: LoadCurve): Content {
  const headings = mainFigures(entries[0].run, undefined, common).map(([name]) => name);
  return table(entries, [
    { heading: 'Model', text: true, cell: ({ run }) => run.model },
    { heading: 'Status', text: true, cell: ({ run }) => statusBadge(run) },
    ...headings.map((heading, i) => ({
      heading,
      cell: ({ run, curve }: Entry) => mainFigures(run, curve, common)[i][1],
    })),
  ]);
}
