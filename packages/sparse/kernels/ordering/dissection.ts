import { Graph, Ints, releaseScratch, searchBreadthFirst, allocateScratch, meshGraph } from './graph';
import { orderByDegree } from './minimum-degree';
import { getCutCost, findLevelCut, refineCut, SIDES } from './separator';

/** Parts up to this size are not cut further. */
const LEAF_SIZE = 128;
/** Parts from this size on account for most of the flops, and use a wider search. */
const LARGE_SIZE = 1000;

/** The current subgraph, with its nodes numbered from 0. */
const part = changetype<Graph>(memory.data(16));
/** The stack of pending parts: each one's offset in the order, and its size. */
let pending = changetype<Ints>(0);
let pendingEnd = 0;
let dimension = 0;
let coordinates: usize = 0;

/** Writes the nodes in an order of elimination that causes little fill, by nested dissection. */
export function dissect(axes: i32, positions: usize, order: Ints): void {
  const size = meshGraph.size;
  dimension = axes;
  coordinates = positions;
  /** -1, except for the nodes of the current subgraph. */
  const local = allocateScratch(size).fill(-1, size);
  part.start = allocateScratch(size + 1);
  part.neighbours = allocateScratch(meshGraph.start[size]);
  pending = allocateScratch(size);
  for (let v = 0; v < size; v++) order[v] = v;
  pushPart(0, size);
  while (pendingEnd > 0) {
    pendingEnd -= 2;
    const first = pending[pendingEnd];
    const count = pending[pendingEnd + 1];
    if (count <= LEAF_SIZE) orderByDegree(order.from(first), count, local);
    else {
      extractSubgraph(order.from(first), count, local);
      splitPart(order.from(first), first);
    }
  }
  releaseScratch(local);
}

function pushPart(first: i32, size: i32): void {
  if (size < 2) return;
  pending[pendingEnd++] = first;
  pending[pendingEnd++] = size;
}

function extractSubgraph(nodes: Ints, size: i32, local: Ints): void {
  const neighbours = meshGraph.neighbours;
  const within = part.neighbours;
  part.size = size;
  part.start[0] = 0;
  for (let v = 0; v < size; v++) local[nodes[v]] = v;
  for (let v = 0, count = 0; v < size; v++) {
    for (let e = meshGraph.start[nodes[v]], last = meshGraph.start[nodes[v] + 1]; e < last; e++) {
      const w = local[neighbours[e]];
      if (w >= 0) within[count++] = w;
    }
    part.start[v + 1] = count;
  }
  for (let v = 0; v < size; v++) local[nodes[v]] = -1;
}

/** Rearranges the part's nodes, which begin at `first` in the order, into independent parts and their separator. */
function splitPart(nodes: Ints, first: i32): void {
  const size = part.size;
  const before = allocateScratch(size);
  const key = allocateScratch(size).fill(-1, size);
  const queue = allocateScratch(size);
  for (let v = 0; v < size; v++) before[v] = nodes[v];
  let end = searchBreadthFirst(part, 0, key, queue, 0);
  if (end < size) {
    pushPart(first, end);
    for (let v = 1; v < size; v++) {
      if (key[v] >= 0) continue;
      const begin = end;
      end = searchBreadthFirst(part, v, key, queue, begin);
      pushPart(first + begin, end - begin);
    }
    for (let i = 0; i < size; i++) nodes[i] = before[queue[i]];
  } else {
    const cut = findBestCut(nodes, key, queue);
    // A part with no cut is nearly a clique, so its order does not matter.
    if (getCutCost(cut) < Infinity) {
      pushPart(first, cut[0]);
      pushPart(first + cut[0], cut[1]);
      for (let side = 0, next = 0; side < SIDES; side++)
        for (let v = 0; v < size; v++) if (cut[SIDES + v] == side) nodes[next++] = before[v];
    }
  }
  releaseScratch(before);
}

/**
 * Tries planes across the axes and the diagonals of each coordinate plane, and spheres of graph distance, which
 * follow grading and slits. Then refines the best few. `queue` holds a search of the part.
 */
function findBestCut(nodes: Ints, key: Ints, queue: Ints): Ints {
  const size = part.size;
  const large = size >= LARGE_SIZE;
  const trials = dimension * dimension + (large ? 2 : 1);
  const stride = SIDES + size;
  const cuts = allocateScratch(trials * stride);
  let count = 0;
  for (let i = 0; i < dimension; i++)
    findLevelCut(part, project(nodes, i, i, 0, key), cuts.from(stride * count++));
  for (let i = 0; i < dimension; i++)
    for (let j = 0; j < i; j++)
      for (let sign = 1; sign >= -1; sign -= 2)
        findLevelCut(part, project(nodes, i, j, sign, key), cuts.from(stride * count++));
  while (count < trials) {
    searchBreadthFirst(part, queue[size - 1], key.fill(-1, size), queue, 0);
    findLevelCut(part, key, cuts.from(stride * count++));
  }

  const refined = allocateScratch(trials).fill(0, trials);
  let best = cuts;
  const candidateCount = large ? 4 : 1;
  for (let rank = 0; rank < candidateCount; rank++) {
    let next = -1;
    let minCost: f64 = Infinity;
    for (let k = 0; k < trials; k++) {
      if (refined[k] || getCutCost(cuts.from(stride * k)) >= minCost) continue;
      minCost = getCutCost(cuts.from(stride * k));
      next = k;
    }
    if (next < 0) break;
    const cut = cuts.from(stride * next);
    refined[next] = 1;
    refineCut(part, cut);
    if (rank == 0 || getCutCost(cut) < getCutCost(best)) best = cut;
  }
  return best;
}

function getProjection(node: i32, i: i32, j: i32, sign: i32): f64 {
  const position = coordinates + 8 * <usize>(dimension * node);
  return load<f64>(position + 8 * i) + sign * load<f64>(position + 8 * j);
}

/** Sets `key` to the nodes' projections xᵢ + sign xⱼ, quantised to as many levels as there are nodes. */
function project(nodes: Ints, i: i32, j: i32, sign: i32, key: Ints): Ints {
  const size = part.size;
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let v = 0; v < size; v++) {
    const height = inline.always(getProjection(nodes[v], i, j, sign));
    if (height < low) low = height;
    if (height > high) high = height;
  }
  const scale = <f64>(size - 1) / (high - low);
  for (let v = 0; v < size; v++) {
    const step = (inline.always(getProjection(nodes[v], i, j, sign)) - low) * scale + 0.5;
    // A flat part gives NaN.
    key[v] = step < size ? <i32>step : 0;
  }
  return key;
}
