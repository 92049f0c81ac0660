import { InputError } from './errors.js';

/** The capacity of a 32-bit WebAssembly memory, minus a margin for alignment. */
export const MAX_WASM_MEMORY_BYTES = 2 ** 32 - 2 ** 20;

export function formatBytes(bytes: number): string {
  const [unit, unitBytes] = bytes < 2 ** 30 ? ['MiB', 2 ** 20] : ['GiB', 2 ** 30];
  return `${Number((bytes / unitBytes).toPrecision(3))} ${unit}`;
}

/** The error for a solver whose memory requirement exceeds `MAX_WASM_MEMORY_BYTES`. */
export function createAddressSpaceError(subject: string, bytes: number): InputError {
  return new InputError(
    `${subject} needs about ${formatBytes(bytes)} for its solver, which can address 4 GiB. Use a coarser mesh.`,
  );
}

/** Geometric multigrid stores seven vectors, `coefficientsPerCell` values per cell, and its coarse levels. */
export function estimateGridSolverBytes(
  cellCounts: readonly number[],
  componentCount: number,
  coefficientsPerCell: number,
): number {
  const nodeCount = cellCounts.reduce((count, n) => count * (n + 1), 1);
  return nodeCount * (70 * componentCount + 8 * coefficientsPerCell + 4);
}
