import { binary, sharedBinary } from '../generated/multigrid.js';
import { Heap } from '../heap.js';
import type { Grid } from './grid.js';

/** As in kernels/multigrid/layout.ts. */
export const CHUNK = 64;
export const LANE = 8 * CHUNK + 16;
const THREAD_STRIDE = 32768;

type Kernel = (...parameters: number[]) => void;
type Procedure =
  | 'addPatches'
  | 'addProduct'
  | 'averageCells'
  | 'computeRowDensity'
  | 'interleave'
  | 'invertDiagonal'
  | 'computeRowMoments'
  | 'prolong'
  | 'relax'
  | 'computeResidual'
  | 'restrict'
  | 'scale'
  | 'deinterleave';

/** The exports of kernels/multigrid, where their parameters are described. */
interface Kernels extends VectorKernels, SkylineKernels, Record<Procedure, Kernel> {
  countPositive(x: number, length: number): number;
}

export type GridHeap = Heap<Kernels>;

/** Sized for eight vectors, `coefficients` numbers per cell, dense patches on the surface, and coarse levels. */
export function createHeap(
  { cells, nodeCount, corners }: Grid,
  components: number,
  coefficients: number,
  threads = 1,
): GridHeap {
  const surface = cells.reduce((sum, count) => sum + (2 * nodeCount) / (count + 1), 0);
  return new Heap(
    threads > 1 ? sharedBinary : binary,
    8 * nodeCount * (10 * components + coefficients + 2) + 8 * surface * (corners.length * components) ** 2,
    threads,
  );
}

/** Allocates lanes for each thread, with the zeros that must precede the first. */
export function allocateLanes(heap: GridHeap, count: number): number {
  const bytes = 16 + count * LANE;
  if (heap.threads > 1 && bytes > THREAD_STRIDE)
    throw new RangeError(`${count} lanes need ${bytes} bytes per thread; the maximum is ${THREAD_STRIDE}.`);
  return heap.allocate(bytes + (heap.threads - 1) * THREAD_STRIDE) + 16;
}

/** Marks an address in a statement as that of an array over the grid, instead of a lane. */
export function tagGridAddress(address: number): number {
  return address + 1;
}

/** target = factor × Σ weights[i] × (lane i of `lanes`). Statements with the same target add up. */
export interface Statement {
  readonly target: number;
  readonly factor?: number;
  readonly lanes: number;
  readonly weights: ArrayLike<number>;
}

/** Encodes statements for kernels/multigrid/program.ts, without their zero weights. */
export function storeProgram(heap: GridHeap, statements: readonly Statement[]): number {
  const words: number[] = [];
  const written = new Set<number>();
  const weight = new Float64Array(1);
  const halves = new Int32Array(weight.buffer);
  for (const { target, factor = 0, lanes, weights } of statements) {
    const entries: number[] = [];
    for (let lane = 0; lane < weights.length; lane++) {
      weight[0] = weights[lane];
      if (weight[0] !== 0) entries.push(lanes + lane * LANE, 0, halves[0], halves[1]);
    }
    if (entries.length === 0) continue;
    words.push(entries.length / 4, target, factor, Number(written.has(target)), ...entries);
    written.add(target);
  }
  words.push(0);
  return heap.storeIntegers(words);
}

/** From kernels/multigrid/vectors.ts. */
export type VectorKernels = Record<'advance' | 'clear' | 'combine', Kernel> & {
  dot(x: number, y: number, length: number): number;
};

/** From kernels/multigrid/skyline.ts. */
export type SkylineKernels = Record<'factorSkyline' | 'solveSkyline', Kernel> & { PROBES: { value: number } };
