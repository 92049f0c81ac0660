import {
  ComputationError,
  Schedule,
  type Fields,
  type Simulation,
  type StepResult,
} from '@eigenfracture/core';
import type { RecordedStep } from '@eigenfracture/io';
import { formatCount } from '../format.js';
import type { RunOutput } from './output.js';
import type { ModelTask } from './resume.js';
import type { StepRecord } from './step-record.js';

/** Steps are batched for this long, as each return to the caller has an overhead. */
const BATCH_DURATION_MS = 100;

/** The energy has no minimum at some load, so that step has no solution. */
export class RunawayError extends ComputationError {}

/** Takes the steps that a run's directory lacks, and passes a record of each to the output. */
export class StepLoop {
  /** At the simulation's step, which is before the last stored one while steps are repeated. */
  readonly schedule: Schedule;

  constructor(
    private readonly task: ModelTask,
    private readonly simulation: Simulation,
    private readonly output: RunOutput,
  ) {
    this.schedule = new Schedule(task.job.userCase.stages);
  }

  async runToEnd(): Promise<void> {
    const { schedule } = this;
    const { compute } = this.task.job;
    await compute(() => this.restoreCheckpoint());
    const restoredCount = schedule.completedCount;
    while (schedule.next) {
      await compute(() => {
        const deadline = performance.now() + BATCH_DURATION_MS;
        do this.takeStep(restoredCount);
        while (schedule.next && performance.now() < deadline);
      });
    }
  }

  private restoreCheckpoint(): void {
    const { note, options } = this.task.job;
    const { state, previous, steps, lastForeignStep } = this.output;
    const storedCount = steps.length;
    if (!previous) {
      if (options.resume) note('There is nothing to resume, so the run starts from the beginning.');
      return;
    }
    const { next, expectedCount } = this.output.getSchedule();
    const isComplete = !next && !this.output.lacksFields(storedCount);
    const restoredCount = isComplete ? storedCount : (state?.step ?? 0);
    if (isComplete) note('Every step has been taken already.');
    else {
      const sentences = [`Resuming after step ${storedCount} of ${expectedCount}.`];
      if (lastForeignStep > 0)
        sentences.push(
          `Another release computed the steps up to ${lastForeignStep}, and their rows stay as they are.`,
        );
      if (restoredCount < storedCount) {
        const suffix = lastForeignStep < storedCount ? ' and checked' : '';
        sentences.push(`From step ${restoredCount + 1} up to there, steps are taken again${suffix}.`);
      }
      note(sentences.join(' '));
      if (state) {
        const recorded = {
          fracture: steps[state.step - 1].fracture,
          initialFracture: previous.initialFracture,
        };
        this.simulation.restore(state.saved, state.step <= lastForeignStep ? recorded : undefined);
      }
    }
    for (const step of steps.slice(0, restoredCount)) this.schedule.record(step);
  }

  private takeStep(restoredCount: number): void {
    const { simulation, schedule, output } = this;
    const { job, entry } = this.task;
    if (!schedule.next) return;
    const step = schedule.completedCount + 1;
    const stored: RecordedStep | undefined = output.steps[step - 1];
    const [startMesh, startTime] = [simulation.mesh, performance.now()];
    const solved = simulation.step(schedule.next);
    const solveSeconds = (performance.now() - startTime) / 1000;
    const { mesh } = simulation;
    const damage = simulation.damage();
    let fields: Fields | undefined;
    const unmeasured: StepRecord = {
      step,
      isRepeated: stored !== undefined,
      isLast: false,
      result: solved,
      solveSeconds,
      startMesh,
      mesh,
      damage,
      getFields: () => (fields ??= simulation.fields()),
      getState: () => simulation.save(),
    };
    if (solved.status === 'runaway' && !stored) output.writeRunaway(unmeasured);
    validateResult(solved);

    const result: RecordedStep = {
      ...solved,
      ...(job.shouldEndPath?.([...output.steps.slice(0, step - 1), solved]) && { pathEnded: true }),
      cells: mesh.cellCount,
      crackGrowth: simulation.crackGrowth(),
      tips: simulation.tips(),
    };
    if (stored && step > output.lastForeignStep) verifyRepeatedStep(step, stored, result);
    schedule.record(stored ?? result);
    const record = { ...unmeasured, result, isLast: !schedule.next };
    output.write(record);

    if (result.status !== 'converged') {
      const message = `Step ${step} (t = ${result.t}) did not converge in ${formatCount(result.iterations, 'iteration')}.`;
      job.emit({ type: 'warning', message });
    }
    const planned = schedule.expectedCount;
    const progress = (step - restoredCount) / (planned - restoredCount);
    job.emit({ type: 'step', model: entry.name, step, planned, progress, result, damage, mesh });
  }
}

function validateResult(result: StepResult): void {
  if (result.status === 'runaway') {
    throw new RunawayError(
      'There is no equilibrium: the load is more than the body can carry. ' +
        'To find the peak and go past it, use "steps: [{ follow: 100 }]", or prescribe a displacement instead of a force.',
    );
  }
  const readings = result.boundary.flatMap(({ force, displacement }) => [...force, ...displacement]);
  if (![result.elastic, result.fracture, result.work, ...readings].every(Number.isFinite))
    throw new ComputationError(
      'The result is not finite. Check the magnitudes of the loads and the material values.',
    );
}

function verifyRepeatedStep(step: number, stored: RecordedStep, result: RecordedStep): void {
  if (JSON.stringify(stored) === JSON.stringify(result)) return;
  const formatStep = ({ potential, iterations }: RecordedStep): string =>
    `an energy of ${potential} in ${formatCount(iterations, 'iteration')}`;
  throw new ComputationError(
    `Step ${step} does not repeat: it gave ${formatStep(stored)}, and now ${formatStep(result)}. ` +
      'The program has changed, or the model is not deterministic. To start again, give --force without --resume.',
  );
}
