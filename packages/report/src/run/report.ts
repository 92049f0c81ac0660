import { CLIENT } from '../generated/client.js';
import { showFigure, sideBySide } from '../page/figure.js';
import { markup, script } from '../page/markup.js';
import { facts, folded, page, paragraph, section } from '../page/page.js';
import { specimenSection } from '../specimen/section.js';
import { meshZoom } from '../zoom/zoom.js';
import { crackFigures, energyFigure, loadFigure } from './charts.js';
import { fieldFigures } from './fields.js';
import { loadCurves } from './load-curve.js';
import { measuredFigures } from './measured.js';
import { drawCloseUp, drawCrackFrames, PICTURE_NOTE } from './pictures.js';
import { withRunaway, type Run } from './run.js';
import { withScrubber } from './scrubber.js';
import { mainFigures, meshList, notices, settingsList, statusBadge } from './summary.js';

const MOST_CURVES = 4;

/** One run as a self-contained HTML page. */
export async function runReport(given: Run): Promise<string> {
  const run = withRunaway(given);
  const curves = loadCurves(run.steps).slice(0, MOST_CURVES);
  const curve = curves.at(0);
  const pictures = await drawCrackFrames(run, curve);
  const [load, ...otherLoads] = await Promise.all(
    curves.map(async (one) => showFigure(await loadFigure([{ run, curve: one, look: 0 }]))),
  );
  const hasSteps = run.steps.length > 0;
  const charts = hasSteps
    ? [...(await measuredFigures([run])), ...(await crackFigures([run])), await energyFigure(run)]
    : [];

  return page(run.title, markup`${run.model} ${statusBadge(run)}`, [
    notices(run, curve),
    hasSteps && facts(mainFigures(run, curve), 'headline'),
    specimenSection(run),
    hasSteps &&
      section(
        'Load, crack and energy',
        paragraph(
          !run.case?.units && 'Quantities are in the units of the case. ',
          !curve && 'There is no load-displacement curve, as no boundary entry has a force that does work. ',
          pictures && `Dots on the curves mark the step in the picture of damage. ${PICTURE_NOTE}`,
        ),
        withScrubber(
          [run],
          [
            sideBySide([load, pictures, await fieldFigures([run]), charts.map(showFigure), otherLoads]),
            pictures &&
              folded('Zoom in on the cells', await meshZoom([run]), sideBySide(await drawCloseUp(run))),
          ],
        ),
      ),
    sideBySide([section('Settings', settingsList(run)), section('Mesh', meshList(run.mesh))]),
    script(CLIENT),
  ]);
}
