import { Schedule, type Stage } from './schedule.js';
import type { Simulation, TakenStep } from './simulation.js';

// Node and browsers both define it, and this package imports the types of neither.
declare function setTimeout(callback: () => void): unknown;

export interface SteppingOptions {
  /** An `AbortSignal`. Once it is aborted, its reason is thrown before the next step. */
  readonly signal?: { throwIfAborted(): void };
}

export interface StepProgress extends TakenStep {
  /** The completed fraction of the steps: 1 after the last, and an estimate before a path has ended. */
  readonly progress: number;
}

/**
 * Validates these loads, ramps, paths or drivers, and yields their steps. The event loop runs before each step, but
 * not during one. A `runaway` is the last step. After a `break` or an abort, the simulation can continue.
 */
export async function* stepThrough(
  simulation: Simulation,
  loads: Iterable<Stage>,
  { signal }: SteppingOptions = {},
): AsyncGenerator<StepProgress, void, void> {
  const stages = [...loads];
  simulation.check(stages);
  const schedule = new Schedule(stages);
  for (let next = schedule.next; next !== undefined; next = schedule.next) {
    await new Promise<void>((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    const result = simulation.step(next);
    schedule.record(result);
    yield { ...result, progress: schedule.completedCount / schedule.expectedCount };
    if (result.status === 'runaway') return;
  }
}
