// Checks that a 12-run sweep gives the same sweep.csv locally and through Slurm, with one task cancelled while it runs.
// Run it through with-slurm-cluster.sh, whose cluster accepts at most 5 tasks in an array.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CLI_PATH } from '../common/workspace.ts';

const CASE_FILE = `it's a "strip" $(touch expanded) é.yaml`;
const CLUSTER_OUTPUT = 'on 100%j `touch expanded`';
const CASE = `mesh: { grid: { from: [0, 0], to: [1, 1], cells: [8, 8] } }
analysis: plane-strain
material: { E: 1000, nu: 0.25, Gc: 1 }
cracks: [{ points: [[0, 0.52], [0.4, 0.52]] }]
boundary:
  base: { group: bottom, ux: 0, uy: 0 }
  grip: { group: top, uy: t }
steps: [{ to: 0.1, count: 40 }]
models: { phase-field: { length: 0.2 } }
`;
const VARY = ['mesh.grid.cells=[16,16],[12,12],[8,8]', 'model=phase-field,eigenerosion', 'material.Gc=1,1.5'];

interface SweepRow {
  readonly folder: string;
  readonly status: string;
}

function runSweep(outputDirectory: string, ...args: string[]): { status: number | null; stderr: string } {
  const vary = VARY.flatMap((variable) => ['--vary', variable]);
  const command = [
    CLI_PATH,
    'sweep',
    CASE_FILE,
    ...vary,
    '--no-report',
    '--no-fields',
    '--out',
    outputDirectory,
    ...args,
  ];
  return spawnSync(process.execPath, command, { encoding: 'utf8' });
}

function runSuccessfulSweep(outputDirectory: string, ...args: string[]): string {
  const { status, stderr } = runSweep(outputDirectory, ...args);
  assert.equal(status, 0, stderr);
  return stderr;
}

function readSweepRecord(): { rows: SweepRow[]; jobs: Record<string, string> } {
  return JSON.parse(readFileSync(join(CLUSTER_OUTPUT, 'sweep.json'), 'utf8'));
}

function runSlurmCommand(program: string, ...args: string[]): string[] {
  return execFileSync(program, args, { encoding: 'utf8' }).split('\n').filter(Boolean);
}

async function waitUntil(description: string, condition: () => boolean, intervalMs: number): Promise<void> {
  for (const deadline = Date.now() + 600_000; !condition(); await setTimeout(intervalMs)) {
    assert(Date.now() < deadline, `Timed out waiting until ${description}.`);
  }
}

const waitForEmptyQueue = (): Promise<void> =>
  waitUntil('the queue was empty', () => runSlurmCommand('squeue', '-h').length === 0, 500);

function readRowsWithoutTimes(outputDirectory: string): string[][] {
  const lines = readFileSync(join(outputDirectory, 'sweep.csv'), 'utf8').trim().split('\n');
  const rows = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return rows.map((row) => row.toSpliced(rows[0].indexOf('seconds'), 1));
}

let passCount = 0;
function reportPass(description: string): void {
  console.log(`ok ${++passCount}: ${description}`);
}

const temporaryDirectory = mkdtempSync(join(tmpdir(), 'sweep-'));
process.chdir(temporaryDirectory);
try {
  writeFileSync(CASE_FILE, CASE);
  runSuccessfulSweep('local');
  assert.equal(readRowsWithoutTimes('local').length, 13);
  reportPass('12 runs on the local pool');

  const rejected = runSweep(CLUSTER_OUTPUT, '--slurm', '--', '--partition=absent');
  assert.equal(rejected.status, 2);
  assert.match(rejected.stderr, /invalid partition/i);
  reportPass("sbatch's error reaches the user");

  runSuccessfulSweep(CLUSTER_OUTPUT, '--slurm', '--', '--hold', '--time', '7', '--comment=two words');
  const queue = runSlurmCommand('squeue', '-h', '--array', '--format=%F|%l|%k');
  assert.deepEqual([queue.length, new Set(queue).size], [12, 3]);
  assert(queue.every((line) => line.endsWith('|7:00|two words')));
  reportPass("12 tasks in 3 arrays, with the user's options");

  assert.doesNotMatch(runSuccessfulSweep(CLUSTER_OUTPUT, '--slurm'), /Submitted/);
  assert(readSweepRecord().rows.every(({ status }) => status === 'queued'));
  reportPass('queued runs are not submitted twice');

  const { rows, jobs } = readSweepRecord();
  const cancelledRun = rows[0].folder;
  runSlurmCommand('scontrol', 'release', jobs[cancelledRun]);
  await waitUntil(
    'the first task had a checkpoint',
    () => existsSync(join(CLUSTER_OUTPUT, cancelledRun, 'checkpoint.bin')),
    5,
  );
  // SIGSTOP prevents the run from finishing before Slurm cancels it.
  const [, processId] =
    /\.lock-\w+-(\d+)-/.exec(readdirSync(join(CLUSTER_OUTPUT, cancelledRun)).join()) ?? [];
  process.kill(Number(processId), 'SIGSTOP');
  runSlurmCommand('scancel', jobs[cancelledRun]);
  runSlurmCommand(
    'scontrol',
    'release',
    rows
      .slice(1)
      .map(({ folder }) => jobs[folder])
      .join(),
  );
  await waitForEmptyQueue();
  const gathered = runSweep(CLUSTER_OUTPUT, '--gather');
  assert.equal(gathered.status, 1);
  assert.deepEqual(
    readSweepRecord().rows.map(({ status }) => status),
    ['interrupted', ...new Array(11).fill('done')],
    gathered.stderr,
  );
  reportPass('a task that is cancelled while it runs is the only one missing');

  const getSummaryTimes = (): number[] =>
    rows.slice(1).map(({ folder }) => statSync(join(CLUSTER_OUTPUT, folder, 'summary.json')).mtimeMs);
  const before = getSummaryTimes();
  assert.match(runSuccessfulSweep(CLUSTER_OUTPUT, '--slurm'), /Submitted 1 run as/);
  await waitForEmptyQueue();
  assert.doesNotMatch(runSuccessfulSweep(CLUSTER_OUTPUT, '--slurm'), /Submitted/);
  assert.match(
    readFileSync(join(CLUSTER_OUTPUT, 'logs', `${cancelledRun}.log`), 'utf8'),
    /Resuming after step/,
  );
  assert.deepEqual(getSummaryTimes(), before);
  reportPass('only that task is resubmitted, and resumes');

  assert.deepEqual(readRowsWithoutTimes(CLUSTER_OUTPUT), readRowsWithoutTimes('local'));
  for (const { folder } of rows) {
    const [localHistory, clusterHistory] = ['local', CLUSTER_OUTPUT].map((outputDirectory) =>
      readFileSync(join(outputDirectory, folder, 'history.csv'), 'utf8'),
    );
    assert.equal(clusterHistory, localHistory);
  }
  reportPass('sweep.csv, except for its timings, and every history.csv equal the local ones');

  assert(!existsSync('expanded'));
  assert(existsSync(join(CLUSTER_OUTPUT, 'logs', `slurm-${jobs[cancelledRun]}.out`)));
  reportPass('names are escaped in the batch script and in the path of its output');
  console.log(`${passCount} passed, 0 failed`);
} finally {
  rmSync(temporaryDirectory, { recursive: true, force: true });
}
