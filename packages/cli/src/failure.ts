import type { Failure } from '@eigenfracture/run';
import { printAfterInterrupt, printError } from './terminal/messages.js';

export const DONE = 0;
const FAILED = 1;
export const BAD_INPUT = 2;
/** What a shell reports for a process that SIGINT ended. */
export const INTERRUPTED = 130;

export function statusOf({ kind }: Failure): number {
  return kind === 'input' ? BAD_INPUT : kind === 'interrupted' ? INTERRUPTED : FAILED;
}

/** The message, and for a defect the way to its stack trace. */
export function explain({ kind, message, cause }: Failure): string {
  if (kind !== 'defect') return message;
  const trace = process.env.EIGENFRACTURE_DEBUG ? (cause as Error).stack : undefined;
  return trace ? `${message}\n${trace}` : `${message} Set EIGENFRACTURE_DEBUG=1 to see where.`;
}

/** Prints whatever a command threw, and returns the exit status. */
export async function reportFailure(error: unknown): Promise<number> {
  const failure = (await import('@eigenfracture/run')).describeFailure(error);
  if (failure.kind === 'interrupted') printAfterInterrupt(failure.message);
  else printError(explain(failure));
  return statusOf(failure);
}

/** Ends a command with an exit status other than 0. */
export function failureWith(status: number, message: string): Error {
  const name = { [BAD_INPUT]: 'InputError', [INTERRUPTED]: 'Interrupted' }[status] ?? 'ComputationError';
  return Object.assign(new Error(message), { name });
}
