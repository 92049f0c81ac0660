import type { Fronts } from './fronts.js';
import { estimateFactorWork, countPanelTiles, TILE_BYTES, countLowerEntries } from './tiles.js';

/** A subtree with less work than this is refactored as a whole, which keeps its updates in the CPU cache. */
const MIN_CACHED_SUBTREE_WORK = 2e5;
const MAX_CACHED_BYTES = 2 ** 29;

/** The byte offsets of each front's dense blocks from a common base. */
export interface Storage {
  readonly bytes: number;
  readonly panel: Float64Array;
  readonly update: Float64Array;
  /** 1 if a front's update persists between factorisations. Otherwise it is refactored whenever its parent is. */
  readonly isCached: Uint8Array;
}

/** Caches the updates that save at least `minWorkPerByte`. */
function computeLayout(
  { count, parent, pivotRows, boundaryRows, subtrees }: Fronts,
  minWorkPerByte: number,
): Storage & { cachedBytes: number } {
  const panel = new Float64Array(count);
  const update = new Float64Array(count);
  const isCached = new Uint8Array(count);
  // Other updates alternate by depth between two stacks, so that a front never overwrites its children's.
  // Each subtree that a thread may take has a pair of its own, and its root's update a third.
  const stack = new Uint8Array(count);
  subtrees.forEach(({ first, last }, k) => stack.fill(4 * (k + 1), first, last + 1));
  for (let f = count - 1; f >= 0; f--)
    if (parent[f] >= 0) stack[f] += stack[f] >> 2 === stack[parent[f]] >> 2 ? 1 - (stack[parent[f]] & 1) : 2;
  const height = new Float64Array(4 * (subtrees.length + 1));
  const peak = height.slice();
  const stackedChildren = new Float64Array(count);
  const subtreeWork = new Float64Array(count);
  const savedWork = new Float64Array(count);
  let panelBytes = 0;
  let cachedBytes = 0;
  for (let f = 0; f < count; f++) {
    panel[f] = panelBytes;
    panelBytes += TILE_BYTES * countPanelTiles(pivotRows[f], boundaryRows[f]);
    height[(stack[f] & ~2) ^ 1] -= stackedChildren[f];
    if (parent[f] < 0) continue;
    const bytes = TILE_BYTES * countLowerEntries(boundaryRows[f]);
    const work = estimateFactorWork(pivotRows[f], boundaryRows[f]);
    subtreeWork[parent[f]] += subtreeWork[f] += work;
    savedWork[f] += work;
    if (subtreeWork[f] > MIN_CACHED_SUBTREE_WORK && savedWork[f] > minWorkPerByte * bytes) {
      isCached[f] = 1;
      update[f] = cachedBytes;
      cachedBytes += bytes;
    } else {
      update[f] = height[stack[f]];
      peak[stack[f]] = Math.max(peak[stack[f]], (height[stack[f]] += bytes));
      if (!(stack[f] & 2)) stackedChildren[parent[f]] += bytes;
      savedWork[parent[f]] += savedWork[f];
    }
  }
  let end = panelBytes;
  const base = peak.map((bytes) => (end += bytes) - bytes);
  for (let f = 0; f < count; f++) update[f] += isCached[f] ? end : base[stack[f]];
  return { bytes: end + cachedBytes, cachedBytes, panel, update, isCached };
}

/** Caches fewer updates until the total is at most `maxBytes`, or none is cached. */
export function planStorage(fronts: Fronts, maxBytes: number): Storage {
  for (let minWorkPerByte = 24; ; minWorkPerByte *= 2) {
    const storage = computeLayout(fronts, minWorkPerByte);
    if (storage.cachedBytes === 0 || (storage.cachedBytes <= MAX_CACHED_BYTES && storage.bytes <= maxBytes))
      return storage;
  }
}
