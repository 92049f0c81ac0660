// Times Eigenfracture against native solvers and the baseline release, and prints the ratios. See docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readCase } from '@eigenfracture/io';
import { phaseField } from '@eigenfracture/model-phase-field';
import type { Study } from '@eigenfracture/study';
import {
  installPeers,
  measureInterleaved,
  measureCli,
  measurePeer,
  meshWithGmsh,
  temporaryDirectory,
  type Measurement,
} from './measurement.ts';
import { benchmarkAdaptivity } from './adaptivity.ts';
import { BASELINE_NAME, prepareBaseline } from './baseline.ts';

const { values: options } = parseArgs({
  options: {
    case: { type: 'string' },
    shear: { type: 'string' },
    released: { type: 'string' },
    superlu: { type: 'boolean' },
    'no-panel': { type: 'boolean' },
    'no-adapt': { type: 'boolean' },
  },
});

function printTable(title: string, rows: readonly [string, Measurement][]): void {
  const [[, peer]] = rows;
  console.log(`\n${title}`);
  console.table(
    Object.fromEntries(
      rows.map(([name, { seconds, bytes, result }]) => [
        name,
        {
          seconds: Number(seconds.toPrecision(3)),
          'times faster': Number((peer.seconds / seconds).toPrecision(3)),
          'peak MB': Math.round(bytes / 1e6),
          result: Number(result.toPrecision(9)),
        },
      ]),
    ),
  );
}

function benchmarkPanel(): void {
  const readElasticPotential = (outputDirectory: string): number => {
    const { rows } = JSON.parse(readFileSync(join(outputDirectory, 'study.json'), 'utf8')) as Study;
    const [{ potential, fracture }] = rows.filter(({ n }) => n === 800);
    return potential - fracture;
  };
  const panelArgs = 'panel --meshes 800 --models eigenerosion --no-report'.split(' ');
  const rows = measureInterleaved(
    3,
    [['PETSc GAMG', () => measurePeer('panel.py', ['gamg', '800'], false)]],
    [
      ['ours, this panel', () => measureCli(panelArgs, readElasticPotential)],
      ['ours, on one thread', () => measureCli([...panelArgs, '--threads', '1'], readElasticPotential)],
      [BASELINE_NAME, () => measureCli(panelArgs, readElasticPotential, baselinePath)],
    ],
  );
  rows.push(['ours, the whole study', measureCli(['panel'], readElasticPotential)]);
  rows.push(['CHOLMOD', measurePeer('panel.py', ['cholmod', '800'], true)]);
  if (options.superlu) rows.push(['SuperLU', measurePeer('panel.py', ['superlu', '800'], false)]);
  printTable('The eroded 800 × 800 panel; the result is its elastic potential', rows);
  if (rows.some(([, { result }]) => !(Math.abs(result / rows[0][1].result - 1) < 1e-8))) {
    throw new Error('The potentials differ by more than 1e-8, so the times are not comparable.');
  }
}

/** Writes a case of the notched square, meshed from NAME.geo, and returns its path. */
function writeCase(name: string, caseKeys: object): string {
  const file = join(temporaryDirectory, `${name}-case.json`);
  const material = { E: 210, nu: 0.3, Gc: 0.0027 };
  writeFileSync(
    file,
    JSON.stringify({ mesh: meshWithGmsh(name), analysis: 'plane-strain', material, ...caseKeys }),
  );
  return file;
}

const base = { group: 'bottom', ux: 0, uy: 0 };
const TENSION = {
  boundary: { base, grip: { group: 'top', uy: 't' } },
  steps: [
    { to: 0.005, count: 50 },
    { to: 0.006, count: 100 },
  ],
  models: { 'phase-field': { length: 0.015 } },
};
const SHEAR = {
  boundary: {
    base,
    grip: { group: 'top', ux: 't', uy: 0 },
    left: { group: 'left', uy: 0 },
    right: { group: 'right', uy: 0 },
  },
  steps: [{ to: 0.014, count: 140 }],
  models: { 'phase-field': { length: 0.06, split: 'spectral' } },
};

/** The result is the peak of a column of the history. */
function measureRun(file: string, model: string, column: string, cliPath?: string): Measurement {
  const readPeak = (outputDirectory: string): number => {
    const [header, ...rows] = readFileSync(join(outputDirectory, 'history.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return Math.max(...rows.map((row) => Number(row[header.indexOf(column)])));
  };
  return measureCli(['run', file, '--model', model, '--no-fields', '--no-report'], readPeak, cliPath);
}

/** The case must be a mesh of triangles, fixed at the bottom and pulled by an entry `grip` at the top. */
function benchmarkTension(file: string): void {
  const userCase = readCase(file, { warn: console.error });
  const { problem, steps } = userCase;
  const { length, tolerance } = userCase.models([phaseField.name], [phaseField])[0].model.options;
  const { coordinates, cellNodes } = problem.mesh;
  const peerInput = {
    ...problem.material,
    length,
    tolerance,
    steps,
    coordinates: [...coordinates],
    cells: [...cellNodes],
  };
  const input = join(temporaryDirectory, 'tension.json');
  writeFileSync(input, JSON.stringify(peerInput));

  const rows = measureInterleaved(
    3,
    [['FEniCSx, phase field', () => measurePeer('staggered.py', [input], false)]],
    [
      ['ours, phase field', () => measureRun(file, 'phase-field', 'grip.fy')],
      ['ours, eigenerosion', () => measureRun(file, 'eigenerosion', 'grip.fy')],
      [`${BASELINE_NAME}, phase field`, () => measureRun(file, 'phase-field', 'grip.fy', baselinePath)],
      [`${BASELINE_NAME}, eigenerosion`, () => measureRun(file, 'eigenerosion', 'grip.fy', baselinePath)],
    ],
  );
  printTable('Notched tension; the result is the peak force', rows);
}

function benchmarkShear(file: string): void {
  const rows = measureInterleaved(3, [
    [BASELINE_NAME, () => measureRun(file, 'phase-field', 'grip.fx', baselinePath)],
    ['ours', () => measureRun(file, 'phase-field', 'grip.fx')],
  ]);
  printTable('Notched shear, by the phase field with a split; the result is the peak force', rows);
}

installPeers();
const baselinePath = prepareBaseline(options.released);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
if (!options['no-panel']) benchmarkPanel();
benchmarkTension(options.case ?? writeCase('tension', TENSION));
benchmarkShear(options.shear ?? writeCase('shear', SHEAR));
if (!options['no-adapt']) benchmarkAdaptivity(baselinePath);
