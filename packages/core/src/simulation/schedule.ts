import { InputError } from '../base/errors.js';
import type { Follow } from '../fem/model.js';
import type { StagePosition, StepDriver } from './drivers/driver.js';
import { createPathDriver } from './drivers/path-following.js';
import { createRampDriver, type Ramp } from './drivers/ramp.js';

/** An entry of a case's `steps`, or a driver. A number is one step to that t. */
export type Stage = number | Ramp | Follow | StepDriver;

export interface ScheduledStep extends StagePosition {
  readonly driver: StepDriver;
  /** The step's t, if known in advance. */
  readonly load?: number;
}

/** What a `Schedule` reads from the result of a step. */
interface CompletedStep {
  readonly t: number;
  readonly pathEnded?: boolean;
}

/** Determines the next step from the completed ones: a ramp starts at the t where the previous stage ended. */
export class Schedule {
  readonly drivers: readonly StepDriver[];
  completedCount = 0;
  /** The argument for `Simulation.step`. Undefined after the last step. */
  next?: ScheduledStep;
  private stageIndex = 0;
  /** The total `stepCount` of the current and the later stages. */
  private pendingCount: number;

  /** @param completedSteps Those of a run that is resumed. */
  constructor(stages: readonly Stage[], completedSteps: Iterable<CompletedStep> = []) {
    this.drivers = stages.map(createDriver);
    this.pendingCount = this.drivers.reduce((sum, { stepCount }) => sum + stepCount, 0);
    this.moveTo({ index: 0, startLoad: 0 });
    for (const step of completedSteps) this.record(step);
  }

  /** The total number of steps. It is an estimate until every followed path has ended. */
  get expectedCount(): number {
    const { next, completedCount, pendingCount } = this;
    return completedCount + pendingCount - (next ? Math.min(next.index, next.driver.stepCount - 1) : 0);
  }

  /** Records the result of the step `next`. */
  record(result: CompletedStep): void {
    const { next } = this;
    this.completedCount++;
    if (!next) return;
    if (!endsStage(next, result)) return this.moveTo({ index: next.index + 1, startLoad: next.startLoad });
    this.stageIndex++;
    this.pendingCount -= next.driver.stepCount;
    this.moveTo({ index: 0, startLoad: result.t });
  }

  private moveTo(position: StagePosition): void {
    const driver: StepDriver | undefined = this.drivers[this.stageIndex];
    this.next = driver && scheduleStep(driver, position);
  }
}

export function scheduleStep(
  driver: StepDriver,
  position: StagePosition = { index: 0, startLoad: 0 },
): ScheduledStep {
  return { ...position, driver, load: driver.getLoad?.(position) };
}

export function endsStage({ driver, index, load }: ScheduledStep, { pathEnded }: CompletedStep): boolean {
  return pathEnded === true || (load !== undefined && index + 1 >= driver.stepCount);
}

/** The t of each step, up to the first whose t is not known in advance. */
export function getKnownLoads(stages: readonly Stage[]): number[] {
  const loads: number[] = [];
  const schedule = new Schedule(stages);
  for (let t = schedule.next?.load; t !== undefined; t = schedule.next?.load) {
    loads.push(t);
    schedule.record({ t });
  }
  return loads;
}

export function createDriver(stage: Stage): StepDriver {
  if (typeof stage !== 'object') return createRampDriver({ to: stage, count: 1 });
  const driver =
    'step' in stage ? stage : 'follow' in stage ? createPathDriver(stage) : createRampDriver(stage);
  if (Number.isInteger(driver.stepCount) && driver.stepCount > 0) return driver;
  throw new InputError(`The step count is ${driver.stepCount}; expected a positive integer.`, ['steps']);
}
