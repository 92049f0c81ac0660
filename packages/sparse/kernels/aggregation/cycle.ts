// A symmetric matrix is stored as the S of A = S + Sᵀ: the blocks left of the diagonal, and half the diagonal block.
import { add } from '../cholesky/front';
import { BlockMatrix, gather, scatter, getRowStart } from './blocks';

const SUM = memory.data(48, 16);
const STEP = memory.data(48, 16);

/** y += A x, for any blocks. */
export function addRows(a: BlockMatrix, x: usize, y: usize): void {
  const size: usize = 8 * a.height;
  for (let i: usize = 0; i < a.rows; i++, y += size) {
    gather(a, getRowStart(a, i), getRowStart(a, i + 1), x, SUM);
    for (let c: usize = 0; c < size; c += 8) add(y + c, load<f64>(SUM + c));
  }
}

/** y += Aᵀ x, for any blocks. */
export function addColumns(a: BlockMatrix, x: usize, y: usize): void {
  for (let i: usize = 0; i < a.rows; i++, x += 8 * a.height)
    scatter(a, getRowStart(a, i), getRowStart(a, i + 1), x, y);
}

/** y += (S + Sᵀ) x, in one pass over S. */
export function addProduct(s: BlockMatrix, x: usize, y: usize): void {
  const size: usize = 8 * s.height;
  for (let i: usize = 0; i < s.rows; i++) {
    const first = getRowStart(s, i);
    const last = getRowStart(s, i + 1);
    gather(s, first, last, x, SUM);
    scatter(s, first, last, x + size * i, y);
    for (let c: usize = 0; c < size; c += 8) add(y + size * i + c, load<f64>(SUM + c));
  }
}

/** x_i = D_i⁻¹ (b_i − Σ_{j<i} S_ij x_j), and then r_j −= S_ijᵀ x_i for j < i. */
function relaxRow(s: BlockMatrix, inverse: usize, i: usize, x: usize, b: usize, r: usize): void {
  const size: usize = 8 * s.height;
  const first = getRowStart(s, i);
  const last = getRowStart(s, i + 1) - 1;
  gather(s, first, last, x, SUM);
  inverse += size * s.height * i;
  b += size * i;
  for (let row: usize = 0; row < size; row += 8, inverse += size) {
    let sum = 0.0;
    for (let c: usize = 0; c < size; c += 8)
      sum += load<f64>(inverse + c) * (load<f64>(b + c) - load<f64>(SUM + c));
    store<f64>(x + size * i + row, sum);
    store<f64>(STEP + row, -sum);
  }
  scatter(s, first, last, STEP, r);
}

/** Block Gauss–Seidel from x = 0, which leaves b − A x in r at no further pass over S. */
export function sweepForward(s: BlockMatrix, inverse: usize, x: usize, b: usize, r: usize): void {
  memory.fill(r, 0, 8 * s.height * s.rows);
  for (let i: usize = 0; i < s.rows; i++) relaxRow(s, inverse, i, x, b, r);
}

/** Block Gauss–Seidel in the other direction, from the given x. */
export function sweepBackward(s: BlockMatrix, inverse: usize, x: usize, b: usize, scratch: usize): void {
  memory.copy(scratch, b, 8 * s.height * s.rows);
  for (let i = s.rows; i-- > 0;) relaxRow(s, inverse, i, x, scratch, scratch);
}
