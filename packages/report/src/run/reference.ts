import { getCellCentre, getNodePoint, vec, type Stage, type Vector } from '@eigenfracture/core';
import { formatNumber, formatPercent } from '../numbers.js';
import type { Content } from '../page/markup.js';
import { paragraph, section, table } from '../page/page.js';
import { loadCurves, type LoadCurve } from './load-curve.js';
import { firstPeak, peakResolution } from './peaks.js';
import { dissipatedEnergy, type Run } from './run.js';

/** A crack is where the damage has reached this. */
const BROKEN = 0.9;
/** The sharp crack is traced by about this many points. */
const POINTS = 1000;
/** Steps that leave a peak open by more than this share are worth a word. */
const COARSE = 0.01;

/** How a run differs from the sharp crack. What the two runs give no ground for is absent. */
export interface ReferenceErrors {
  /** Signed, and relative to the sharp crack's. */
  readonly peak?: number;
  readonly dissipated?: number;
  /** A length: how far the shorter of the two cracks strays from the other, to within a cell or two. */
  readonly path?: number;
}

export function errorsAgainst(reference: Run, run: Run): ReferenceErrors {
  const [sharp, other] = [reference, run].map(newlyBroken);
  const [curve] = loadCurves(reference.steps);
  const own = loadCurves(run.steps).find(
    ({ boundary, axis }) => boundary === curve?.boundary && axis === curve.axis,
  );
  const isBlunt = hasBlunted(reference);
  const peakOf = (one: Run, broken: readonly Vector[], curve?: LoadCurve): number | undefined => {
    const peak = curve && isBlunt ? firstPeak(curve) : curve?.peak;
    // The largest force is no peak if nothing broke, or if the run stopped there for another reason than a runaway.
    const isPeak =
      peak && (one.runaway || peak.index < one.steps.length - 1 || (broken.length > 0 && !one.failure));
    return isPeak ? peak.force : undefined;
  };
  const hasGrown = sharp.length > 0 || reference.steps.some(({ crackGrowth = 0 }) => crackGrowth > 0);
  const energyOf = (one: Run): number | undefined =>
    isBlunt || one.failure || one.steps.at(-1)?.status !== 'converged' ? undefined : dissipatedEnergy(one);
  const error = (found?: number, exact?: number): number | undefined =>
    exact && found !== undefined ? found / exact - 1 : undefined;
  // A runaway's crack is known only by its cells.
  const traced = reference.runaway ? [] : pointsOnPaths(reference);
  const line = traced.length > 0 ? traced : sharp;
  const hasPaths = line.length > 0 && other.length > 0;
  return {
    peak: hasGrown ? error(peakOf(run, other, own), peakOf(reference, sharp, curve)) : undefined,
    dissipated: error(energyOf(run), energyOf(reference)),
    path: hasPaths ? Math.min(furthest(line, other), furthest(other, line)) : undefined,
  };
}

/** What a reader must know of errors against this run. */
export function caveatsOf(reference: Run): string[] {
  const { model, steps, failure, runaway } = reference;
  const [curve] = loadCurves(steps);
  const isBlunt = hasBlunted(reference);
  const peak = curve && isBlunt ? firstPeak(curve) : curve?.peak;
  const stages = reference.case?.steps as Stage[] | undefined;
  const hasGrown = runaway !== undefined || steps.some(({ crackGrowth = 0 }) => crackGrowth > 0);
  const open =
    peak && stages && hasGrown ? peakResolution(stages, { step: peak.index + 1, t: steps[peak.index].t }) : 0;
  return [
    failure && !runaway && `${model}: ${failure}`,
    !failure && !hasGrown && 'The sharp crack does not grow under these loads.',
    isBlunt &&
      'The sharp crack ends at a hole, an edge or another crack, and cannot start again. So first peaks are compared, and no energy.',
    open > COARSE &&
      `The steps leave each peak open by ${(100 * open).toFixed(1)} %. For a finer comparison take smaller ones, or "follow".`,
  ].filter((caveat) => typeof caveat === 'string');
}

/** Whether the greatest force comes when no tip is left, so that it only reflects how far the steps go. */
function hasBlunted({ steps }: Run): boolean {
  const peak = loadCurves(steps).at(0)?.peak;
  return peak !== undefined && !steps[peak.index].tips?.some(({ G }) => G !== undefined);
}

/** Close points along the way that each tip has come. */
function pointsOnPaths({ steps }: Run): Vector[] {
  const spacing = (steps.at(-1)?.crackGrowth ?? 0) / POINTS;
  const last = new Map<number, Vector>();
  const points: Vector[] = [];
  for (const { tip, passed = [], position } of spacing > 0 ? steps.flatMap(({ tips = [] }) => tips) : []) {
    for (const to of [...passed, position].map(vec.from)) {
      const from = last.get(tip) ?? to;
      const count = Math.ceil(vec.distance(from, to) / spacing);
      for (let k = 1; k <= count; k++) points.push(vec.lerp(from, to, k / count));
      last.set(tip, to);
    }
  }
  return points;
}

export function formatError(share: number | undefined): string {
  return formatPercent(share, '+');
}

export function referenceSection(reference: Run, runs: readonly Run[]): Content {
  const rows = runs
    .filter((run) => run !== reference)
    .map((run) => ({ run, ...errorsAgainst(reference, run) }));
  return (
    rows.length > 0 &&
    section(
      'Errors against the sharp crack',
      table(rows, [
        { heading: 'Model', text: true, cell: ({ run }) => run.model },
        { heading: 'Peak', cell: ({ peak }) => formatError(peak) },
        { heading: 'Dissipated energy', cell: ({ dissipated }) => formatError(dissipated) },
        { heading: 'Distance between paths', cell: ({ path }) => formatNumber(path, 2) },
      ]),
      paragraph(
        `The reference is ${reference.model}: a sharp crack that grows where G reaches Gc. A model with a strength of ` +
          'its own is meant to differ from it. Paths are known to a cell or two.',
      ),
      ...caveatsOf(reference).map((caveat) => paragraph(caveat)),
    )
  );
}

function newlyBroken({ mesh, cracks, runaway, initialDamage }: Run): Vector[] {
  const damage = runaway?.damage ?? cracks.at(-1)?.damage;
  const points: Vector[] = [];
  for (let i = 0; damage && i < damage.values.length; i++) {
    if (damage.values[i] >= BROKEN && (initialDamage?.values[i] ?? 0) < BROKEN / 2)
      points.push(damage.location === 'cells' ? getCellCentre(mesh, i) : getNodePoint(mesh, i));
  }
  return points;
}

function furthest(points: readonly Vector[], others: readonly Vector[]): number {
  const gap = (point: Vector): number =>
    others.reduce((least, other) => Math.min(least, vec.distance(point, other)), Infinity);
  return points.reduce((most, point) => Math.max(most, gap(point)), 0);
}
