import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, closeSync, openSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { isDirectoryLocked } from '@eigenfracture/io';
import type { SweepRun } from '@eigenfracture/run';
import { failureWith, INTERRUPTED } from '../failure.js';
import { printNote } from '../terminal/messages.js';

export interface Task extends SweepRun {
  /** The program and arguments that run or resume it, from the current folder. */
  readonly command: readonly string[];
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * Runs each task in a process of its own, so that one that crashes takes no other with it.
 * Throws if a signal stopped the pool, which passes it on to the runs.
 */
export async function runInPool(
  tasks: readonly Task[],
  size: number,
  onEnd: (task: Task) => void,
): Promise<void> {
  const waiting = [...tasks];
  const children = new Set<ChildProcess>();
  let stopped = false;
  const stop = (signal: NodeJS.Signals): void => {
    stopped = true;
    for (const child of children) child.kill(signal);
  };

  const work = async (): Promise<void> => {
    for (let task = waiting.shift(); task; task = waiting.shift()) {
      // A sweep that was killed may have left its runs going.
      if (isDirectoryLocked(task.folder))
        printNote(`Waiting for the process that is writing to ${task.folder}`);
      while (!stopped && isDirectoryLocked(task.folder)) await setTimeout(250);
      if (stopped) return;
      const [program, ...args] = task.command;
      const log = openSync(task.log, 'w');
      const child = spawn(program, args, { stdio: ['ignore', log, log] });
      closeSync(log);
      children.add(child);
      const [, signal] = (await once(child, 'exit')) as [unknown, NodeJS.Signals | null];
      children.delete(child);
      if (stopped) return;
      if (signal && !SIGNALS.some((name) => name === signal)) {
        appendFileSync(task.log, `error: The process was ended by ${signal}, as when memory runs out.\n`);
      }
      onEnd(task);
    }
  };

  for (const signal of SIGNALS) process.on(signal, stop);
  const outcomes = await Promise.allSettled(Array.from({ length: Math.min(size, tasks.length) }, work));
  for (const signal of SIGNALS) process.off(signal, stop);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  if (stopped) throw failureWith(INTERRUPTED, 'Interrupted. The same command goes on from here.');
}
