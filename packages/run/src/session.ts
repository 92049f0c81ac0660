import type { Warn } from '@eigenfracture/core';
import type { RunEvent } from './events.js';
import { Interrupted, isInterruption } from './failure.js';
import { withDefaults, type CaseOptions, type SettledOptions } from './options.js';

/** One call of `run`, `compare` or `sweep`, as its work sees it. */
export interface Session<Event = never> {
  readonly options: SettledOptions;
  readonly emit: (event: RunEvent | Event) => void;
  readonly note: (message: string) => void;
  /** Waits until the caller has had every event, and then calls `compute`. Throws `Interrupted` if it is to stop. */
  readonly compute: <Result>(compute: () => Result) => Promise<Result>;
}

/** The events of `work`. To leave the loop early interrupts the work, and waits until it has tidied up. */
export async function* streamEvents<Event>(
  options: CaseOptions,
  work: (session: Session<Event>) => Promise<unknown>,
): AsyncGenerator<RunEvent | Event, void, void> {
  const { signal, interruptible = runAfterEventLoop } = options;
  const queue: (RunEvent | Event)[] = [];
  let wakeCaller: (() => void) | undefined;
  let wakeWork: (() => void) | undefined;
  let isCancelled = false;
  let hasEnded = false;

  const emit = (event: RunEvent | Event): void => {
    queue.push(event);
    wakeCaller?.();
  };
  const compute = async <Result>(call: () => Result): Promise<Result> => {
    if (!isCancelled) {
      await new Promise<void>((resolve) => {
        wakeWork = resolve;
        wakeCaller?.();
      });
    }
    return interruptible(() => {
      if (isCancelled || signal?.aborted) throw new Interrupted();
      return call();
    });
  };
  const note = (message: string): void => emit({ type: 'note', message });
  const outcome = work({ options: await withDefaults(options), emit, note, compute })
    .then(
      () => undefined,
      (error: unknown) => ({ error }),
    )
    .finally(() => {
      hasEnded = true;
      wakeCaller?.();
    });

  try {
    while (queue.length > 0 || !hasEnded) {
      const event = queue.shift();
      if (event) yield event;
      else {
        await new Promise<void>((resolve) => {
          wakeCaller = resolve;
          wakeWork?.();
        });
      }
    }
  } finally {
    isCancelled = true;
    wakeWork?.();
    await outcome;
  }
  const failure = await outcome;
  if (failure) throw signal?.aborted && isInterruption(failure.error) ? signal.reason : failure.error;
}

/** Lets a page draw, and an abort arrive. */
async function runAfterEventLoop<Result>(compute: () => Result): Promise<Result> {
  await new Promise((resolve) => setTimeout(resolve));
  return compute();
}

/** Gives each warning once, and keeps it in `warnings`. */
export function createWarningCollector({ emit }: Session, warnings: string[]): Warn {
  return (message) => {
    if (warnings.includes(message)) return;
    warnings.push(message);
    emit({ type: 'warning', message });
  };
}
