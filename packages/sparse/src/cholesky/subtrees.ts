import { MAX_TASKS } from '../worker-pool.js';
import { countPanelTiles } from './tiles.js';

/** The fronts from `first` to `last`, inclusive. */
export interface FrontRange {
  readonly first: number;
  readonly last: number;
}

/** With fewer tiles, a substitution takes less time than waking a thread. */
const MIN_PARALLEL_TILES = 10_000;
/** A subtree is split further while it exceeds this fraction of the factor. */
const MAX_SUBTREE_FRACTION = 1 / 5;

/** Each front's first descendant, in a tree that is numbered in postorder. */
export function findFirstDescendants(parent: Int32Array): Int32Array {
  const first = parent.map((_, f) => f);
  for (let f = 0; f < parent.length; f++)
    if (parent[f] >= 0 && first[f] < first[parent[f]]) first[parent[f]] = first[f];
  return first;
}

/**
 * Independent subtrees for the threads, in ascending size. They depend only on the mesh, so results do not depend on
 * the thread count.
 */
export function chooseSubtrees(
  parent: Int32Array,
  pivotRows: Int32Array,
  boundaryRows: Int32Array,
): FrontRange[] {
  const tiles = new Float64Array(parent.length);
  let total = 0;
  for (let f = 0; f < parent.length; f++) {
    tiles[f] += countPanelTiles(pivotRows[f], boundaryRows[f]);
    if (parent[f] >= 0) tiles[parent[f]] += tiles[f];
    else total += tiles[f];
  }
  if (total < MIN_PARALLEL_TILES) return [];
  const isSplit = (f: number): boolean => f < 0 || tiles[f] > MAX_SUBTREE_FRACTION * total;
  const first = findFirstDescendants(parent);
  const roots: number[] = [];
  for (let f = 0; f < parent.length; f++) if (isSplit(parent[f]) && !isSplit(f)) roots.push(f);
  return roots
    .sort((f, g) => tiles[f] - tiles[g])
    .slice(-MAX_TASKS)
    .map((root) => ({ first: first[root], last: root }));
}

/** The fronts outside the subtrees, as ascending ranges. */
export function getComplementRanges(subtrees: readonly FrontRange[], count: number): FrontRange[] {
  const sorted = [...subtrees].sort((a, b) => a.last - b.last);
  return [...sorted.map(({ first }) => first), count]
    .map((end, k) => ({ first: k > 0 ? sorted[k - 1].last + 1 : 0, last: end - 1 }))
    .filter(({ first, last }) => first <= last);
}
