import { add, addPair, sumLanePairs, multiplyAdd } from '../cholesky/front';

/** A block CSR matrix with row-major blocks. Written by src/aggregation/block-matrix.ts, in this order. */
@unmanaged
export class BlockMatrix {
  rows: usize;
  height: usize;
  width: usize;
  starts: usize;
  /** Ascending in each row. */
  columns: usize;
  values: usize;
}

export function getRowStart(a: BlockMatrix, row: usize): usize {
  return load<usize>(a.starts + 4 * row);
}

export function getColumn(a: BlockMatrix, block: usize): usize {
  return load<usize>(a.columns + 4 * block);
}

export function getBlockAddress(a: BlockMatrix, block: usize): usize {
  return a.values + 8 * a.height * a.width * block;
}

/** The address of a block that the pattern is known to have. */
export function findBlock(a: BlockMatrix, row: usize, column: usize): usize {
  let low = getRowStart(a, row);
  for (let count = getRowStart(a, row + 1) - low; count > 1; count -= count >> 1) {
    const middle = low + (count >> 1);
    low = select(middle, low, getColumn(a, middle) <= column);
  }
  return getBlockAddress(a, low);
}

function storeSums(out: usize, a: v128, b: v128, c: v128): void {
  v128.store(out, sumLanePairs(a, b));
  store<f64>(out, f64x2.extract_lane(sumLanePairs(c, c), 0), 16);
}

function gather3(columns: usize, end: usize, s: usize, x: usize, out: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  for (; columns < end; columns += 4, s += 72) {
    const at = x + 24 * load<usize>(columns);
    const xy = v128.load(at);
    const z = v128.load64_zero(at, 16);
    a = f64x2.add(a, multiplyAdd(f64x2.mul(v128.load(s), xy), v128.load64_zero(s, 16), z));
    b = f64x2.add(b, multiplyAdd(f64x2.mul(v128.load(s, 24), xy), v128.load64_zero(s, 40), z));
    c = f64x2.add(c, multiplyAdd(f64x2.mul(v128.load(s, 48), xy), v128.load64_zero(s, 64), z));
  }
  storeSums(out, a, b, c);
}

function multiplyRow6(s: usize, u: v128, v: v128, w: v128): v128 {
  return multiplyAdd(multiplyAdd(f64x2.mul(v128.load(s), u), v128.load(s, 16), v), v128.load(s, 32), w);
}

/** Three rows of blocks that are six wide. */
function gather6(columns: usize, end: usize, s: usize, stride: usize, x: usize, out: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  for (; columns < end; columns += 4, s += stride) {
    const at = x + 48 * load<usize>(columns);
    const u = v128.load(at);
    const v = v128.load(at, 16);
    const w = v128.load(at, 32);
    a = f64x2.add(a, inline.always(multiplyRow6(s, u, v, w)));
    b = f64x2.add(b, inline.always(multiplyRow6(s + 48, u, v, w)));
    c = f64x2.add(c, inline.always(multiplyRow6(s + 96, u, v, w)));
  }
  storeSums(out, a, b, c);
}

/** out = Σ A_k x_column(k), over the blocks k from `first` up to `last`. */
export function gather(a: BlockMatrix, first: usize, last: usize, x: usize, out: usize): void {
  const columns = a.columns + 4 * first;
  const end = a.columns + 4 * last;
  const values = getBlockAddress(a, first);
  const rowStride: usize = 8 * a.width;
  const stride = rowStride * a.height;
  if (stride == 72) gather3(columns, end, values, x, out);
  else if (rowStride == 48) {
    gather6(columns, end, values, stride, x, out);
    if (a.height == 6) gather6(columns, end, values + 144, stride, x, out + 24);
  } else {
    for (let row = values; row < values + stride; row += rowStride, out += 8) {
      let sum = 0.0;
      for (let column = columns, s = row; column < end; column += 4, s += stride) {
        const at = x + rowStride * load<usize>(column);
        for (let c: usize = 0; c < rowStride; c += 8) sum += load<f64>(s + c) * load<f64>(at + c);
      }
      store<f64>(out, sum);
    }
  }
}

/** Two columns of three rows, `rowStride` bytes apart, weighted and summed. */
export function sumWeightedRows(s: usize, rowStride: usize, a: v128, b: v128, c: v128): v128 {
  return multiplyAdd(
    multiplyAdd(f64x2.mul(v128.load(s), a), v128.load(s + rowStride), b),
    v128.load(s + 2 * rowStride),
    c,
  );
}

/** Three rows of blocks that are three or six wide. */
function scatter3(
  columns: usize,
  end: usize,
  s: usize,
  rowStride: usize,
  stride: usize,
  v: usize,
  y: usize,
): void {
  const a = v128.load64_splat(v);
  const b = v128.load64_splat(v, 8);
  const c = v128.load64_splat(v, 16);
  for (; rowStride == 24 && columns < end; columns += 4, s += stride) {
    const at = y + 24 * load<usize>(columns);
    addPair(at, inline.always(sumWeightedRows(s, 24, a, b, c)));
    add(at + 16, f64x2.extract_lane(inline.always(sumWeightedRows(s + 16, 24, a, b, c)), 0));
  }
  for (; columns < end; columns += 4, s += stride) {
    const at = y + 48 * load<usize>(columns);
    addPair(at, inline.always(sumWeightedRows(s, 48, a, b, c)));
    addPair(at + 16, inline.always(sumWeightedRows(s + 16, 48, a, b, c)));
    addPair(at + 32, inline.always(sumWeightedRows(s + 32, 48, a, b, c)));
  }
}

/** y_column(k) += A_kᵀ v, over the blocks k from `first` up to `last`. */
export function scatter(a: BlockMatrix, first: usize, last: usize, v: usize, y: usize): void {
  const columns = a.columns + 4 * first;
  const end = a.columns + 4 * last;
  const values = getBlockAddress(a, first);
  const rowStride: usize = 8 * a.width;
  const stride = rowStride * a.height;
  if (a.height >= 3) {
    scatter3(columns, end, values, rowStride, stride, v, y);
    if (a.height == 6) scatter3(columns, end, values + 144, rowStride, stride, v + 24, y);
    return;
  }
  for (let row = values; row < values + stride; row += rowStride, v += 8) {
    const factor = load<f64>(v);
    for (let column = columns, s = row; column < end; column += 4, s += stride) {
      const at = y + rowStride * load<usize>(column);
      for (let c: usize = 0; c < rowStride; c += 8) add(at + c, factor * load<f64>(s + c));
    }
  }
}
