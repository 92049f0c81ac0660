// Multilinear interpolation P and its transpose. Along an axis with the shift s (1 if it is coarsened, else 0),
// the fine node i lies midway between the coarse nodes i >> s and (i + s) >> s, which may be the same.
import { Layout } from './layout';
import { clear, combine } from './vectors';

/** The address of a row of nodes. */
function getRowAddress(level: Layout, x: usize, j: usize, k: usize): usize {
  return x + 8 * level.nx * (j + level.ny * k);
}

/** Adds the fine row (j, k), reduced along x and kept in `coarse.row`, to the coarse rows around it, or back. */
function exchangeRows(fine: Layout, coarse: Layout, x: usize, j: usize, k: usize, toCoarse: bool): void {
  const sy = usize(coarse.ny < fine.ny);
  const sz = usize(coarse.nz < fine.nz);
  const weight = (j & sy ? 0.5 : 1.0) * (k & sz ? 0.5 : 1.0);
  for (let K = k >> sz; K <= (k + sz) >> sz; K++) {
    for (let J = j >> sy; J <= (j + sy) >> sy; J++) {
      const row = getRowAddress(coarse, x, J, K);
      if (toCoarse) combine(row, row, weight, coarse.row, coarse.nx);
      else combine(coarse.row, coarse.row, weight, row, coarse.nx);
    }
  }
}

function restrictRow(r: usize, n: usize, out: usize): void {
  let before = 0.0;
  for (const end = r + 8 * (n & ~1); r < end; r += 16, out += 8) {
    const after = 0.5 * load<f64>(r, 8);
    store<f64>(out, before + load<f64>(r) + after);
    before = after;
  }
  store<f64>(out, n & 1 ? before + load<f64>(r) : before);
}

function prolongRow(values: usize, s: usize, x: usize, inverse: usize, n: usize): void {
  const paired = s ? n & ~1 : 0;
  for (let i: usize = 0; i < 8 * paired; i += 16) {
    const at = values + (i >> 1);
    const both = f64x2.mul(f64x2.splat(0.5), f64x2.add(v128.load64_splat(at), v128.load(at)));
    const moves = f64x2.ne(v128.load(inverse + i), f64x2.splat(0));
    v128.store(x + i, f64x2.add(v128.load(x + i), v128.and(moves, both)));
  }
  for (let i = paired; i < n; i++) {
    if (load<f64>(inverse + 8 * i) == 0) continue;
    store<f64>(x + 8 * i, load<f64>(x + 8 * i) + load<f64>(values + 8 * (i >> s)));
  }
}

/** Applies the entries of P that are not on the grid's pattern: [fine index, coarse index, weight] as doubles. */
function applyCorrections(
  entries: usize,
  count: usize,
  inverse: usize,
  fine: usize,
  coarse: usize,
  toCoarse: bool,
): void {
  for (const end = entries + 24 * count; entries < end; entries += 24) {
    const offset: usize = 8 * usize(load<f64>(entries));
    // The entries may be older than the set of fixed unknowns.
    if (load<f64>(inverse + offset) == 0) continue;
    const i = fine + offset;
    const j = coarse + 8 * usize(load<f64>(entries, 8));
    const to = toCoarse ? j : i;
    store<f64>(to, load<f64>(to) + load<f64>(entries, 16) * load<f64>(toCoarse ? i : j));
  }
}

/** b = Pᵀ product, and product = 0. */
export function restrict(fine: Layout, coarse: Layout, entries: usize, count: usize, b: usize): void {
  memory.fill(b, 0, coarse.components * coarse.stride);
  for (let c: usize = 0; c < fine.components; c++) {
    for (let k: usize = 0; k < fine.nz; k++) {
      for (let j: usize = 0; j < fine.ny; j++) {
        const row = getRowAddress(fine, fine.product + c * fine.stride, j, k);
        if (coarse.nx < fine.nx) restrictRow(row, fine.nx, coarse.row);
        else memory.copy(coarse.row, row, 8 * fine.nx);
        exchangeRows(fine, coarse, b + c * coarse.stride, j, k, true);
      }
    }
  }
  applyCorrections(entries, count, fine.inverse, fine.product, b, true);
  memory.fill(fine.product, 0, fine.components * fine.stride);
}

/** x += P e, for the free unknowns. */
export function prolong(
  fine: Layout,
  coarse: Layout,
  entries: usize,
  count: usize,
  e: usize,
  x: usize,
): void {
  for (let c: usize = 0; c < fine.components; c++) {
    for (let k: usize = 0; k < fine.nz; k++) {
      for (let j: usize = 0; j < fine.ny; j++) {
        clear(coarse.row, coarse.nx);
        exchangeRows(fine, coarse, e + c * coarse.stride, j, k, false);
        const row = getRowAddress(fine, c * fine.stride, j, k);
        prolongRow(coarse.row, usize(coarse.nx < fine.nx), x + row, fine.inverse + row, fine.nx);
      }
    }
  }
  applyCorrections(entries, count, fine.inverse, x, e, false);
}
