import { parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@eigenfracture/core';
import { sweep, type Failure, type Scheduler, type SweepRun } from '@eigenfracture/run';
import { failureWith, statusOf } from '../failure.js';
import { usableThreads } from '../machine.js';
import type { SweepOptions } from '../options.js';
import { PACKAGE } from '../package-folder.js';
import { onThisMachine } from '../run/host.js';
import { Narrator } from '../run/narrator.js';
import { print } from '../terminal/messages.js';
import { runInPool, type Task } from './pool.js';
import { checkSbatchOptions, stillQueued, submit } from './slurm.js';
import { rateTable, sweepTable } from './tables.js';

const PROGRAM = fileURLToPath(new URL('bin/eigenfracture.js', PACKAGE));

/** The `sweep` command. */
export async function sweepCase(
  file: string,
  sbatchOptions: readonly string[],
  options: SweepOptions,
): Promise<void> {
  if (sbatchOptions.length > 0 && !(options.slurm && sbatchOptions[0].startsWith('-'))) {
    throw new InputError(
      `"${sbatchOptions[0]}" is one argument too many. Each variable needs its own --vary, and options for sbatch need --slurm.`,
    );
  }
  if (options.slurm) checkSbatchOptions(sbatchOptions);
  const scheduler: Scheduler = {
    isQueue: options.slurm,
    stillQueued,
    launch({ runs, logs, onEnd, onQueued }) {
      const tasks = runs.map((run): Task => ({ ...run, command: commandFor(file, run, options) }));
      if (!options.slurm) return runInPool(tasks, usableThreads(options), onEnd);
      const title = parse(file).name;
      return submit(tasks, { logs, title, sbatchOptions, limit: options.threads }, onQueued);
    },
  };

  const narrator = new Narrator();
  let failure: Failure | undefined;
  for await (const event of sweep(file, { ...onThisMachine(options), scheduler })) {
    if (event.type === 'sweep') {
      const { rates, files } = event;
      print(
        [sweepTable(event), ...(rates.length > 0 ? [rateTable(rates)] : []), files.join('\n')].join('\n\n'),
      );
      failure = event.failure;
    } else narrator.tell(event);
  }
  if (failure) throw failureWith(statusOf(failure), failure.message);
}

function commandFor(file: string, { folder, model, set }: SweepRun, options: SweepOptions): string[] {
  return [
    ...[process.execPath, PROGRAM, 'run', '--resume', '--threads=1', `--out=${folder}`, `--model=${model}`],
    ...set.map((change) => `--set=${change}`),
    ...(options.plugin ?? []).map((plugin) => `--plugin=${plugin}`),
    ...(options.fields ? [] : ['--no-fields']),
    ...(options.report ? [] : ['--no-report']),
    ...(options.force ? ['--force'] : []),
    ...['--', file],
  ];
}
