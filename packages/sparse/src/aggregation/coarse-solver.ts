import type { Preconditioner } from '../multigrid/cycle.js';
import type { Level } from './level.js';

/** Skyline Cholesky with regularised null pivots. Returns undefined if it would exceed `maxOperations`. */
export function createCoarseSolver(level: Level, maxOperations: number): Preconditioner | undefined {
  const { heap, matrix, length } = level;
  const { height: n, pattern } = matrix;
  const { start, neighbours } = pattern;
  const diagonal = level.viewVector(level.diagonal).slice();

  // The number of free unknowns before each unknown.
  const rowOf = new Int32Array(level.unknownCount + 1);
  const unknowns: number[] = [];
  const ends = [0];
  let operations = 0;
  let trace = 0;
  for (let i = 0; i < level.unknownCount; i++) {
    if (diagonal[i] > 0) {
      const width = unknowns.push(i) - rowOf[n * neighbours[start[Math.floor(i / n)]]];
      ends.push(ends[ends.length - 1] + width);
      trace += diagonal[i];
      if ((operations += width * width) > maxOperations) return undefined;
    }
    rowOf[i + 1] = unknowns.length;
  }

  const address = heap.allocate(8 * ends[unknowns.length]);
  const skyline = heap.viewFloats(address, ends[unknowns.length]);
  const values = matrix.viewValues();
  unknowns.forEach((i, row) => {
    const node = Math.floor(i / n);
    const origin = ends[row + 1] - 1 - row;
    for (let k = start[node]; k < start[node + 1]; k++) {
      for (let c = 0, j = n * neighbours[k]; c < n && j < i; c++, j++) {
        const mirrored = neighbours[k] === node ? values[(k * n + c) * n + (i % n)] : 0;
        if (diagonal[j] > 0) skyline[origin + rowOf[j]] = values[(k * n + (i % n)) * n + c] + mirrored;
      }
    }
    skyline[origin + row] = diagonal[i];
  });
  // Coarse unknowns have the weight 1: projection cancels most of the diagonal, but none of its rounding error.
  const roundoff = (4 * Number.EPSILON * unknowns.length) / trace;
  const factor = [address, heap.storeIntegers(ends), unknowns.length];
  const work = heap.allocate(8 * unknowns.length * heap.kernels.PROBES.value);
  heap.kernels.factorSkyline(...factor, roundoff, work);
  const packed = [...factor, heap.storeIntegers(unknowns), work];
  return (x, b) => {
    heap.kernels.clear(x, length);
    heap.kernels.solveSkyline(...packed, b, x);
  };
}
