// Compares the panel study on every mesh with the results of an independent implementation.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Row, Study } from '@eigenfracture/study';
import { CLI_PATH } from '../common/workspace.ts';

interface Reference {
  readonly eigenerosion: readonly { n: number; elasticPotential: number; fracture: number }[];
  readonly phaseField: readonly { n: number; epsilon: number; potential: number }[];
  readonly phaseFieldOptimum: readonly { n: number; epsilon: number }[];
}

if (process.argv.length !== 3) {
  console.error('Usage: node tools/validation/panel.ts REFERENCE.json');
  process.exit(2);
}
const reference = JSON.parse(readFileSync(process.argv[2], 'utf8')) as Reference;

function runPanelStudy(model: string, meshes: readonly { n: number }[], epsilon?: number): readonly Row[] {
  const outputDirectory = mkdtempSync(join(tmpdir(), 'eigenfracture-'));
  const args = [
    'panel',
    '--models',
    model,
    '--meshes',
    meshes.map(({ n }) => n).join(),
    '--no-report',
    '--out',
    outputDirectory,
  ];
  execFileSync(process.execPath, [CLI_PATH, ...args, ...(epsilon ? ['--epsilon', `${epsilon}`] : [])], {
    stdio: 'pipe',
  });
  const { rows } = JSON.parse(readFileSync(join(outputDirectory, 'study.json'), 'utf8')) as Study;
  rmSync(outputDirectory, { recursive: true });
  return rows;
}

function checkRatios(quantity: string, ratios: readonly number[], tolerance: number): void {
  const maxError = Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
  if (!(maxError <= tolerance)) process.exitCode = 1;
  console.log(
    `${quantity}: ${ratios.length} values, maximum error ${maxError.toExponential(1)}, tolerance ${tolerance}`,
  );
}

const erosionRows = runPanelStudy('eigenerosion', reference.eigenerosion);
checkRatios(
  'Eigenerosion potential',
  reference.eigenerosion.map((row, i) => erosionRows[i].potential / (row.elasticPotential + row.fracture)),
  1e-7,
);
checkRatios(
  'Phase-field potential',
  reference.phaseField.map(
    (row) => runPanelStudy('phase-field', [row], row.epsilon)[0].potential / row.potential,
  ),
  1e-6,
);
const optimalRows = runPanelStudy('phase-field', reference.phaseFieldOptimum);
checkRatios(
  'Phase-field ε_h',
  reference.phaseFieldOptimum.map(({ epsilon }, i) => optimalRows[i].epsilon / epsilon),
  0.03,
);
