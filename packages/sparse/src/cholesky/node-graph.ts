import { binary } from '../generated/ordering.js';
import { Heap } from '../heap.js';
import type { Connectivity } from '../linear-solver.js';
import type { Graph } from './graph.js';

/** The exports of kernels/ordering. Arrays are passed by address. */
interface Kernels {
  setScratch(address: number): void;
  buildNodeGraph(size: number, cellCount: number, ...addresses: number[]): void;
  dissect(dimension: number, coordinates: number, order: number): void;
  computeParents(order: number, parent: number): void;
  computePostorder(order: number, parent: number, result: number): void;
  computeColumnCounts(order: number, parent: number, count: number): void;
}

/** Builds the graph of the nodes that share a cell, in a heap with the ordering kernels. */
export function loadGraph(mesh: Connectivity): { graph: Graph; heap: Heap<Kernels> } {
  const { dimension, nodeCount: size, cellStart, cellNodes } = mesh;
  const pairs = validateAndCountPairs(mesh);
  const scratch = 4 * (cellNodes.length + 2 * size + 1);
  const arrays = 4 * (pairs + cellStart.length + cellNodes.length + (2 * dimension + 5) * size);
  const heap = new Heap<Kernels>(binary, arrays + scratch + estimateOrderingScratchBytes(mesh, pairs));
  const [start, neighbours] = [heap.allocate(4 * (size + 1)), heap.allocate(4 * pairs)];
  const cells = [heap.storeIntegers(cellStart), heap.storeIntegers(cellNodes)];
  heap.kernels.setScratch(heap.allocate(scratch));
  heap.kernels.buildNodeGraph(size, Math.max(cellStart.length - 1, 0), ...cells, start, neighbours);
  const starts = heap.viewIntegers(start, size + 1).slice();
  return {
    graph: { size, start: starts, neighbours: heap.viewIntegers(neighbours, starts[size]).slice() },
    heap,
  };
}

/** A copy of the edges, one word per node for each trial cut, and 43 more words per node. Most is never touched. */
export function estimateOrderingScratchBytes({ dimension, nodeCount }: Connectivity, edges: number): number {
  return 4 * (edges + (dimension ** 2 + 43) * nodeCount + 1024);
}

/** Returns the number of ordered node pairs within cells. */
function validateAndCountPairs({ nodeCount, cellStart, cellNodes }: Connectivity): number {
  let pairs = 0;
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    const count = cellStart[cell + 1] - cellStart[cell];
    pairs += count * (count - 1);
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
      if (!(cellNodes[i] >= 0 && cellNodes[i] < nodeCount))
        throw new RangeError(`Cell ${cell} has node ${cellNodes[i]}; expected 0 to ${nodeCount - 1}.`);
    }
  }
  return pairs;
}
