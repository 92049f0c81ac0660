import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** The process that owns a lock. The lock's file name encodes every field, so that a lock is never partly written. */
export interface LockOwner {
  readonly host: string;
  /** Equal for processes that share process ids: the same host, boot and PID namespace. */
  readonly machine: string;
  readonly processId: number;
  /** Distinguishes the process from a later one with the same id. 0 if the system does not report it. */
  readonly startTime: number;
}

export function formatLockName({ host, machine, processId, startTime }: LockOwner): string {
  return `.lock-${machine}-${processId}-${startTime}-${host}`;
}

export function parseLockName(name: string): LockOwner | undefined {
  const [, machine, id, startTime, host] = /^\.lock-([0-9a-f]{12})-([1-9]\d*)-(\d+)-(.*)$/.exec(name) ?? [];
  if (host === undefined) return undefined;
  return { host, machine, processId: Number(id), startTime: Number(startTime) };
}

export function getCurrentLockOwner(): LockOwner {
  const bootId = tryRead(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const pidNamespace = tryRead(() => readlinkSync('/proc/self/ns/pid'));
  return {
    host: hostname()
      .replace(/[^\w.-]/g, '_')
      .slice(0, 64),
    machine: createHash('sha256')
      .update([hostname(), bootId, pidNamespace].join())
      .digest('hex')
      .slice(0, 12),
    processId: process.pid,
    startTime: readProcessStatus(process.pid)?.startTime ?? 0,
  };
}

/** Undefined if the owner runs on another machine, or the system has no /proc. */
export function isAlive({ machine, processId, startTime }: LockOwner): boolean | undefined {
  if (machine !== getCurrentLockOwner().machine) return undefined;
  try {
    // Signal 0 only checks that the process exists.
    process.kill(processId, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const status = readProcessStatus(processId);
  return status && status.startTime === startTime && !status.hasExited;
}

/** Fields 3 and 22 of proc_pid_stat(5), which follow the command's name in brackets. */
function readProcessStatus(processId: number): { hasExited: boolean; startTime: number } | undefined {
  const text = tryRead(() => readFileSync(`/proc/${processId}/stat`, 'utf8'));
  const fields = text?.slice(text.lastIndexOf(')') + 2).split(' ');
  return fields && { hasExited: 'ZX'.includes(fields[0]), startTime: Number(fields[19]) };
}

export function tryRead<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
