import type { Mesh, StepResult } from '@eigenfracture/core';
import { formatCount, formatNumber, formatSeconds, NONE } from '../numbers.js';
import type { Content, Markup } from '../page/markup.js';
import { badge, facts, notice, type Fact } from '../page/page.js';
import { extentOf } from '../picture/picture.js';
import { termsOf } from './charts.js';
import type { LoadCurve } from './load-curve.js';
import { dissipatedEnergy, type Run } from './run.js';
import { inUnit, unitsOf } from './units.js';

export const RISING_NOTE = 'The true peak may be higher than the one given.';

export function statusBadge({ failure, steps }: Run): Markup {
  if (failure !== undefined) return badge('bad', 'Failed');
  if (steps.length === 0) return badge('neutral', 'No steps');
  return steps.every(({ status }) => status === 'converged')
    ? badge('good', 'Converged')
    : badge('bad', 'Not converged');
}

/** What a reader must know before trusting the numbers. `prefix` tells the runs of a comparison apart. */
export function notices(
  { failure, steps, runaway, warnings = [] }: Run,
  curve?: LoadCurve,
  prefix = '',
  omittedWarnings: readonly string[] = [],
): Content {
  const about = (status: StepResult['status'], lead: string, meaning: string): Content => {
    const numbers = steps.flatMap((step, i) => (step.status === status ? [i + 1] : []));
    return numbers.length > 0 && notice('bad', `${prefix}${lead} at ${listOfSteps(numbers)}.`, meaning);
  };
  const rising = curve?.peak?.index === steps.findLastIndex(({ status }) => status === 'converged');
  return [
    failure !== undefined && notice('bad', `${prefix}The run failed.`, failure),
    about(
      'not-converged',
      'No convergence',
      'Crosses mark these numbers: they are not a solution, and later steps build on them.',
    ),
    about(
      'runaway',
      'No equilibrium',
      `The energy has no minimum at that load, so no numbers are shown.${runaway ? ' The last picture shows how far the crack ran.' : ''}`,
    ),
    warnings.map((text) => !omittedWarnings.includes(text) && notice('warning', `${prefix}Warning.`, text)),
    rising && !runaway && notice('neutral', `${prefix}The force had not yet fallen.`, RISING_NOTE),
  ];
}

/** As in "steps 3, 7–9". */
function listOfSteps(numbers: readonly number[]): string {
  const starts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const ends = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  const ranges = starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}–${ends[i]}`));
  const list =
    ranges.length > 12
      ? `${ranges.slice(0, 12).join(', ')}, … (${numbers.length} in all)`
      : ranges.join(', ');
  return `${numbers.length > 1 ? 'steps' : 'step'} ${list}`;
}

/** A run's main figures. `like` is the curve that names them, which a run that failed may lack. */
export function mainFigures(
  run: Run,
  curve: LoadCurve | undefined,
  like = curve,
): [name: string, value: string][] {
  const units = unitsOf(run);
  const terms = termsOf(like ?? { sign: 1, axis: 'x' }, units);
  const steps = run.runaway ? run.steps.slice(0, -1) : run.steps;
  const peak = curve?.peak;
  const pressure =
    peak && run.steps[peak.index].boundary.find(({ name }) => name === curve.boundary)?.normal?.pressure;
  const iterations = steps.reduce((sum, step) => sum + step.iterations, 0);
  return [
    like?.axis === 'n'
      ? [inUnit('Peak pressure', units.stress), formatNumber(pressure)]
      : [inUnit(`Peak ${terms.force}`, terms.forceUnit), formatNumber(peak?.force)],
    [inUnit(`At ${terms.displacement}`, terms.displacementUnit), formatNumber(peak?.displacement)],
    [inUnit('Dissipated energy', units.energy), formatNumber(dissipatedEnergy(run))],
    ['Steps', formatCount(steps.length)],
    ['Iterations', steps.length > 0 ? formatCount(iterations) : NONE],
    ['Time', formatSeconds(run.seconds)],
  ];
}

/** Nested settings are listed by their paths. */
export function settingsList({ model, settings = {} }: Run): Markup {
  const flatten = (values: object, prefix: string): Fact[] =>
    Object.entries(values).flatMap(([key, value]: [string, unknown]): Fact[] => {
      if (value === undefined) return [];
      if (typeof value !== 'object' || value === null) {
        return [[prefix + key, typeof value === 'number' ? formatNumber(value, 8) : String(value)]];
      }
      return Array.isArray(value)
        ? [[prefix + key, JSON.stringify(value)]]
        : flatten(value, `${prefix}${key}.`);
    });
  return facts([['model', model], ...flatten(settings, '')]);
}

const SHAPES: Record<number, Record<number, string>> = {
  2: { 3: 'Triangles', 4: 'Quadrilaterals' },
  3: { 4: 'Tetrahedra', 8: 'Hexahedra' },
};

export function meshList(mesh: Mesh): Markup {
  const counts = new Map<string, number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const shape = SHAPES[mesh.dimension][mesh.cellStart[cell + 1] - mesh.cellStart[cell]];
    counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  return facts([
    ['Nodes', formatCount(mesh.nodeCount)],
    ...[...counts].map(([shape, count]): Fact => [shape, formatCount(count)]),
    ['Size', extentOf(mesh)],
  ]);
}
