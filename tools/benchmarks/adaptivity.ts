// Times adaptive runs against runs on uniformly fine meshes, and against the baseline release. See docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gridMesh, nodesOfCell, getNodeCoordinates, type Mesh } from '@eigenfracture/core';
import { runnerImport } from 'vite';
import type * as bisectionModule from '../../packages/core/src/mesh/refinement/bisection.ts';
import { ROOT } from '../common/workspace.ts';
import { measureCli, temporaryDirectory } from './measurement.ts';
import { BASELINE_NAME } from './baseline.ts';

// The core does not export this module, and Node's type stripping cannot load package sources.
const {
  module: { Bisection },
} = await runnerImport<typeof bisectionModule>(join(ROOT, 'packages/core/src/mesh/refinement/bisection.ts'));

interface RunMeasurement {
  readonly seconds: number;
  readonly bytes: number;
  readonly peak: number;
  readonly dissipated: number;
  readonly cells: number;
}

function measureCase(name: string, text: string, cliPath?: string): RunMeasurement {
  const file = join(temporaryDirectory, `${name}.yaml`);
  writeFileSync(file, text);
  let [dissipated, cells] = [NaN, NaN];
  const readPeakForce = (outputDirectory: string): number => {
    const summary = JSON.parse(readFileSync(join(outputDirectory, 'summary.json'), 'utf8'));
    const rows = readFileSync(join(outputDirectory, 'history.csv'), 'utf8').trim().split(/\r?\n/);
    const column = rows[0].split(',').indexOf('cells');
    dissipated = summary.dissipated;
    cells = column < 0 ? summary.mesh.cells : Number(rows[rows.length - 1].split(',')[column]);
    return summary.peak.force;
  };
  const args = ['run', file, '--no-fields', '--no-report'];
  const { seconds, bytes, result } = measureCli(args, readPeakForce, cliPath);
  return { seconds, bytes, peak: result, dissipated, cells };
}

/** Prints each value with its ratio to the first row's. */
function printTable(title: string, rows: Record<string, RunMeasurement>): void {
  const [first] = Object.values(rows);
  const formatWithRatio = (row: RunMeasurement, key: keyof RunMeasurement, unit = 1): string =>
    `${Number((row[key] / unit).toPrecision(4))} (${(row[key] / first[key]).toPrecision(3)})`;
  const table = Object.entries(rows).map(([name, row]) => [
    name,
    {
      seconds: Number(row.seconds.toPrecision(3)),
      'times faster': Number((first.seconds / row.seconds).toPrecision(3)),
      'peak MB': formatWithRatio(row, 'bytes', 1e6),
      cells: formatWithRatio(row, 'cells'),
      'peak force': formatWithRatio(row, 'peak'),
      dissipated: formatWithRatio(row, 'dissipated'),
    },
  ]);
  console.log(`\n${title}`);
  console.table(Object.fromEntries(table));
}

const STEEL = 'material: { E: 210, nu: 0.3, Gc: 0.0027 }';
const formatSquareCase = (cells: string, caseKeys: string): string => `${STEEL}
mesh: { grid: { from: [0, 0], to: [1, 1], cells: ${cells} } }
analysis: plane-strain
cracks: [{ points: [[0, 0.5], [0.5, 0.5]] }]
${caseKeys}
`;

function benchmarkShear(baselinePath: string): void {
  const shearKeys = `boundary: { base: { group: bottom, ux: 0, uy: 0 }, grip: { group: top, ux: t, uy: 0 } }
steps: [{ to: 0.008, count: 4 }, { to: 0.014, count: 30 }]
models: { phase-field: { length: 0.015, split: volumetric } }`;
  const adaptiveCase = formatSquareCase('[25, 25]', `adapt: { size: 0.005 }\n${shearKeys}`);
  printTable('The notched square in shear, with the phase field', {
    'uniform, 200 × 201 cells': measureCase('shear-uniform', formatSquareCase('[200, 201]', shearKeys)),
    'adaptive, from 25 × 25': measureCase('shear-adaptive', adaptiveCase),
    [`adaptive, ${BASELINE_NAME}`]: measureCase('shear-adaptive', adaptiveCase, baselinePath),
  });
}

function formatAbaqusMesh(mesh: Mesh): string {
  const formatLines = (count: number, getValues: (k: number) => number[]): string[] =>
    Array.from({ length: count }, (_, k) => [k + 1, ...getValues(k)].join(', '));
  return [
    '*NODE',
    ...formatLines(mesh.nodeCount, (node) => Array.from(getNodeCoordinates(mesh, node))),
    '*ELEMENT, TYPE=C3D4',
    ...formatLines(mesh.cellCount, (cell) => Array.from(nodesOfCell(mesh, cell), (node) => node + 1)),
  ].join('\n');
}

function benchmarkSolid(baselinePath: string): void {
  const size = 1 / 32;
  const bisection = new Bisection(gridMesh({ from: [0, 0, 0], to: [1, 4, 0.25], cells: [4, 16, 1] }));
  const measureBar = (name: string, adapt: boolean, cliPath?: string): RunMeasurement => {
    writeFileSync(join(temporaryDirectory, `${name}.inp`), formatAbaqusMesh(bisection.createMesh()));
    return measureCase(
      name,
      `${STEEL}
mesh: ${name}.inp
adapt: ${adapt && `{ size: ${size} }`}
cracks: [{ points: [[0, 2.01, 0], [0.4, 2.01, 0], [0.4, 2.01, 0.25], [0, 2.01, 0.25]] }]
boundary:
  base: { box: [[0, 0, 0], [1, 0, 0.25]], ux: 0, uy: 0, uz: 0 }
  grip: { box: [[0, 4, 0], [1, 4, 0.25]], ux: 0, uy: t, uz: 0 }
steps: [{ to: 0.008, count: 1 }, { to: 0.0125, count: 18 }]
models: { phase-field: { length: ${2 * size}, split: none } }
`,
      cliPath,
    );
  };
  const adaptive = measureBar('bar-adaptive', true);
  const baseline = measureBar('bar-adaptive', true, baselinePath);
  bisection.refine((edge) => edge > 1.001 * Math.sqrt(3) * size);
  printTable('A notched bar of tetrahedra, with the phase field', {
    uniform: measureBar('bar-uniform', false),
    adaptive,
    [`adaptive, ${BASELINE_NAME}`]: baseline,
  });
}

function benchmarkTargetSizes(): void {
  const tensionKeys = `boundary: { base: { group: bottom, ux: 0, uy: 0 }, grip: { group: top, uy: t } }
steps: [{ to: 0.004, count: 1 }, { to: 0.006, count: 20 }]
models: { eigenerosion: {} }`;
  const rows = [0.005, 0.0005].map((size) => [
    `size ${size}`,
    measureCase(`size-${size}`, formatSquareCase('[25, 25]', `adapt: { size: ${size} }\n${tensionKeys}`)),
  ]);
  printTable('The notched square in tension, with eigenerosion', Object.fromEntries(rows));
}

export function benchmarkAdaptivity(baselinePath: string): void {
  benchmarkTargetSizes();
  benchmarkSolid(baselinePath);
  benchmarkShear(baselinePath);
}
