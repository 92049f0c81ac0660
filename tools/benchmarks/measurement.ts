import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI_PATH } from '../common/workspace.ts';

/** Debian's system Python, which can import the packages that apt installs. */
const PYTHON = '/usr/bin/python3';
const DEBIAN_PACKAGES = [
  'time',
  'gmsh',
  'python3-scipy',
  'python3-cvxopt',
  'python3-dolfinx',
  'python3-petsc4py',
  'libopenblas0-pthread',
];

export const temporaryDirectory = mkdtempSync(join(tmpdir(), 'eigenfracture-bench-'));
process.on('exit', () => rmSync(temporaryDirectory, { recursive: true }));

export interface Measurement {
  readonly seconds: number;
  readonly bytes: number;
  /** A computed value, to verify that the programs solved the same problem. */
  readonly result: number;
}

function runWithEnvironment(
  command: string,
  args: readonly string[],
  env: Record<string, string> = {},
): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${error?.message ?? stderr}`);
  return stdout;
}

export function installPeers(): void {
  if (spawnSync('dpkg', ['--status', ...DEBIAN_PACKAGES]).status === 0) return;
  if (process.getuid?.() !== 0) {
    console.error(
      `The peer solvers are Debian packages. Install them with:\n  sudo apt-get install ${DEBIAN_PACKAGES.join(' ')}`,
    );
    process.exit(2);
  }
  console.error(`Installing ${DEBIAN_PACKAGES.join(', ')}…`);
  runWithEnvironment('apt-get', ['update']);
  runWithEnvironment('apt-get', ['install', '--yes', '--no-install-recommends', ...DEBIAN_PACKAGES], {
    DEBIAN_FRONTEND: 'noninteractive',
  });
}

/** Meshes NAME.geo of this directory, and returns the mesh's path. */
export function meshWithGmsh(name: string): string {
  const mesh = join(temporaryDirectory, `${name}.msh`);
  runWithEnvironment('gmsh', ['-2', join(import.meta.dirname, `${name}.geo`), '-o', mesh]);
  return mesh;
}

/** A peer script times its own solver. If `isThreaded`, returns the faster of one BLAS thread and one per core. */
export function measurePeer(script: string, args: readonly string[], isThreaded: boolean): Measurement {
  const runs = (isThreaded ? [1, availableParallelism()] : [1]).map((threads) => {
    console.error(`${script} ${args[0]}, BLAS threads: ${threads}…`);
    const env = { OPENBLAS_NUM_THREADS: `${threads}`, OMP_THREAD_LIMIT: `${threads}` };
    return JSON.parse(
      runWithEnvironment(PYTHON, [join(import.meta.dirname, `peers/${script}`), ...args], env),
    ) as Measurement;
  });
  return runs.reduce((best, next) => (next.seconds < best.seconds ? next : best));
}

/** Measures a whole eigenfracture process. `readResult` extracts the result from its output directory. */
export function measureCli(
  args: readonly string[],
  readResult: (outputDirectory: string) => number,
  cliPath = CLI_PATH,
): Measurement {
  console.error(`eigenfracture ${args.join(' ')}…`);
  const outputDirectory = mkdtempSync(join(temporaryDirectory, 'out-'));
  const usageFile = `${outputDirectory}.usage`;
  const command = [process.execPath, cliPath, ...args, '--out', outputDirectory];
  const start = performance.now();
  runWithEnvironment('/usr/bin/time', ['--format=%M', `--output=${usageFile}`, ...command]);
  const seconds = (performance.now() - start) / 1000;
  return {
    seconds,
    bytes: 1024 * Number(readFileSync(usageFile, 'utf8')),
    result: readResult(outputDirectory),
  };
}

export type BenchmarkEntry = readonly [name: string, measure: () => Measurement];

/**
 * Returns each entry's run of median time. Runs are interleaved, because a shared machine's speed drifts.
 * @param repeatCount Runs per round of each of `fastEntries`.
 */
export function measureInterleaved(
  roundCount: number,
  slowEntries: readonly BenchmarkEntry[],
  fastEntries: readonly BenchmarkEntry[] = [],
  repeatCount = 3,
): [string, Measurement][] {
  const round = [...slowEntries, ...Array.from({ length: repeatCount }, () => fastEntries).flat()];
  const runs = new Map(round.map(([name]) => [name, [] as Measurement[]]));
  for (let k = 0; k < roundCount; k++) for (const [name, measure] of round) runs.get(name)?.push(measure());
  return [...runs].map(([name, measurements]) => [
    name,
    measurements.sort((a, b) => a.seconds - b.seconds)[measurements.length >> 1],
  ]);
}
