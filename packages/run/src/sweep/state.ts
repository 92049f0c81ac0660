import { joinPath, type FileStorage } from '@eigenfracture/io';
import type { SettledOptions } from '../options.js';
import type { Status } from '../run/metrics.js';
import { findChanges, haveSameSteps, migrateIdentity } from '../run/identity.js';
import { isUnfinished, readSummary, getRequestedFiles, type Summary } from '../run/summary.js';
import type { Task } from './plan.js';

/** How a task stands. It follows from the files alone, and so is the same wherever the task ran. */
export interface State {
  readonly status: Status | 'refused' | 'missing' | 'queued';
  /** Whether to run it would change nothing. */
  readonly isSettled: boolean;
  /** Present if the folder has a finished run with the task's values. */
  readonly summary?: Summary;
  readonly failure?: string;
  /** How the task differs from the run in its folder, beyond the steps. */
  readonly changes?: readonly string[];
}

export function stateOf(task: Task, options: SettledOptions, isQueued = false): State {
  const { folder, valid, refusal } = task;
  const { storage } = options;
  if (!valid) return { status: 'refused', isSettled: true, failure: refusal };
  // The lock is asked first, as a run writes its summary before it lets go.
  const isRunning = storage.isLocked(folder);
  const summary = readSummary(folder, storage);
  const changes = summary ? findChanges(migrateIdentity(summary, valid.entry), valid.identity) : [];
  const isOwn = summary && changes.length === 0 && haveSameSteps(summary, valid.identity);
  if (isOwn && !isUnfinished(summary.status)) {
    const { status, failure } = summary;
    const isWhole = getRequestedFiles(options).every((name) => storage.getFileSize(joinPath(folder, name)));
    return { status, isSettled: isWhole && status !== 'failed', summary, failure };
  }
  if (isRunning) return { status: 'running', isSettled: false, changes };
  const failure = lastError(task.log, storage);
  // Ctrl-C and a full disk leave an error too, but only pause a run.
  const isPaused = (isOwn && summary.status === 'interrupted') || failure?.startsWith('Interrupted');
  if (failure !== undefined && !isPaused) return { status: 'failed', isSettled: false, failure, changes };
  if (isQueued) return { status: 'queued', isSettled: false, changes };
  return { status: isOwn ? 'interrupted' : 'missing', isSettled: false, failure, changes };
}

/** Why a run stopped that left no word of it in a summary. */
function lastError(log: string, storage: FileStorage): string | undefined {
  return /^error: (.*)/ms.exec(new TextDecoder().decode(storage.read(log)))?.[1].trim();
}
