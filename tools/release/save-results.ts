// node tools/release/save-results.ts N: saves a run and a study of the built program as test/saved/format-N.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI_PATH, exitWithError, runNode, ROOT } from '../common/workspace.ts';

const CASE = `mesh: { grid: { from: [0, 0], to: [2, 1], cells: [4, 2] } }
analysis: plane-stress
material: { E: 1000, nu: 0, Gc: 1 }
boundary:
  wall: { group: left, ux: 0, uy: 0 }
  grip: { group: right, ux: t }
steps:
  - { to: 0.02, count: 2 }
models:
  phase-field: { length: 1 }
`;

const [format = ''] = process.argv.slice(2);
if (!/^\d+$/.test(format)) exitWithError('Usage: node tools/release/save-results.ts FORMAT_VERSION');
const directory = join(ROOT, 'test/saved', `format-${format}`);
if (existsSync(directory))
  exitWithError(`${directory} already exists. Stored results must not be overwritten.`);

mkdirSync(directory, { recursive: true });
writeFileSync(join(directory, 'case.yaml'), CASE);
runNode(directory, CLI_PATH, 'run', 'case.yaml', '--out', 'run', '--no-report');
runNode(directory, CLI_PATH, 'panel', '--meshes', '20,40', '--out', 'study', '--no-report');
