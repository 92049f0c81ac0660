import { formatNumber } from '../numbers.js';
import { fileName, showFigure } from '../page/figure.js';
import { markup, shortened, type Content, type Markup } from '../page/markup.js';
import { badge } from '../page/page.js';
import { startOfCrack } from '../picture/close-up.js';
import { SurfacePainter } from '../picture/crack-surface.js';
import { Painter } from '../picture/picture.js';
import type { Window } from '../picture/view.js';
import { termsOf } from './charts.js';
import type { LoadCurve } from './load-curve.js';
import type { RecordedCrack, Run } from './run.js';
import { frames } from './scrubber.js';
import { unitsOf } from './units.js';

export const PICTURE_NOTE =
  'Damage is drawn on the undeformed body. A band too thin to see is widened to two pixels.';

const createPainter = (run: Run, closeUp?: Window): Painter =>
  new Painter(run.mesh, closeUp, { initial: run.initialDamage, length: unitsOf(run).length });

const formatTitle = ({ model }: Run, { index }: RecordedCrack): string =>
  `${shortened(model, 30)}, step ${index + 1}`;

/** A frame for each recorded crack, for the slider. A solid has two views. Undefined if the run recorded no crack. */
export async function drawCrackFrames(run: Run, curve?: LoadCurve): Promise<Content> {
  const { mesh, model, cracks, initialDamage } = run;
  const last = cracks.at(-1);
  if (!last) return undefined;
  const painter = createPainter(run);
  const surfacePainter = mesh.dimension === 3 && new SurfacePainter(mesh, last.damage, initialDamage);
  const projections: Markup[] = [];
  const surfaces: Markup[] = [];
  for (const crack of cracks) {
    const { index, damage } = crack;
    const [title, caption] = [formatTitle(run, crack), captionOf(run, crack, curve)];
    const data = crack === last && painter.data(damage);
    const svg = await painter.svg(title, damage);
    projections.push(showFigure({ name: fileName('crack', index + 1, model), svg, caption, ...data }));
    if (!surfacePainter) continue;
    const surface = await surfacePainter.svg(`${title}: crack surface`, damage);
    surfaces.push(showFigure({ name: fileName('surface', index + 1, model), svg: surface, caption }));
  }
  return [surfaces, projections].map(
    (view) => view.length > 0 && markup`<div>${frames(run, 'div', view)}</div>`,
  );
}

/** The last crack where it started, with the cells, if that shows more than the whole body does. */
export async function drawCloseUp(run: Run): Promise<Content> {
  const fields = run.cracks.map(({ damage }) => damage);
  const window = startOfCrack(run.mesh, fields);
  if (!window) return undefined;
  const painter = createPainter(run, window);
  const last = run.cracks[run.cracks.length - 1];
  return showFigure({
    name: fileName('close-up', run.model),
    svg: await painter.svg(`${formatTitle(run, last)}: close-up`, last.damage),
    caption: 'A part of the last crack that was among the first to grow.',
    ...painter.data(last.damage),
  });
}

function captionOf({ steps }: Run, { index }: RecordedCrack, curve?: LoadCurve): Content {
  const { t, status } = steps[index];
  const when = `t = ${formatNumber(t)}`;
  if (status !== 'converged') {
    return markup`${when}. ${badge('bad', status === 'runaway' ? 'No equilibrium' : 'Did not converge')}`;
  }
  const peak = index === curve?.peak?.index ? ', the greatest' : '';
  return curve
    ? `${when}, ${termsOf(curve, {}).force} ${formatNumber(curve.points[index].force)}${peak}.`
    : `${when}.`;
}
