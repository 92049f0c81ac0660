// Dense blocks are rows of 4 × 4 tiles, each tile column by column: entry (i, j) lies at
// start of tile row i / 4, + 32 j + 8 (i % 4). Diagonal tiles of L hold 1 / Lᵢᵢ, or 0 for a skipped pivot.

export const TILE_BYTES: usize = 128;
export const FRONT_BYTES: usize = 104;

/** Written by src/cholesky/front-table.ts in this order, and by link.ts. Slots are given as byte offsets into a vector. */
@unmanaged
export class Front {
  /** The maximum drift that refactoring would remove, or infinity if refactoring is required; and its work. */
  drift: f64;
  work: f64;
  /** Tile rows of the pivots and of the boundary. */
  k: usize;
  b: usize;
  /** Boundary rows without their padding. */
  boundarySize: usize;
  firstSlot: usize;
  /** The columns of L: a triangle of k tile rows, then b rows of k tiles. */
  panel: usize;
  /** The Schur complement: a triangle of b tile rows. */
  update: usize;
  /** For each boundary row: its slot, its row in the parent, and what the subtree adds to the probe. */
  slots: usize;
  parentRows: usize;
  probe: usize;
  /** As `slots`, but with this subtree's private copies of its ancestors' slots. */
  localSlots: usize;
  /** The front's cells: the index of the first, their count, and the address of their drifts. */
  firstCell: usize;
  cellCount: usize;
  drifts: usize;
  /** Their packed entries, and the address that each is added to. */
  entries: usize;
  targets: usize;
  entryCount: usize;
  parent: usize;
  firstDescendant: usize;
  /** 1 if its update persists between factorisations, and 1 if it must be refactored. */
  isCached: u32;
  isDirty: u32;
  /** The number of solves since it was factored. */
  age: u32;
  /** False if every pivot is skipped. The panel is then not in use. */
  hasPivots: bool;
}

export function getTriangleBytes(rows: usize): usize {
  return rows * (rows + 1) * (TILE_BYTES / 2);
}

export function getPanelRow(front: Front, row: usize): usize {
  const k = front.k;
  return front.panel + (row < k ? getTriangleBytes(row) : getTriangleBytes(k) + (row - k) * k * TILE_BYTES);
}

export function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function addPair(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** c + a b. */
export function multiplyAdd(c: v128, a: v128, b: v128): v128 {
  return f64x2.add(c, f64x2.mul(a, b));
}

/** c − a b. */
export function multiplySubtract(c: v128, a: v128, b: v128): v128 {
  return f64x2.sub(c, f64x2.mul(a, b));
}

/** (a₀ + a₁, b₀ + b₁). */
export function sumLanePairs(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** For short runs of whole tile columns, where a call to memory.fill costs more than the stores. */
export function clear(address: usize, bytes: usize): void {
  const zero = f64x2.splat(0);
  for (const end = address + bytes; address < end; address += 32) {
    v128.store(address, zero);
    v128.store(address, zero, 16);
  }
}
