import { add } from '../cholesky/front';
import { REGULARISATION } from '../multigrid/skyline';
import { BlockMatrix, getRowStart, getBlockAddress } from './blocks';

/** A pivot below this fraction of its unknown's weight is round-off. */
const NULL_PIVOT = 1e-14;

/**
 * Inverts the diagonal blocks by Gauss–Jordan. An unknown of weight zero is fixed: its row and column of the inverse
 * are zero. A null pivot is regularised, and `diagonal` includes that term.
 */
export function invertBlocks(s: BlockMatrix, weights: usize, inverse: usize, diagonal: usize): void {
  const n = s.height;
  const line: usize = 8 * n;
  for (let i: usize = 0; i < s.rows; i++, inverse += line * n, weights += line, diagonal += line) {
    const half = getBlockAddress(s, getRowStart(s, i + 1) - 1);
    for (let r: usize = 0; r < line; r += 8) {
      for (let c: usize = 0; c < line; c += 8) {
        const isFree = load<f64>(weights + r) > 0 && load<f64>(weights + c) > 0;
        store<f64>(
          inverse + n * r + c,
          isFree ? load<f64>(half + n * r + c) + load<f64>(half + n * c + r) : 0,
        );
      }
      store<f64>(diagonal + r, load<f64>(inverse + n * r + r));
    }
    for (let k: usize = 0; k < line; k += 8) {
      const weight = load<f64>(weights + k);
      if (!(weight > 0)) continue;
      const row = inverse + n * k;
      let pivot = load<f64>(row + k);
      if (!(pivot > NULL_PIVOT * weight)) {
        add(diagonal + k, REGULARISATION * weight - pivot);
        pivot = REGULARISATION * weight;
      }
      store<f64>(row + k, 1);
      for (let c: usize = 0; c < line; c += 8) store<f64>(row + c, load<f64>(row + c) / pivot);
      for (let other = inverse; other < inverse + line * n; other += line) {
        if (other == row) continue;
        const factor = load<f64>(other + k);
        store<f64>(other + k, 0);
        for (let c: usize = 0; c < line; c += 8) add(other + c, -factor * load<f64>(row + c));
      }
    }
  }
}
