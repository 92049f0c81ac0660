import { Front, multiplySubtract, getPanelRow, TILE_BYTES, getTriangleBytes } from './front';
import { getWorkspace } from './workspace';

/** Tile rows that share one pass over the panel, so that they stay in the cache. */
const ROWS_PER_BLOCK: usize = 12;

/** C −= A Bᵀ, for a tile C and `bytes` of the tile rows A and B. */
function subtractProduct(c: usize, a: usize, b: usize, bytes: usize): void {
  let c0 = v128.load(c);
  let c1 = v128.load(c, 16);
  let c2 = v128.load(c, 32);
  let c3 = v128.load(c, 48);
  let c4 = v128.load(c, 64);
  let c5 = v128.load(c, 80);
  let c6 = v128.load(c, 96);
  let c7 = v128.load(c, 112);
  const end = a + bytes;
  do {
    const low = v128.load(a);
    const high = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    c0 = multiplySubtract(c0, low, factor);
    c1 = multiplySubtract(c1, high, factor);
    factor = v128.load64_splat(b, 8);
    c2 = multiplySubtract(c2, low, factor);
    c3 = multiplySubtract(c3, high, factor);
    factor = v128.load64_splat(b, 16);
    c4 = multiplySubtract(c4, low, factor);
    c5 = multiplySubtract(c5, high, factor);
    factor = v128.load64_splat(b, 24);
    c6 = multiplySubtract(c6, low, factor);
    c7 = multiplySubtract(c7, high, factor);
    a += 32;
    b += 32;
  } while (a < end);
  v128.store(c, c0);
  v128.store(c, c1, 16);
  v128.store(c, c2, 32);
  v128.store(c, c3, 48);
  v128.store(c, c4, 64);
  v128.store(c, c5, 80);
  v128.store(c, c6, 96);
  v128.store(c, c7, 112);
}

/** C ← C D⁻ᵀ, for a tile C and a diagonal tile D of L. */
function solveTile(c: usize, d: usize): void {
  for (const end = c + 32; c < end; c += 16) {
    const x0 = f64x2.mul(v128.load(c), v128.load64_splat(d));
    let x1 = multiplySubtract(v128.load(c, 32), x0, v128.load64_splat(d, 8));
    let x2 = multiplySubtract(v128.load(c, 64), x0, v128.load64_splat(d, 16));
    let x3 = multiplySubtract(v128.load(c, 96), x0, v128.load64_splat(d, 24));
    x1 = f64x2.mul(x1, v128.load64_splat(d, 40));
    x2 = f64x2.mul(multiplySubtract(x2, x1, v128.load64_splat(d, 48)), v128.load64_splat(d, 80));
    x3 = multiplySubtract(multiplySubtract(x3, x1, v128.load64_splat(d, 56)), x2, v128.load64_splat(d, 88));
    v128.store(c, x0);
    v128.store(c, x1, 32);
    v128.store(c, x2, 64);
    v128.store(c, f64x2.mul(x3, v128.load64_splat(d, 120)), 96);
  }
}

/** 1 / √pivot, or 0 if the pivot does not exceed its threshold, which is then set to infinity. */
function invertPivotRoot(pivot: f64, threshold: usize): f64 {
  if (pivot > load<f64>(threshold)) return 1 / Math.sqrt(pivot);
  store<f64>(threshold, Infinity);
  return 0;
}

function factorTile(d: usize, thresholds: usize): void {
  const r0 = invertPivotRoot(load<f64>(d), thresholds);
  const l10 = load<f64>(d, 8) * r0;
  const l20 = load<f64>(d, 16) * r0;
  const l30 = load<f64>(d, 24) * r0;
  const r1 = invertPivotRoot(load<f64>(d, 40) - l10 * l10, thresholds + 8);
  const l21 = (load<f64>(d, 48) - l20 * l10) * r1;
  const l31 = (load<f64>(d, 56) - l30 * l10) * r1;
  const r2 = invertPivotRoot(load<f64>(d, 80) - l20 * l20 - l21 * l21, thresholds + 16);
  const l32 = (load<f64>(d, 88) - l30 * l20 - l31 * l21) * r2;
  const r3 = invertPivotRoot(load<f64>(d, 120) - l30 * l30 - l31 * l31 - l32 * l32, thresholds + 24);
  v128.store(d, f64x2(r0, l10));
  v128.store(d, f64x2(l20, l30), 16);
  store<f64>(d, r1, 40);
  v128.store(d, f64x2(l21, l31), 48);
  v128.store(d, f64x2(r2, l32), 80);
  store<f64>(d, r3, 120);
}

/** Overwrites a block of the panel's tiles with L. The tiles to its left and the pivot rows above must be factored. */
export function eliminateBlock(front: Front, fromRow: usize, toRow: usize, from: usize, to: usize): void {
  const k = front.k;
  const thresholds = getWorkspace().thresholds + front.firstSlot;
  for (let first = fromRow; first < toRow; first += ROWS_PER_BLOCK) {
    const end = min(first + ROWS_PER_BLOCK, toRow);
    for (let j = from; j < min(end, to); j++) {
      const rowJ = front.panel + getTriangleBytes(j);
      const columnOffset = j * TILE_BYTES;
      for (
        let i = max(first, j), rowI = getPanelRow(front, i);
        i < end;
        i++, rowI += min(i, k) * TILE_BYTES
      ) {
        if (j > 0) subtractProduct(rowI + columnOffset, rowI, rowJ, columnOffset);
        if (i == j) factorTile(rowJ + columnOffset, thresholds + 32 * j);
        else solveTile(rowI + columnOffset, rowJ + columnOffset);
      }
    }
  }
}

/** Subtracts the product of L's columns from some tile rows of the update. */
export function updateRows(front: Front, fromRow: usize, toRow: usize): void {
  const width = front.k * TILE_BYTES;
  for (let first = fromRow; first < toRow; first += ROWS_PER_BLOCK) {
    const end = min(first + ROWS_PER_BLOCK, toRow);
    for (let j: usize = 0, rowJ = getPanelRow(front, front.k); j < end; j++, rowJ += width) {
      let i = max(first, j);
      let tile = front.update + getTriangleBytes(i) + j * TILE_BYTES;
      for (let rowI = rowJ + (i - j) * width; i < end; i++, rowI += width, tile += i * TILE_BYTES)
        subtractProduct(tile, rowI, rowJ, width);
    }
  }
}
