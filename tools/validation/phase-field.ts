// Compares the phase field with the published results of PhaseFieldX, and prints the table of docs/phase-field.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { getNodeCoordinates, Simulation, type Mesh } from '@eigenfracture/core';
import { readCase } from '@eigenfracture/io';
import { phaseField } from '@eigenfracture/model-phase-field';

/** `direction` is the expected growth direction from the notch tip. `peakTolerance` is relative. */
const BENCHMARKS = [
  { name: 'tension', entry: 'grip', axis: 1, peakTolerance: 0.01, direction: [1, 0] },
  { name: 'shear', entry: 'grip', axis: 0, peakTolerance: 0.03, direction: [1, -1] },
  { name: 'bending', entry: 'punch', axis: 1, peakTolerance: 0.02, direction: [0, 1] },
];
const STIFFNESS_TOLERANCE = 0.002;

const { values, positionals } = parseArgs({
  options: { only: { type: 'string' }, irreversibility: { type: 'string', default: 'bounds' } },
  allowPositionals: true,
});
const [directory] = positionals;
if (!directory) {
  console.error(
    'Usage: node tools/validation/phase-field.ts DIRECTORY [--only NAME] [--irreversibility history]',
  );
  console.error(
    'DIRECTORY holds cases/NAME.yaml, and curves/NAME.csv with the displacement and force first.',
  );
  process.exit(2);
}

/** The first and the last broken node along a direction. */
function formatCrackEnds(mesh: Mesh, damage: Float64Array, [dx, dy]: readonly number[]): string {
  const broken = Array.from(damage).flatMap((d, node) => (d > 0.95 ? [getNodeCoordinates(mesh, node)] : []));
  broken.sort((a, b) => (a[0] - b[0]) * dx + (a[1] - b[1]) * dy);
  return [broken[0], broken.at(-1)]
    .map((point) => `(${point?.map((x) => x.toFixed(3)).join(', ')})`)
    .join(' to ');
}

console.log(
  '| Case | Initial stiffness | Peak force | At | Broken from | Iterations |\n| - | - | - | - | - | - |',
);
for (const { name, entry, axis, peakTolerance, direction } of BENCHMARKS.filter(
  ({ name }) => name === (values.only ?? name),
)) {
  const overrides = [`models.phase-field.irreversibility=${values.irreversibility}`];
  const userCase = readCase(join(directory, 'cases', `${name}.yaml`), { overrides, warn: console.error });
  const simulation = new Simulation(
    userCase.problem,
    userCase.models([phaseField.name], [phaseField])[0].model,
  );
  const steps = userCase.steps.map((t) => simulation.step(t));
  const actualCurve = steps.map(({ t, boundary }) => [
    t,
    Math.abs(boundary.find(({ name }) => name === entry)?.force[axis] ?? NaN),
  ]);
  const lines = readFileSync(join(directory, 'curves', `${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const referenceCurve = lines.map((line) => line.split(',').map(Number)).filter(([u]) => u > 0);

  const compareWithReference = (getValue: (curve: number[][]) => number, tolerance: number): string => {
    const error = getValue(actualCurve) / getValue(referenceCurve) - 1;
    if (!(Math.abs(error) <= tolerance)) process.exitCode = 1;
    return `${getValue(actualCurve).toPrecision(5)} (${error < 0 ? '' : '+'}${(100 * error).toFixed(2)} %)`;
  };
  const findPeak = (curve: number[][]): number[] =>
    curve.reduce((best, point) => (point[1] > best[1] ? point : best));
  if (steps.some(({ status }) => status !== 'converged')) process.exitCode = 1;
  const cells = [
    name,
    compareWithReference(([[u, force]]) => force / u, STIFFNESS_TOLERANCE),
    compareWithReference((curve) => findPeak(curve)[1], peakTolerance),
    `${findPeak(actualCurve)[0]} (${findPeak(referenceCurve)[0]})`,
    formatCrackEnds(userCase.problem.mesh, simulation.damage().values, direction),
    steps.reduce((sum, { iterations }) => sum + iterations, 0),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
