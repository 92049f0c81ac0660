/** Node v has the neighbours from `start[v]` up to `start[v + 1]`, and is not among them. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** Indices sorted by key, ties in ascending order. Those with key k lie from `start[k]` up to `start[k + 1]`. */
export interface Groups {
  readonly start: Int32Array;
  readonly members: Int32Array;
}

export function groupBy(keys: Int32Array, keyCount: number): Groups {
  const start = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice();
  const members = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) members[next[keys[i]]++] = i;
  return { start, members };
}

export function invertPermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** The nodes in breadth-first order, one connected component after another. */
export function orderBreadthFirst({ size, start, neighbours }: Graph): Int32Array {
  const isVisited = new Uint8Array(size);
  const queue = new Int32Array(size);
  for (let head = 0, end = 0, root = 0; head < size; head++) {
    if (head === end) {
      root = isVisited.indexOf(0, root);
      isVisited[(queue[end++] = root)] = 1;
    }
    for (let e = start[queue[head]], last = start[queue[head] + 1]; e < last; e++)
      if (!isVisited[neighbours[e]]) isVisited[(queue[end++] = neighbours[e])] = 1;
  }
  return queue;
}
