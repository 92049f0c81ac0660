/** An i32 array at an address, with no length and no bounds checks. */
@unmanaged
export class Ints {
  @inline
  @operator('[]')
  get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>i) << 2));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>i) << 2), value);
  }

  @inline
  from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>i) << 2));
  }

  /** @param value 0 or -1. */
  fill(value: i32, length: i32): Ints {
    memory.fill(changetype<usize>(this), <u8>value, (<usize>length) << 2);
    return this;
  }
}

/** Node v has the neighbours from `start[v]` up to `start[v + 1]`. */
@unmanaged
export class Graph {
  size: i32;
  start: Ints;
  neighbours: Ints;
}

/** The mesh's graph. */
export const meshGraph = changetype<Graph>(memory.data(16));
/** The top of the scratch stack. */
let top: usize = 0;

export function setScratch(address: usize): void {
  top = address;
}

/** Makes `meshGraph` the graph that joins the nodes which share a cell. It is written to `start` and `neighbours`. */
export function buildNodeGraph(
  size: i32,
  cellCount: i32,
  cellStart: Ints,
  cellNodes: Ints,
  start: Ints,
  neighbours: Ints,
): void {
  meshGraph.size = size;
  meshGraph.start = start;
  meshGraph.neighbours = neighbours;
  /** The cells at node v, ascending, are those of `cells` from `first[v]` up to `first[v + 1]`. */
  const first = allocateScratch(size + 1).fill(0, size + 1);
  const cells = allocateScratch(cellStart[cellCount]);
  for (let i = cellStart[0]; i < cellStart[cellCount]; i++) first[cellNodes[i]] += 1;
  for (let v = 0; v < size; v++) first[v + 1] += first[v];
  for (let cell = cellCount - 1; cell >= 0; cell--) {
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) {
      first[cellNodes[i]] -= 1;
      cells[first[cellNodes[i]]] = cell;
    }
  }
  const seenFrom = allocateScratch(size).fill(-1, size);
  for (let v = 0, count = 0; v < size; v++) {
    seenFrom[v] = v;
    for (let k = first[v]; k < first[v + 1]; k++) {
      for (let i = cellStart[cells[k]], last = cellStart[cells[k] + 1]; i < last; i++) {
        const w = cellNodes[i];
        if (seenFrom[w] == v) continue;
        seenFrom[w] = v;
        neighbours[count++] = w;
      }
    }
    start[v + 1] = count;
  }
  releaseScratch(first);
}

/** Allocates uninitialised scratch. */
export function allocateScratch(length: i32): Ints {
  const taken = changetype<Ints>(top);
  top += (<usize>length) << 2;
  return taken;
}

/** Frees `first` and all later scratch allocations. */
export function releaseScratch(first: Ints): void {
  top = changetype<usize>(first);
}

/**
 * Breadth-first search from `root` through the nodes whose `level` is -1. Sets their levels,
 * appends them to `queue` from `end` on, and returns the new end.
 */
export function searchBreadthFirst(graph: Graph, root: i32, level: Ints, queue: Ints, end: i32): i32 {
  const start = graph.start;
  const neighbours = graph.neighbours;
  level[root] = 0;
  queue[end] = root;
  for (let head = end++; head < end; head++) {
    const v = queue[head];
    const next = level[v] + 1;
    for (let e = start[v], last = start[v + 1]; e < last; e++) {
      const w = neighbours[e];
      if (level[w] >= 0) continue;
      level[w] = next;
      queue[end++] = w;
    }
  }
  return end;
}
