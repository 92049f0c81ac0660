// The elimination tree. `order` is the node eliminated at each step, and all else is indexed by step.
import { Ints, releaseScratch, allocateScratch, meshGraph } from './graph';

function invertOrder(order: Ints): Ints {
  const step = allocateScratch(meshGraph.size);
  for (let j = 0; j < meshGraph.size; j++) step[order[j]] = j;
  return step;
}

/** Liu's algorithm, with path compression. */
export function computeParents(order: Ints, parent: Ints): void {
  const size = meshGraph.size;
  const step = invertOrder(order);
  const ancestor = allocateScratch(size).fill(-1, size);
  parent.fill(-1, size);
  for (let i = 0; i < size; i++) {
    for (let e = meshGraph.start[order[i]], last = meshGraph.start[order[i] + 1]; e < last; e++) {
      for (let j = step[meshGraph.neighbours[e]]; j >= 0 && j < i;) {
        const next = ancestor[j];
        ancestor[j] = i;
        if (next < 0) parent[j] = i;
        j = next;
      }
    }
  }
  releaseScratch(step);
}

/** Writes the same order up to fill, with every subtree contiguous. */
export function computePostorder(order: Ints, parent: Ints, result: Ints): void {
  const count = meshGraph.size;
  const descendants = allocateScratch(count).fill(0, count);
  for (let j = 0; j < count; j++) if (parent[j] >= 0) descendants[parent[j]] += descendants[j] + 1;
  /** At j + 1, the end of the unassigned range for the children of j. */
  const end = allocateScratch(count + 1);
  end[0] = count;
  for (let j = count - 1; j >= 0; j--) {
    end[j + 1] = end[parent[j] + 1] - 1;
    result[end[j + 1]] = order[j];
    end[parent[j] + 1] -= descendants[j] + 1;
  }
  releaseScratch(descendants);
}

/**
 * Row i of L is the union of the tree's paths from the entries of row i of A up to i. With +1 at each entry, -1 where
 * successive paths meet and -1 at i, the sum over a subtree counts its root's column (Gilbert, Ng and Peyton).
 */
export function computeColumnCounts(order: Ints, parent: Ints, count: Ints): void {
  const size = meshGraph.size;
  const step = invertOrder(order);
  const previous = allocateScratch(size).fill(-1, size);
  const ancestor = allocateScratch(size);
  count.fill(0, size);
  for (let j = 0; j < size; j++) ancestor[j] = j;
  for (let j = 0; j < size; j++) {
    for (let e = meshGraph.start[order[j]], last = meshGraph.start[order[j] + 1]; e < last; e++) {
      const i = step[meshGraph.neighbours[e]];
      if (i < j) continue;
      let commonAncestor = previous[i] < 0 ? i : previous[i];
      while (ancestor[commonAncestor] != commonAncestor) {
        ancestor[commonAncestor] = ancestor[ancestor[commonAncestor]];
        commonAncestor = ancestor[commonAncestor];
      }
      count[j] += 1;
      count[commonAncestor] -= 1;
      previous[i] = j;
    }
    if (parent[j] < 0) continue;
    ancestor[j] = parent[j];
    count[parent[j]] += count[j];
  }
  releaseScratch(step);
}
