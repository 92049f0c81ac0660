import { MAX_TASKS } from '../worker-pool.js';
import type { Grid } from './grid.js';
import { CHUNK, type GridHeap, type VectorKernels } from './kernels.js';

/** For a block with fewer nodes, dispatching it to a thread costs more than it saves. */
const MIN_BLOCK_NODES = 8192;

/** The index distance from a cell to its last node, rounded up to whole chunks. */
const getHaloWidth = ({ corners }: Grid): number =>
  CHUNK * Math.ceil((corners[corners.length - 1] + 2) / CHUNK);

export function countBlocks(grid: Grid): number {
  const count = Math.min(grid.nodeCount / Math.max(4 * getHaloWidth(grid), MIN_BLOCK_NODES), MAX_TASKS);
  return 2 ** Math.floor(Math.log2(Math.max(count, 1)));
}

/**
 * A level's nodes in consecutive blocks, which threads can process in any order. The cells that join two blocks, their
 * halo, are swept first. The blocks depend only on the grid, so results do not depend on the thread count.
 */
export class Partition {
  /** The same kernels as the heap's, for whole vectors of the level. */
  readonly vectors: VectorKernels;
  /** The byte offsets of each block's start, halo and end. */
  private readonly bounds: [from: number, halo: number, to: number][];

  constructor(
    private readonly heap: GridHeap,
    grid: Grid,
    stride: number,
    private readonly components: number,
  ) {
    const count = countBlocks(grid);
    const getBlockStart = (block: number): number => 8 * CHUNK * Math.floor((block * stride) / CHUNK / count);
    this.bounds = Array.from({ length: count }, (_, block) => {
      const to = getBlockStart(block + 1);
      return [getBlockStart(block), block + 1 < count ? to - 8 * getHaloWidth(grid) : to, to];
    });
    this.vectors = {
      advance: (x, r, p, q, alpha) =>
        this.runOverBlocks('advance', (offset, n) => [...[x, r, p, q].map((v) => v + offset), alpha, n]),
      clear: (x) => this.runOverBlocks('clear', (offset, n) => [x + offset, n]),
      combine: (out, x, a, y) =>
        this.runOverBlocks('combine', (offset, n) => [out + offset, x + offset, a, y + offset, n]),
      dot: (x, y) => this.runOverBlocks('dot', (offset, n) => [x + offset, y + offset, n]),
    };
  }

  /** Runs a kernel of kernels/multigrid/sweep.ts, whose first parameters are a layout, a program and x. */
  runSweep(kernel: 'addProduct' | 'relax' | 'computeResidual', ...parameters: number[]): void {
    const { heap, bounds } = this;
    const [layout, program, x] = parameters;
    heap.runParallel(
      'addProduct',
      bounds.slice(0, -1).map(([, halo, to]) => [halo, to, layout, program, x]),
    );
    heap.runParallel(
      kernel,
      bounds.map(([from, halo, to]) => [from, halo, ...parameters, ...(kernel === 'addProduct' ? [] : [to])]),
    );
  }

  /** Runs a kernel on parts of whole vectors. `parameters` is given a part's offset in bytes and its length. */
  runOverBlocks(
    kernel: keyof VectorKernels | 'scale',
    parameters: (offset: number, length: number) => number[],
  ): number {
    const { components } = this;
    return this.heap.runParallel(
      kernel,
      this.bounds.map(([from, , to]) => parameters(components * from, (components * (to - from)) / 8)),
    );
  }
}
