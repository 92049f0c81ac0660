import { closeSync, existsSync, fstatSync, openSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ComputationError, InputError } from '@eigenfracture/core';
import {
  parseLockName,
  tryRead,
  isAlive,
  formatLockName,
  getCurrentLockOwner,
  type LockOwner,
} from './lock-owner.js';

const HEARTBEAT_INTERVAL_MS = 2000;
/** Other hosts treat a lock as stale after this long without a heartbeat. */
const STALE_TIMEOUT_MS = 60_000;
const MAX_ATTEMPTS = 6;

/** Runs in a worker thread. It changes the size of the lock file, which needs no disk space. */
const HEARTBEAT_SCRIPT = `
const { path, intervalMs } = require('node:worker_threads').workerData;
let size = 0;
setInterval(() => require('node:fs').truncate(path, (size = 1 - size), () => {}), intervalMs);
`;

const heldLocks = new Map<string, DirectoryLock>();

/**
 * An inter-process lock on a directory. Each process creates its own lock file and then lists the others, so that
 * of any two at least one detects the other. File names are unique, so a stale one is removed without a race.
 *
 * proper-lockfile cannot replace this class: its heartbeat is a timer on the main thread, which a load step may
 * block for hours, and another process then acquires the lock.
 */
export class DirectoryLock {
  private readonly heartbeat: Worker;

  private constructor(private readonly file: string) {
    const workerData = { path: file, intervalMs: HEARTBEAT_INTERVAL_MS };
    // The default code range reserves 512 MB of address space.
    const resourceLimits = { codeRangeSizeMb: 16 };
    this.heartbeat = new Worker(HEARTBEAT_SCRIPT, { eval: true, execArgv: [], workerData, resourceLimits });
    this.heartbeat.unref();
    process.on('exit', this.release);
  }

  /** Reentrant within a process. Throws an InputError if another process has locked `directory`. */
  static acquire(directory: string): DirectoryLock {
    const file = join(realpathSync(directory), formatLockName(getCurrentLockOwner()));
    const heldLock = heldLocks.get(file);
    if (heldLock && existsSync(file)) return heldLock;
    heldLock?.release();
    for (let attempt = 1; ; attempt++) {
      closeSync(openSync(file, 'w'));
      const otherOwner = listOtherOwners(directory).find(
        (owner) => !removeIfStale(join(directory, formatLockName(owner)), owner, file),
      );
      if (!otherOwner) break;
      rmSync(file, { force: true });
      if (attempt === MAX_ATTEMPTS || isAlive(otherOwner) === undefined) {
        throw new InputError(
          `Process ${otherOwner.processId} on ${otherOwner.host} is still writing to ${directory}. Wait for it, or choose another --out.`,
        );
      }
      // Random backoff, as simultaneous attempts may both fail.
      sleep(100 * Math.random());
    }
    const lock = new DirectoryLock(file);
    heldLocks.set(file, lock);
    return lock;
  }

  /** Throws if the lock file is missing, as when another host has removed that of a suspended process. */
  check(): void {
    if (heldLocks.get(this.file) === this && !existsSync(this.file)) {
      throw new ComputationError(
        `The lock ${this.file} no longer exists: the directory was removed, or another run took it over.`,
      );
    }
  }

  readonly release = (): void => {
    if (heldLocks.get(this.file) !== this) return;
    heldLocks.delete(this.file);
    process.off('exit', this.release);
    void this.heartbeat.terminate();
    rmSync(this.file, { force: true });
  };
}

/** Whether another process has a lock on `directory` that is not stale. The directory need not exist. */
export function isDirectoryLocked(directory: string): boolean {
  return listOtherOwners(directory).some(
    (owner) =>
      isAlive(owner) ??
      Date.now() - (getModificationTime(join(directory, formatLockName(owner))) ?? 0) < STALE_TIMEOUT_MS,
  );
}

function listOtherOwners(directory: string): LockOwner[] {
  const ownName = formatLockName(getCurrentLockOwner());
  const names = existsSync(directory) ? readdirSync(directory) : [];
  return names.flatMap((name) => (name === ownName ? [] : (parseLockName(name) ?? [])));
}

/** Removes the file `lock` if it is stale, and returns whether it did. */
function removeIfStale(lock: string, owner: LockOwner, ownLock: string): boolean {
  const isStale = !(isAlive(owner) ?? waitForHeartbeat(lock, ownLock));
  if (isStale) rmSync(lock, { force: true });
  return isStale;
}

/** False on timeout. The age of `lock` is measured against the new file `ownLock`, as the hosts' clocks may differ. */
function waitForHeartbeat(lock: string, ownLock: string): boolean {
  const lastHeartbeat = getModificationTime(lock);
  if (lastHeartbeat === undefined) return false;
  const age = Math.max(0, (getModificationTime(ownLock) ?? lastHeartbeat) - lastHeartbeat);
  const deadline = performance.now() + STALE_TIMEOUT_MS - age;
  while (performance.now() < deadline) {
    sleep(100);
    const heartbeat = getModificationTime(lock);
    if (heartbeat !== lastHeartbeat) return heartbeat !== undefined;
  }
  return false;
}

/** Opens the file, which makes NFS revalidate its attribute cache. */
function getModificationTime(path: string): number | undefined {
  return tryRead(() => {
    const file = openSync(path, 'r');
    try {
      return fstatSync(file).mtimeMs;
    } finally {
      closeSync(file);
    }
  });
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
