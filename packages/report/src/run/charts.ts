import type { RecordedStep } from '@eigenfracture/io';
import { DASHED, type Point, type Rule } from '../chart/chart.js';
import { fileName, INK, type Figure } from '../page/figure.js';
import { shortened } from '../page/markup.js';
import type { LoadCurve } from './load-curve.js';
import type { Run } from './run.js';
import { stepChart, type Trace } from './step-chart.js';
import { inUnit, unitsOf, type Units } from './units.js';

export interface LoadTrace {
  readonly run: Run;
  readonly curve: LoadCurve;
  readonly look: number;
}

/** What a curve's force and displacement are, in words and units. */
export function termsOf(
  { sign, axis }: Pick<LoadCurve, 'sign' | 'axis'>,
  units: Units,
): { force: string; displacement: string; direction: string; forceUnit?: string; displacementUnit?: string } {
  const minus = sign < 0 ? '−' : '';
  const isRotation = axis.startsWith('r');
  const [force, displacement] = isRotation ? ['moment', 'rotation'] : ['force', 'displacement'];
  const [forceUnit, displacementUnit] = isRotation
    ? [units.energy, units.angle]
    : [units.force, units.length];
  let direction = isRotation ? `about ${minus}${axis[1] ?? 'z'}` : `along ${minus}${axis}`;
  if (axis === 'n') direction = `along the ${sign < 0 ? 'outward' : 'inward'} normal`;
  return { force, displacement, direction, forceUnit, displacementUnit };
}

const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** The curves of one boundary entry along one axis, in one or more runs. */
export async function loadFigure(curves: readonly LoadTrace[]): Promise<Figure> {
  const [{ run: leader, curve: first }] = curves;
  const traces = curves.map(({ run, curve, look }): Trace => {
    const sign = curve.sign * first.sign;
    const points = curve.points.map(({ displacement, force }): Point => [sign * displacement, sign * force]);
    return { run, label: run.model, look, points, peak: curve.peak?.index };
  });
  const { force, displacement, direction, forceUnit, displacementUnit } = termsOf(first, unitsOf(leader));
  return {
    name: fileName('load', first.boundary, first.axis),
    caption: `Total ${force} on “${first.boundary}” against its mean ${displacement}, both ${direction}.`,
    ...(await stepChart(
      `Load and ${displacement} of “${shortened(first.boundary, 24)}”`,
      { title: inUnit(`${capital(displacement)} ${direction}`, displacementUnit), scale: 'from-zero' },
      { title: inUnit(`${capital(force)} ${direction}`, forceUnit), scale: 'from-zero' },
      traces,
    )),
  };
}

export function energyFigure(run: Run): Promise<Figure> {
  const { initialFracture = 0 } = run;
  const fracture = initialFracture > 0 ? 'Fracture added' : 'Fracture';
  const energies: [string, (step: RecordedStep) => number][] = [
    ['Work done', (step) => step.work],
    ['Elastic', (step) => step.elastic],
    [fracture, (step) => step.fracture - initialFracture],
    [`Elastic + ${fracture.toLowerCase()}`, (step) => step.elastic + step.fracture - initialFracture],
  ];
  const caption =
    'While a crack grows stably, the work done equals the elastic energy plus the fracture energy added. ' +
    'A gap opens when it jumps.';
  const lines = energies.map(([label, of], look) => ({ run, label, look, of }));
  return drawHistory('Energies', inUnit('Energy', unitsOf(run).energy), caption, lines);
}

/** `runs` are all that are compared, as their order chooses the colours. */
export function dissipationFigure(runs: readonly Run[]): Promise<Figure> {
  const quantities = runs.map((run, look) => ({
    run,
    label: run.model,
    look,
    of: (step: RecordedStep) => step.fracture - (run.initialFracture ?? 0),
  }));
  const title = 'Dissipated energy';
  const caption = 'The fracture energy added, without that of declared cracks.';
  return drawHistory(title, inUnit(title, unitsOf(runs[0]).energy), caption, quantities);
}

/** How far the cracks grew, and the greatest G at their tips, as far as the runs have these. */
export async function crackFigures(runs: readonly Run[]): Promise<Figure[]> {
  const units = unitsOf(runs[0]);
  const linesOf = (of: Line['of']): Line[] =>
    runs.flatMap((run, look) =>
      run.steps.some((step) => of(step) > 0) ? [{ run, label: run.model, look, of }] : [],
    );
  const growth = linesOf(({ crackGrowth }) => crackGrowth ?? NaN);
  const release = linesOf(({ tips = [] }) => {
    const known = tips.flatMap(({ G }) => G ?? []);
    return known.length > 0 ? known.reduce((a, b) => Math.max(a, b)) : NaN;
  });
  const figures: Figure[] = [];
  if (growth.length > 0) {
    const isArea = runs[0].mesh.dimension === 3;
    const quantity = isArea
      ? inUnit('Crack area added', units.area)
      : inUnit('Crack length added', units.length);
    figures.push(await drawHistory('Crack growth', quantity, 'Declared cracks do not count.', growth));
  }
  if (release.length > 0) {
    const { Gc } = (runs[0].case?.material ?? {}) as { Gc?: unknown };
    const levels: Rule[] =
      typeof Gc === 'number' ? [{ label: 'Gc', colour: INK, dash: DASHED, axis: 'y', value: Gc }] : [];
    const caption =
      'The greatest at any tip, at the end of each step. A crack grows where G reaches Gc. tips.csv has every tip.';
    figures.push(await drawHistory('Energy release rate', inUnit('G', units.G), caption, release, levels));
  }
  return figures;
}

type Line = Omit<Trace, 'points'> & { readonly of: (step: RecordedStep) => number };

/** Against t, or against the step if t ever stands still or turns back. */
async function drawHistory(
  title: string,
  quantity: string,
  caption: string,
  lines: readonly Line[],
  levels?: readonly Rule[],
): Promise<Figure> {
  const rising = lines.every(({ run }) =>
    run.steps.every(({ t }, i) => t > (run.steps[i - 1]?.t ?? 0) || (i === 0 && t === 0)),
  );
  const drawing = await stepChart(
    title,
    { title: rising ? 'Load parameter t' : 'Step', scale: 'from-zero', whole: !rising },
    { title: quantity, scale: 'from-zero' },
    lines.map((line) => ({
      ...line,
      points: line.run.steps.map((step, i) => [rising ? step.t : i + 1, line.of(step)]),
    })),
    { xIsTime: true, levels },
  );
  return { name: fileName(title), caption, ...drawing };
}
