import type { Connectivity } from '../linear-solver.js';
import type { Graph } from './graph.js';
import { loadGraph, estimateOrderingScratchBytes } from './node-graph.js';

/** The structure of the factor, node by node. Its arrays are indexed by step of elimination, in postorder. */
export interface EliminationTree {
  readonly graph: Graph;
  /** The node eliminated at each step. */
  readonly order: Int32Array;
  /** -1 at a root. */
  readonly parent: Int32Array;
  /** The number of nodes below the diagonal in each column. */
  readonly columnCounts: Int32Array;
}

const treeCache = new WeakMap<Connectivity, EliminationTree>();

export function getEliminationTree(mesh: Connectivity): EliminationTree {
  return treeCache.getOrInsertComputed(mesh, computeEliminationTree);
}

function computeEliminationTree(mesh: Connectivity): EliminationTree {
  const { dimension, coordinates } = mesh;
  const { heap, graph } = loadGraph(mesh);
  const { size } = graph;
  const { kernels } = heap;
  const [dissected, order, parent, columnCounts] = Array.from({ length: 4 }, () => heap.allocate(4 * size));
  kernels.setScratch(heap.allocate(estimateOrderingScratchBytes(mesh, graph.neighbours.length)));
  kernels.dissect(dimension, heap.storeFloats(coordinates), dissected);
  kernels.computeParents(dissected, parent);
  kernels.computePostorder(dissected, parent, order);
  kernels.computeParents(order, parent);
  kernels.computeColumnCounts(order, parent, columnCounts);
  const copyArray = (address: number): Int32Array => heap.viewIntegers(address, size).slice();
  return { graph, order: copyArray(order), parent: copyArray(parent), columnCounts: copyArray(columnCounts) };
}
