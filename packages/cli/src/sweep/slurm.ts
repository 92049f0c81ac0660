import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { ComputationError, InputError } from '@eigenfracture/core';
import type { Jobs } from '@eigenfracture/run';
import { counted } from '../terminal/format.js';
import { printNote } from '../terminal/messages.js';
import type { Task } from './pool.js';

/** Slurm's own default, for a cluster that does not tell. It also keeps a script far below Slurm's 4 MB. */
const MOST_TASKS = 1001;

export interface Submission {
  readonly logs: string;
  readonly title: string;
  readonly sbatchOptions: readonly string[];
  /** The most tasks of an array that run at once. */
  readonly limit?: number;
}

export function checkSbatchOptions(options: readonly string[]): void {
  // sbatch accepts a unique prefix of a long option, and a short option after others that take no value.
  const ours = options.find((option) => /^(-[HOQsvW]*a|--(ar|arr|arra|array|wr|wra|wrap)(=|$))/.test(option));
  if (ours) {
    throw new InputError(
      `The sweep sets up the array itself, so remove ${ours}. --threads N limits it to N runs at once.`,
    );
  }
  if (call('sbatch', ['--version']).error) {
    throw new InputError(
      "There is no sbatch here. Run this on the cluster's login node, or without --slurm.",
    );
  }
}

/**
 * Submits the tasks in as many arrays as the cluster's limit needs, and reports each at once. A job is named as in
 * 1234_5, or 1234_5;cluster.
 */
export function submit(
  tasks: readonly Task[],
  submission: Submission,
  onSubmitted: (jobs: Jobs) => void,
): void {
  const { logs, title, sbatchOptions, limit } = submission;
  // sbatch sends each array to whichever of its clusters can start it first, so it must suit them all.
  const clusters = clustersIn(sbatchOptions).map((cluster) => [`--clusters=${cluster}`]);
  const most = Math.min(
    ...(clusters.length > 0 ? clusters : [[]]).map((choice) =>
      arraySize(call('scontrol', [...choice, 'show', 'config']).stdout ?? ''),
    ),
  );
  const size = Math.max(most, 1);
  for (let start = 0; start < tasks.length; start += size) {
    const part = tasks.slice(start, start + size);
    const script = freeName(logs);
    writeFileSync(script, batchScript(part));
    const { stdout, stderr, status } = call('sbatch', [
      '--parsable',
      `--job-name=${title}`,
      ...getOutputOptions(script, most > 0),
      ...(most > 0 ? [`--array=0-${part.length - 1}${limit ? `%${limit}` : ''}`] : []),
      ...sbatchOptions.flatMap(removeQuietFlag),
      resolve(script),
    ]);
    const [, id, cluster = ''] = /^(\d+)(;.+)?$/m.exec(stdout) ?? [];
    if (id === undefined) {
      const verb = status === 0 ? 'gave no job id for' : 'refused';
      const rest = start > 0 ? `\nThe first ${start} were submitted. The same command sends the rest.` : '';
      throw new InputError(`sbatch ${verb} the runs:\n${(stderr + stdout).trim()}${rest}`);
    }
    if (stderr.trim() !== '') printNote(stderr.trim());
    onSubmitted(
      Object.fromEntries(part.map(({ name }, i) => [name, `${id}${most > 0 ? `_${i}` : ''}${cluster}`])),
    );
    printNote(`Submitted ${counted(part.length, 'run')} as job ${id}.`);
  }
}

/** Slurm expands no % symbol in a path that has a backslash, so the tasks of that script append to one file. */
function getOutputOptions(script: string, isArray: boolean): string[] {
  const { dir, name } = parse(resolve(script));
  return dir.includes('\\')
    ? [`--output=${dir.replaceAll('\\', '\\\\')}/slurm-${name}.out`, '--open-mode=append']
    : [`--output=${dir.replaceAll('%', '%%')}/slurm-${isArray ? '%A_%a' : '%j'}.out`];
}

/** With --quiet, sbatch submits the job but does not print its id. */
function removeQuietFlag(option: string): string[] {
  if (/^(-Q+|--qu(i|ie|iet)?)$/.test(option)) return [];
  return [option.replace(/^-[HOQsvW]+/, (flags) => flags.replaceAll('Q', ''))];
}

/** Those that sbatch may send a job to. None stands for the local one. */
function clustersIn(sbatchOptions: readonly string[]): string[] {
  let list = process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS || '';
  sbatchOptions.forEach((option, i) => {
    const match = /^-M(.+)?$|^--clusters?(?:=(.*))?$/.exec(option);
    if (match) list = match[1] ?? match[2] ?? sbatchOptions[i + 1] ?? '';
  });
  if (list === 'all')
    list = call('sacctmgr', ['--noheader', '--parsable2', 'list', 'cluster', 'format=cluster']).stdout ?? '';
  return list.split(/[,\s]+/).filter(Boolean);
}

/** The most tasks in one array, from what `scontrol show config` prints. 0 if there are no arrays. */
export function arraySize(config: string): number {
  const limits = [/^MaxArraySize\s*=\s*(\d+)/im, /\bmax_array_tasks=(\d+)/i].map((pattern) =>
    Number(pattern.exec(config)?.[1] ?? Infinity),
  );
  return Math.min(MOST_TASKS, ...limits);
}

/** Those of `jobs` that are waiting or running. None where there is no Slurm, as in a copy of the folder. */
export function stillQueued(jobs: Jobs): Jobs {
  const queued = new Set<string>();
  for (const cluster of new Set(Object.values(jobs).map((job) => job.split(';').at(1)))) {
    const { stdout, stderr, status, error } = call('squeue', [
      ...['--noheader', '--all', '--array', '--format=%i', `--user=${userInfo().uid}`],
      ...(cluster ? [`--clusters=${cluster}`] : []),
    ]);
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') return {};
    if (status !== 0) {
      throw new ComputationError(
        `squeue cannot tell which runs are still queued. Try again later.\n${stderr.trim()}`,
      );
    }
    for (const id of stdout.split(/\s+/)) queued.add(cluster ? `${id};${cluster}` : id);
  }
  return Object.fromEntries(Object.entries(jobs).filter(([, job]) => queued.has(job)));
}

/** Every name of the user's is quoted, and none stands in a comment or an #SBATCH line. */
export function batchScript(tasks: readonly Task[]): string {
  const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  const cases = tasks.map(
    ({ command, log }, i) => `  ${i}) exec ${command.map(quoted).join(' ')} >${quoted(log)} 2>&1 ;;\n`,
  );
  return `#!/bin/sh\ncd ${quoted(process.cwd())} || exit 1\ncase "\${SLURM_ARRAY_TASK_ID:-0}" in\n${cases.join('')}esac\nexit 1\n`;
}

function freeName(folder: string): string {
  let number = 1;
  while (existsSync(join(folder, `array-${number}.sh`))) number++;
  return join(folder, `array-${number}.sh`);
}

function call(program: string, args: readonly string[]): SpawnSyncReturns<string> {
  // The user's defaults for squeue would hide jobs.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  return spawnSync(program, args, {
    encoding: 'utf8',
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 2 ** 28,
  });
}
