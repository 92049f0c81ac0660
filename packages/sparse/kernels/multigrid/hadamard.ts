// û = H u and y += Hᵀ f for a chunk of cells. Bit a of a mode's index is set for a difference along axis a,
// and clear for a sum.
import { CHUNK, LANE, Layout, threadLaneOffset } from './layout';

/** Two cells at a time. Methods, because only they can be marked for inlining in valid TypeScript. */
class Pair {
  /** The four modes of a face with the corner values a, b, c, d. */
  @inline
  storeFace(modes: usize, a: v128, b: v128, c: v128, d: v128): void {
    const lowSum = f64x2.add(b, a);
    const lowStep = f64x2.sub(b, a);
    const highSum = f64x2.add(d, c);
    const highStep = f64x2.sub(d, c);
    v128.store(modes, f64x2.add(highSum, lowSum));
    v128.store(modes, f64x2.add(highStep, lowStep), LANE);
    v128.store(modes, f64x2.sub(highSum, lowSum), 2 * LANE);
    v128.store(modes, f64x2.sub(highStep, lowStep), 3 * LANE);
  }

  /** Hᵀ along x: what two nodes get from the cells before and after them. `forces` points at the cell before. */
  @inline
  alongX(forces: usize): v128 {
    return f64x2.add(
      f64x2.add(v128.load(forces), v128.load(forces, 8)),
      f64x2.sub(v128.load(forces, LANE), v128.load(forces, LANE + 8)),
    );
  }

  /** Hᵀ along y, added to two rows of nodes. */
  @inline
  addRows(y: usize, row: usize, sum: v128, step: v128): void {
    v128.store(y, f64x2.add(v128.load(y), f64x2.sub(sum, step)));
    v128.store(y + row, f64x2.add(v128.load(y + row), f64x2.add(sum, step)));
  }
}
const pair = changetype<Pair>(0);

function gatherSquares(x: usize, row: usize, modes: usize): void {
  for (const end = x + 8 * CHUNK; x < end; x += 16, modes += 16) {
    pair.storeFace(modes, v128.load(x), v128.load(x, 8), v128.load(x + row), v128.load(x + row, 8));
  }
}

function gatherCubes(x: usize, row: usize, plane: usize, modes: usize): void {
  for (const end = x + 8 * CHUNK; x < end; x += 16, modes += 16) {
    const a = v128.load(x);
    const b = v128.load(x, 8);
    const c = v128.load(x + row);
    const d = v128.load(x + row, 8);
    const e = v128.load(x + plane);
    const f = v128.load(x + plane, 8);
    const g = v128.load(x + plane + row);
    const h = v128.load(x + plane + row, 8);
    pair.storeFace(modes, f64x2.add(e, a), f64x2.add(f, b), f64x2.add(g, c), f64x2.add(h, d));
    pair.storeFace(modes + 4 * LANE, f64x2.sub(e, a), f64x2.sub(f, b), f64x2.sub(g, c), f64x2.sub(h, d));
  }
}

function scatterSquares(y: usize, row: usize, forces: usize): void {
  for (const end = y + 8 * CHUNK; y <= end; y += 16, forces += 16) {
    pair.addRows(y, row, pair.alongX(forces), pair.alongX(forces + 2 * LANE));
  }
}

function scatterCubes(y: usize, row: usize, plane: usize, forces: usize): void {
  for (const end = y + 8 * CHUNK; y <= end; y += 16, forces += 16) {
    const a = pair.alongX(forces);
    const b = pair.alongX(forces + 2 * LANE);
    const c = pair.alongX(forces + 4 * LANE);
    const d = pair.alongX(forces + 6 * LANE);
    pair.addRows(y, row, f64x2.sub(a, c), f64x2.sub(b, d));
    pair.addRows(y + plane, row, f64x2.add(a, c), f64x2.add(b, d));
  }
}

/** Fills the mode lanes from the chunk that starts at the address x. */
export function gather(level: Layout, x: usize): void {
  const row: usize = 8 * level.nx;
  for (let c: usize = 0; c < level.components; c++, x += level.stride) {
    if (level.nz == 1) gatherSquares(x, row, level.modes + threadLaneOffset + c * 4 * LANE);
    else gatherCubes(x, row, row * level.ny, level.modes + threadLaneOffset + c * 8 * LANE);
  }
}

/** Adds the force lanes to the chunk that starts at the address y. */
export function scatter(level: Layout, y: usize): void {
  const row: usize = 8 * level.nx;
  for (let c: usize = 0; c < level.components; c++, y += level.stride) {
    if (level.nz == 1) scatterSquares(y, row, level.forces + threadLaneOffset - 8 + c * 4 * LANE);
    else scatterCubes(y, row, row * level.ny, level.forces + threadLaneOffset - 8 + c * 8 * LANE);
  }
}
