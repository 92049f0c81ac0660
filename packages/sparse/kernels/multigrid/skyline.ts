// Cholesky factors of a semi-definite matrix. Row i is stored from its first entry to the diagonal, and ends
// before the index ends[i + 1]. The factor keeps 1 / L_ii on the diagonal.
import { combine, dot } from './vectors';

export const PROBES: usize = 4;
/** Small enough for an unbalanced load to dominate rᵀ M⁻¹ r, and large enough that round-off does not. */
export const REGULARISATION = 1e-3;

function getFirstColumn(ends: usize, i: usize): usize {
  return i + 1 - (load<usize>(ends + 4 * i, 4) - load<usize>(ends + 4 * i));
}

/** The address that column 0 of row i would have. */
function getRowOrigin(values: usize, ends: usize, i: usize): usize {
  return values + 8 * (load<usize>(ends + 4 * i, 4) - 1 - i);
}

/**
 * Pivot i is the minimum of vᵀA v over the v with v_i = 1 and zeros after it. Its round-off error is about `roundoff`
 * × vᵀ diag(A) v, which is estimated by the mean square of forward substitutions of random loads. A pivot within that
 * error is regularised. `probes` is a buffer for PROBES vectors.
 */
export function factorSkyline(values: usize, ends: usize, size: usize, roundoff: f64, probes: usize): void {
  let random: i32 = 1;
  for (let i: usize = 0; i < size; i++) {
    const first = getFirstColumn(ends, i);
    const row = getRowOrigin(values, ends, i);
    for (let j = first; j < i; j++) {
      const other = getRowOrigin(values, ends, j);
      const k = max(first, getFirstColumn(ends, j));
      const entry = load<f64>(row + 8 * j) - dot(row + 8 * k, other + 8 * k, j - k);
      store<f64>(row + 8 * j, entry * load<f64>(other + 8 * j));
    }
    const diagonal = abs(load<f64>(row + 8 * i));
    const end = probes + 8 * size * PROBES;
    let extent = diagonal;
    for (let probe = probes; probe < end; probe += 8 * size) {
      random = random * 1664525 + 1013904223;
      const given = (sqrt(3 * diagonal) * random) / i32.MAX_VALUE;
      const value = given - dot(row + 8 * first, probe + 8 * first, i - first);
      store<f64>(probe + 8 * i, value);
      extent += (value * value) / f64(PROBES);
    }
    const pivot = diagonal - dot(row + 8 * first, row + 8 * first, i - first);
    const inverse = 1 / sqrt(pivot > roundoff * extent ? pivot : REGULARISATION * extent);
    store<f64>(row + 8 * i, inverse);
    for (let probe = probes + 8 * i; probe < end; probe += 8 * size)
      store<f64>(probe, load<f64>(probe) * inverse);
  }
}

/** x += (L Lᵀ)⁻¹ b, where row i belongs to the index unknowns[i] of both vectors. */
export function solveSkyline(
  values: usize,
  ends: usize,
  size: usize,
  unknowns: usize,
  work: usize,
  b: usize,
  x: usize,
): void {
  for (let i: usize = 0; i < size; i++) {
    const first = getFirstColumn(ends, i);
    const row = getRowOrigin(values, ends, i);
    const known = dot(row + 8 * first, work + 8 * first, i - first);
    const given = load<f64>(b + 8 * load<usize>(unknowns + 4 * i));
    store<f64>(work + 8 * i, (given - known) * load<f64>(row + 8 * i));
  }
  for (let i = size; i-- > 0;) {
    const first = getFirstColumn(ends, i);
    const row = getRowOrigin(values, ends, i);
    const value = load<f64>(work + 8 * i) * load<f64>(row + 8 * i);
    combine(work + 8 * first, work + 8 * first, -value, row + 8 * first, i - first);
    const at = x + 8 * load<usize>(unknowns + 4 * i);
    store<f64>(at, load<f64>(at) + value);
  }
}
