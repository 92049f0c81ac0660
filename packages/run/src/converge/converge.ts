import { InputError, type Mesh } from '@eigenfracture/core';
import { joinPath } from '@eigenfracture/io';
import {
  convergenceReport,
  loadColumns,
  loadCurves,
  peakLimit,
  peakResolution,
  type Convergence,
  type Level,
} from '@eigenfracture/report';
import { CommandDirectory } from '../command-directory.js';
import type { RunEnded, RunEvent } from '../events.js';
import { describeFailure, type Failure } from '../failure.js';
import { selectNamedOrFirst, getOutputDirectory, prepareJob, type Job } from '../job.js';
import { createTask, addSourceLocation, runModel } from '../run/run-model.js';
import type { RunOptions } from '../run/run.js';
import { REPORT } from '../run/summary.js';
import { streamEvents } from '../session.js';
import { fineCellSize, RefinementSequence } from './refinement-sequence.js';

export const CONVERGENCE = 'convergence.json';
const MOST_LEVELS = 8;

export interface ConvergeOptions extends RunOptions {
  /** The number of meshes, of which the first is the case's own. 3 by default. */
  readonly levels?: number;
  /** Takes the case's own steps on each level, in place of following the path to just after its first peak. */
  readonly whole?: boolean;
}

export interface ConvergenceEnded extends Convergence {
  readonly type: 'convergence';
  /** The path of convergence.json. */
  readonly record: string;
  readonly files: readonly string[];
  /** Present if a level could not be computed. */
  readonly failure?: Failure;
}

/**
 * Runs one model on finer and finer meshes, and extrapolates its peak to h = 0. Each level ends with an event of the
 * type `run`, and the last event is of the type `convergence`.
 */
export function converge(
  file: string,
  options: ConvergeOptions,
): AsyncGenerator<RunEvent | ConvergenceEnded, void, void> {
  return streamEvents<ConvergenceEnded>(options, async (session) => {
    const { levels = 3 } = options;
    if (!Number.isInteger(levels) || levels < 1 || levels > MOST_LEVELS)
      throw new InputError(
        `The number of levels must be from 1 to ${MOST_LEVELS}, not ${levels}. Each has four or eight times the cells.`,
      );
    const meshes = new Map<string, Mesh>();
    const job = await prepareJob(session, file, selectNamedOrFirst(options.model), meshes);
    const sequence = await job
      .compute(() => new RefinementSequence(job, meshes, options.whole))
      .catch((error: unknown) => {
        throw addSourceLocation(job, error);
      });
    const path = getOutputDirectory(file, options, `${job.entries[0].name}-converge`);
    const layout = { path, record: CONVERGENCE, caseFile: file };
    await CommandDirectory.withLock(job.options, layout, async (directory) =>
      session.emit(await runLevels(sequence, levels, job, directory)),
    );
  });
}

async function runLevels(
  sequence: RefinementSequence,
  levels: number,
  job: Job,
  directory: CommandDirectory,
): Promise<ConvergenceEnded> {
  const { path } = directory;
  const begin = (): void => {
    directory.clear();
    directory.writeStatus('running');
  };
  const rows: Level[] = [];
  let peakOf: string | undefined;
  let failure: Failure | undefined;
  for (let level = 0; level < levels && !failure; level++) {
    const name = `level-${level + 1}`;
    try {
      const own = await job.compute(() => sequence.next(level));
      job.note(`Level ${level + 1} of ${levels}: ${own.userCase.problem.mesh.cellCount} cells`);
      const ended = await runModel(
        createTask(own, own.entries[0], joinPath(path, name)),
        level === 0 ? begin : undefined,
      );
      job.emit(ended);
      peakOf ??= ended.peak && loadColumns(ended.peak)[0];
      rows.push(rowOf(own, ended, name, peakOf));
      // Under a force, running away is how a body breaks.
      if (ended.status !== 'runaway') failure = ended.failure;
    } catch (error) {
      failure = describeFailure(error);
      if (level > 0 && failure.kind === 'interrupted') directory.writeStatus('interrupted');
      if (level === 0 || failure.kind === 'interrupted') throw error;
    }
    failure &&= { ...failure, message: `Level ${level + 1}: ${failure.message}` };
  }

  const { whole, exponent, options, rate } = sequence;
  const model = job.entries[0].name;
  const study: Convergence = { model, peakOf, whole, exponent, options, rows, ...peakLimit(rows, rate) };
  if (job.options.report) directory.write(REPORT, await convergenceReport(job.title, study));
  directory.writeStatus(failure ? 'failed' : 'done', { ...study, failure: failure?.message });
  return { type: 'convergence', ...study, record: directory.recordPath, files: directory.paths, failure };
}

function rowOf({ userCase }: Job, ended: RunEnded, folder: string, peakOf?: string): Level {
  const { run, status, dissipated, failure } = ended;
  const { mesh, adapt } = userCase.problem;
  const epsilon = run.settings?.epsilon;
  // Of two entries that pull against each other, either may do the most work on a level.
  const peak = loadCurves(run.steps).find((curve) => loadColumns(curve)[0] === peakOf)?.peak;
  const isPeak = peak && (status === 'runaway' || (status === 'done' && peak.index < run.steps.length - 1));
  return {
    h: typeof adapt === 'object' ? adapt.size : fineCellSize(mesh),
    cells: run.mesh.cellCount,
    epsilon: typeof epsilon === 'number' ? epsilon : undefined,
    ...(isPeak && {
      peak: Math.abs(peak.force),
      resolution:
        Math.abs(peak.force) *
        peakResolution(userCase.stages, { step: peak.index + 1, t: run.steps[peak.index].t }),
    }),
    dissipated,
    seconds: run.seconds,
    status,
    folder,
    failure: failure?.message,
    warnings: run.warnings ?? [],
  };
}
