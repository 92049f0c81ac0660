import { FREE, FIXED, Layout } from './layout';

/** The maximum ratio between coefficients that are replaced by their mean. */
const MAX_CONTRAST = 8.0;

/**
 * Gives each coarse cell the mean coefficient of its children, or 0 if it has no free unknown. Sets `irregular` where
 * the children exceed `MAX_CONTRAST`, some lie outside the grid, or some unknowns are fixed. sx, sy and sz are 1 for
 * the axes that are coarsened, else 0.
 */
export function averageCells(
  fine: Layout,
  sx: usize,
  sy: usize,
  sz: usize,
  field: usize,
  means: usize,
  irregular: usize,
): void {
  const nx = fine.nx;
  const ny = fine.ny;
  const nz = fine.nz;
  const weight = 1.0 / f64(2 << (sy + sz));
  const mx = (nx - 1 + sx) >> sx;
  const my = (ny - 1 + sy) >> sy;
  for (let k: usize = 0; k < max<usize>(1, nz - 1); k += 1 + sz) {
    for (let j: usize = 0; j < ny - 1; j += 1 + sy) {
      const first = nx * (j + ny * k);
      const states = mergeStates(fine, first, min(sy + 2, ny - j), min(sz + 2, nz - k));
      let cell = (mx + 1) * ((j >> sy) + (my + 1) * (k >> sz));
      for (let i: usize = 0; i < nx - 1; i += 1 + sx, cell++) {
        const state = load<u8>(states + i) | load<u8>(states + i + 1) | load<u8>(states + i + 1 + sx);
        if (!(state & FREE)) continue;
        let sum = 0.0;
        let minimum = f64x2.splat(Infinity);
        let maximum = f64x2.splat(0);
        for (let dk: usize = 0; dk <= sz; dk++) {
          for (let dj: usize = 0; dj <= sy; dj++) {
            const at = field + 8 * (first + i + nx * (dj + ny * dk));
            const both = sx ? v128.load(at) : v128.load64_splat(at);
            sum += f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
            minimum = f64x2.pmin(minimum, both);
            maximum = f64x2.pmax(maximum, both);
          }
        }
        store<f64>(means + 8 * cell, weight * sum);
        minimum = f64x2.pmin(minimum, v128.shuffle<f64>(minimum, minimum, 1, 0));
        const varies = v128.any_true(f64x2.gt(maximum, f64x2.mul(f64x2.splat(MAX_CONTRAST), minimum)));
        if (varies || state & FIXED) store<u8>(irregular + cell, 1);
      }
    }
  }
}

/** The union of the states of `rows` × `planes` rows of nodes, followed by a zero. */
function mergeStates(level: Layout, first: usize, rows: usize, planes: usize): usize {
  const merged = level.row;
  memory.fill(merged, 0, level.nx);
  for (let k: usize = 0; k < planes; k++) {
    for (let j: usize = 0; j < rows; j++) {
      const states = level.states + first + level.nx * (j + level.ny * k);
      for (let i: usize = 0; i < level.nx; i += 16) {
        v128.store(merged + i, v128.or(v128.load(merged + i), v128.load(states + i)));
      }
    }
  }
  store<u8>(merged + level.nx, 0);
  return merged;
}
