import { availableParallelism, totalmem } from 'node:os';
import { getAddressSpaceLimit } from '@eigenfracture/sparse';

/**
 * The bytes that the machine has, or its container or batch job if that has fewer. Not what is free: the solver is
 * chosen by this, and a run must give the same digits when repeated.
 */
export function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, getAddressSpaceLimit());
}

/** One for each core that this process may use, or fewer if the user says so. */
export function usableThreads({ threads = Infinity }: { readonly threads?: number }): number {
  return Math.min(threads, availableParallelism());
}
