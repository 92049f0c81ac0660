import { ComputationError, InputError, Simulation, type StepResult, type Warn } from '@eigenfracture/core';
import type { RunEnded } from '../events.js';
import { describeFailure, Interrupted, type Failure } from '../failure.js';
import type { Entry, Job } from '../job.js';
import { createWarningCollector } from '../session.js';
import { formatCount } from '../format.js';
import { getInheritedSettings, type ModelTask } from './resume.js';
import { computeMetrics, findUnconvergedSteps, type Status } from './metrics.js';
import { createIdentity } from './identity.js';
import { RunOutput } from './output.js';
import { RunawayError, StepLoop } from './step-loop.js';
import { hasNewCrack, hasSoftened, explainAbsentFracture } from './warnings.js';

interface Termination {
  readonly status: Status;
  readonly failure?: Failure;
}

/** An error in the problem itself, which any model would raise. */
export class ProblemError extends InputError {}

export function createTask(job: Job, entry: Entry, path: string): ModelTask {
  return { job, entry, identity: createIdentity(job, entry), path };
}

/**
 * Runs one model and writes its directory. An input error up to the first step is thrown, and leaves previous
 * results unchanged; otherwise `onAccepted` is called. A later failure is recorded, with the steps before it.
 * An interruption and a full disk are recorded, and then thrown.
 */
export async function runModel(task: ModelTask, onAccepted?: () => void): Promise<RunEnded> {
  const { job } = task;
  const startTime = performance.now();
  const warnings = [...job.warnings];
  const warn = createWarningCollector(job, warnings);
  const simulation = await job.compute(() => startSimulation(task, warn));
  const output = new RunOutput({ ...task, simulation, warnings, startTime }, onAccepted);
  try {
    output.previous?.warnings.forEach((warning) => warn(warning));
    const { status, failure } = await runSteps(task, simulation, output, warn);
    if (status === 'interrupted' && failure) {
      // On a full disk this write fails too, and the first error is the more informative.
      await output.finish(status, failure.message).catch(() => undefined);
      const { kind, message, cause } = failure;
      throw kind === 'interrupted' ? new Interrupted(message) : new ComputationError(message, { cause });
    }
    const reportedFailure = status === 'not-converged' ? undefined : failure?.message;
    const { run, summary } = await output.finish(status, reportedFailure);
    const { planned } = summary.steps;
    const files = output.paths;
    return { type: 'run', status, failure, ...computeMetrics(run), planned, run, record: files[0], files };
  } finally {
    output.close();
  }
}

async function runSteps(
  task: ModelTask,
  simulation: Simulation,
  output: RunOutput,
  warn: Warn,
): Promise<Termination> {
  const { job } = task;
  const { steps } = output;
  const loop = new StepLoop(task, simulation, output);
  try {
    await loop.runToEnd();
  } catch (error) {
    if (loop.schedule.completedCount < steps.length && !output.hasWritten) throw error;
    return handleFailure(addSourceLocation(job, error), output);
  }
  const termination = getTermination(steps);
  const { cracks, initialDamage } = output.snapshots.contents;
  if (
    termination.status === 'done' &&
    initialDamage &&
    !job.shouldEndPath?.(steps) &&
    !hasNewCrack(initialDamage, cracks[cracks.length - 1].damage) &&
    !hasSoftened(steps)
  ) {
    warn(explainAbsentFracture(job.userCase.problem, steps));
  }
  return termination;
}

/** Rethrows `cause` if the directory is to stay unchanged. */
function handleFailure(cause: unknown, output: RunOutput): Termination {
  const failure = describeFailure(cause);
  const { kind } = failure;
  const completedCount = output.steps.length;
  const { next, expectedCount } = output.getSchedule();
  const isResumable = kind === 'interrupted' || kind === 'full-disk';
  if (!output.hasWritten && (isResumable || (kind === 'input' && completedCount === 0))) throw cause;
  try {
    output.flushCheckpoint();
  } catch (error) {
    if (describeFailure(error).kind !== 'full-disk') throw error;
  }
  const message = isResumable
    ? `${failure.message} The results are whole up to step ${completedCount} of ${expectedCount}. To go on, add --resume.`
    : `Stopped at step ${completedCount + 1}${next?.load === undefined ? '' : ` (t = ${next.load})`}. ${failure.message}`;
  const status = isResumable ? 'interrupted' : cause instanceof RunawayError ? 'runaway' : 'failed';
  return { status, failure: { ...failure, message } };
}

function startSimulation(task: ModelTask, warn: Warn): Simulation {
  const { job, entry } = task;
  const { memory, threads } = job.options;
  const inherited = getInheritedSettings(task);
  const model =
    Object.keys(inherited).length > 0
      ? entry.definition({ ...entry.model.options, ...inherited })
      : entry.model;
  try {
    const simulation = new Simulation(job.userCase.problem, model, { warn, memory, threads });
    simulation.check(job.userCase.stages);
    const { settings, mesh } = simulation;
    const initialDamage = simulation.damage();
    job.emit({ type: 'start', model: entry.name, use: model.name, settings, initialDamage, mesh });
    return simulation;
  } catch (error) {
    throw addSourceLocation(job, error);
  }
}

/** Adds the file and line to an error that names a part of the problem. */
export function addSourceLocation({ userCase }: Job, error: unknown): unknown {
  if (!(error instanceof InputError) || !error.path) return error;
  return new ProblemError(userCase.errorAt(error.path, error.message).message);
}

function getTermination(steps: readonly StepResult[]): Termination {
  const unconverged = findUnconvergedSteps({ steps });
  if (unconverged.length === 0) return { status: 'done' };
  const message =
    `${formatCount(unconverged.length, 'step')} of ${steps.length} did not converge, starting at step ${unconverged[0]}. ` +
    'Rows of history.csv with converged = 0 are not solutions, and later rows build on them. ' +
    'Take smaller steps, or allow the model more iterations.';
  return { status: 'not-converged', failure: { kind: 'computation', message } };
}
