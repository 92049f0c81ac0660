import { add, addPair } from '../cholesky/front';
import { BlockMatrix, getColumn, findBlock, getRowStart, getBlockAddress, sumWeightedRows } from './blocks';

const BLOCK = memory.data(288, 16);

/** C += A B for A of `height` × `depth`, whose entries lie `rowStride` and `columnStride` bytes apart. */
function multiply(
  c: usize,
  a: usize,
  rowStride: usize,
  columnStride: usize,
  b: usize,
  height: usize,
  depth: usize,
  width: usize,
): void {
  const line: usize = 8 * width;
  const end = c + line * height;
  if (width == 6) {
    for (; depth > 0; depth -= 3, a += 3 * columnStride, b += 144) {
      for (let to = c, from = a; to < end; to += 48, from += rowStride) {
        const u = v128.load64_splat(from);
        const v = v128.load64_splat(from + columnStride);
        const w = v128.load64_splat(from + 2 * columnStride);
        addPair(to, inline.always(sumWeightedRows(b, 48, u, v, w)));
        addPair(to + 16, inline.always(sumWeightedRows(b + 16, 48, u, v, w)));
        addPair(to + 32, inline.always(sumWeightedRows(b + 32, 48, u, v, w)));
      }
    }
    return;
  }
  for (; c < end; c += line, a += rowStride) {
    for (let k: usize = 0; k < depth; k++) {
      const factor = load<f64>(a + k * columnStride);
      for (let j: usize = 0; j < line; j += 8) add(c + j, factor * load<f64>(b + k * line + j));
    }
  }
}

/** y = D⁻¹ x */
export function applyInverse(s: BlockMatrix, inverse: usize, x: usize, y: usize): void {
  const n = s.height;
  memory.fill(y, 0, 8 * n * s.rows);
  for (let i: usize = 0; i < s.rows; i++)
    multiply(y + 8 * n * i, inverse + 8 * n * n * i, 8 * n, 8, x + 8 * n * i, n, n, 1);
}

/** P = (I − ω D⁻¹A) T, from P = 0. T has one block in each row, in the column of its aggregate, or none for −1. */
export function smooth(
  s: BlockMatrix,
  inverse: usize,
  omega: f64,
  t: usize,
  aggregates: usize,
  p: BlockMatrix,
): void {
  const n = p.height;
  const m = p.width;
  const bytes: usize = 8 * n * m;
  for (let i: usize = 0; i < s.rows; i++) {
    const own = load<i32>(aggregates + 4 * i);
    for (let k = getRowStart(s, i); own >= 0 && k < getRowStart(s, i + 1); k++) {
      const j = getColumn(s, k);
      const other = load<i32>(aggregates + 4 * j);
      if (other < 0) continue;
      multiply(findBlock(p, i, other), getBlockAddress(s, k), 8 * n, 8, t + bytes * j, n, n, m);
      multiply(findBlock(p, j, own), getBlockAddress(s, k), 8, 8 * n, t + bytes * i, n, n, m);
    }
  }
  for (let i: usize = 0; i < s.rows; i++) {
    for (let k = getRowStart(p, i); k < getRowStart(p, i + 1); k++) {
      const block = getBlockAddress(p, k);
      const own = getColumn(p, k) == load<usize>(aggregates + 4 * i);
      for (let e: usize = 0; e < bytes; e += 8) {
        store<f64>(BLOCK + e, -omega * load<f64>(block + e));
        store<f64>(block + e, own ? load<f64>(t + bytes * i + e) : 0);
      }
      multiply(block, inverse + 8 * n * n * i, 8 * n, 8, BLOCK, n, n, m);
    }
  }
}

/**
 * Adds Pᵀ S P to `coarse`, each block above the diagonal transposed to below it, which gives the S of Pᵀ A P.
 * One row of S P at a time is held in `row`, with its columns in `rowColumns`. `rowIndices` is zero for each coarse node.
 */
export function project(
  s: BlockMatrix,
  p: BlockMatrix,
  coarse: BlockMatrix,
  row: usize,
  rowColumns: usize,
  rowIndices: usize,
): void {
  const n = p.height;
  const m = p.width;
  const bytes: usize = 8 * n * m;
  for (let i: usize = 0; i < s.rows; i++) {
    if (getRowStart(p, i) == getRowStart(p, i + 1)) continue;
    let count: usize = 0;
    for (let k = getRowStart(s, i); k < getRowStart(s, i + 1); k++) {
      const j = getColumn(s, k);
      for (let l = getRowStart(p, j); l < getRowStart(p, j + 1); l++) {
        const rowIndex = rowIndices + 4 * getColumn(p, l);
        if (!load<usize>(rowIndex)) {
          store<usize>(rowColumns + 4 * count, getColumn(p, l));
          store<usize>(rowIndex, row + bytes * count++);
        }
        multiply(load<usize>(rowIndex), getBlockAddress(s, k), 8 * n, 8, getBlockAddress(p, l), n, n, m);
      }
    }
    for (let k: usize = 0; k < count; k++) {
      const right = load<usize>(rowColumns + 4 * k);
      const product = row + bytes * k;
      for (let l = getRowStart(p, i); l < getRowStart(p, i + 1); l++) {
        const left = getColumn(p, l);
        if (left >= right)
          multiply(findBlock(coarse, left, right), getBlockAddress(p, l), 8, 8 * m, product, m, n, m);
        else multiply(findBlock(coarse, right, left), product, 8, 8 * m, getBlockAddress(p, l), m, n, m);
      }
      store<usize>(rowIndices + 4 * right, 0);
    }
    memory.fill(row, 0, bytes * count);
  }
}
