import { joinPath } from '@eigenfracture/io';
import { caveatsOf, comparisonReport, errorsAgainst } from '@eigenfracture/report';
import { CommandDirectory } from './command-directory.js';
import type { CompareEvent, ComparisonEnded, ComparisonRow, RunEnded } from './events.js';
import { describeFailure, isInterruption } from './failure.js';
import { toDirectoryName, getOutputDirectory, prepareJob, type Job } from './job.js';
import type { CaseOptions } from './options.js';
import { referenceFor, type Reference } from './reference.js';
import { planResume, type ModelTask } from './run/resume.js';
import { computeMetrics } from './run/metrics.js';
import { createTask, ProblemError, runModel } from './run/run-model.js';
import { REPORT, SUMMARY } from './run/summary.js';
import { streamEvents } from './session.js';

export const COMPARISON = 'comparison.json';

export interface CompareOptions extends CaseOptions {
  /** Entries of the case's models, or others of `definitions`. By default, every entry. */
  readonly models?: readonly string[];
  /** Whether to run the sharp crack too, where it applies, and give each model's errors. True by default. */
  readonly reference?: boolean;
}

/**
 * Runs several models on the case in `file`, each into a folder of its own. A model that fails does not stop the
 * others. Each ends with an event of the type `run`, and the last event is of the type `comparison`.
 */
export function compare(file: string, options: CompareOptions): AsyncGenerator<CompareEvent, void, void> {
  return streamEvents<ComparisonEnded>(options, async (session) => {
    const job = await prepareJob(session, file, (listed) => options.models ?? listed);
    const path = getOutputDirectory(file, options, 'compare');
    const names = folderNames(job);
    await CommandDirectory.withLock(
      job.options,
      { path, record: COMPARISON, caseFile: file },
      async (directory) => {
        // Every refusal comes before the first model spends any time.
        const tasks = job.entries.map((entry, i) => createTask(job, entry, joinPath(path, names[i])));
        tasks.forEach(planResume);
        session.emit(await compareIn(directory, job, tasks, names, options.reference ?? true));
      },
    );
  });
}

async function compareIn(
  directory: CommandDirectory,
  job: Job,
  tasks: readonly ModelTask[],
  names: readonly string[],
  withReference: boolean,
): Promise<ComparisonEnded> {
  const { path } = directory;

  // Earlier results stay until the engine has accepted the case.
  let begun = false;
  const begin = (): void => {
    if (begun) return;
    directory.clear();
    directory.writeStatus('running');
    begun = true;
  };
  const results: RunEnded[] = [];
  let outcome: Reference = {};
  try {
    for (const task of tasks) {
      const ended = await runModel(task, begin).catch((error: unknown) => {
        if (isInterruption(error) || (error instanceof ProblemError && !begun)) throw error;
        return unstarted(task, error);
      });
      job.emit(ended);
      if (results.push(ended) < names.length && ended.failure)
        job.note(`${ended.run.model}: ${ended.failure.message} Going on to the next model.`);
    }
    begin();
    if (withReference) outcome = await referenceFor(job, path, results, names);
  } catch (error) {
    if (isInterruption(error) && begun) directory.writeStatus('interrupted');
    throw error;
  }

  const { sharp, noReference } = outcome;
  const reference = sharp && { ...rowOf(sharp.ended, sharp.folder), caveats: caveatsOf(sharp.ended.run) };
  const rows = results.map((ended, i): ComparisonRow => {
    const errors = sharp && sharp.ended !== ended ? errorsAgainst(sharp.ended.run, ended.run) : undefined;
    return { ...rowOf(ended, names[i]), errors };
  });
  const runs = results.map(({ run }) => run);
  if (job.options.report) directory.write(REPORT, await comparisonReport(runs, sharp?.ended.run));
  const status = results.some(({ failure }) => failure) ? 'failed' : 'done';
  directory.writeStatus(status, { rows, reference, noReference });

  const written = [...new Set([...rows, reference].flatMap((row) => row?.folder ?? []))];
  noteOtherRuns(job, path, written);
  const files = [...written.map((name) => joinPath(path, name)), ...directory.paths];
  return { type: 'comparison', rows, reference, noReference, record: directory.recordPath, files };
}

function rowOf({ run, status, files }: RunEnded, folder: string): ComparisonRow {
  return {
    model: run.model,
    folder: files.length > 0 ? folder : undefined,
    status,
    failure: run.failure,
    ...computeMetrics(run),
    seconds: run.seconds,
    warnings: run.warnings ?? [],
  };
}

/** Distinct even where the file system ignores letter case. */
function folderNames({ entries, userCase }: Job): string[] {
  const taken = new Set([COMPARISON, REPORT]);
  return entries.map((entry) => {
    const name = toDirectoryName(entry.name);
    const key = name.normalize().toLowerCase();
    if (taken.has(key))
      throw userCase.errorAt(['models', entry.name], `The folder name ${name} is taken. Rename this entry.`);
    taken.add(key);
    return name;
  });
}

function unstarted({ job, entry, path }: ModelTask, error: unknown): RunEnded {
  const { title, userCase } = job;
  const failure = describeFailure(error);
  const { mesh } = userCase.problem;
  const run = { title, model: entry.name, mesh, steps: [], cracks: [], failure: failure.message };
  return {
    type: 'run',
    status: 'failed',
    failure,
    iterations: 0,
    planned: userCase.steps.length,
    run,
    record: joinPath(path, SUMMARY),
    files: [],
  };
}

function noteOtherRuns({ options, note }: Job, path: string, written: readonly string[]): void {
  const { storage } = options;
  const others = storage
    .list(path)
    .filter((name) => !written.includes(name) && storage.getFileSize(joinPath(path, `${name}/${SUMMARY}`)));
  if (others.length > 0)
    note(`Left from earlier runs in ${path}, and not part of this comparison: ${others.join(', ')}`);
}
