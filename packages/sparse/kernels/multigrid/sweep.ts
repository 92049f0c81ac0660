import { gather, scatter } from './hadamard';
import { CHUNK, LANE, Layout, threadLaneOffset } from './layout';
import { runProgram } from './program';
import { dot } from './vectors';

// A sweep processes the cells from the byte offset `from` up to `stop`, and completes the nodes up to `to`.

/** Clears the force lanes, some of which a program never writes. Returns the end offset of the cells. */
function beginSweep(level: Layout, stop: usize): usize {
  memory.fill(level.forces + threadLaneOffset, 0, level.components * (level.nz == 1 ? 4 : 8) * LANE);
  const plane = level.nx * level.ny;
  return min(stop, 8 * ((level.nz == 1 ? plane : plane * (level.nz - 1)) - level.nx - 1));
}

/** Later chunks neither read x nor add to the product at this chunk's nodes, so these can be finished at once. */
function addChunk(level: Layout, program: usize, x: usize, shift: usize): void {
  gather(level, x + shift);
  runProgram(program, shift);
  scatter(level, level.product + shift);
}

/** product += A x, over the regular cells. */
export function addProduct(from: usize, stop: usize, level: Layout, program: usize, x: usize): void {
  const end = beginSweep(level, stop);
  for (let shift = from; shift < end; shift += 8 * CHUNK) addChunk(level, program, x, shift);
}

/** x += ω D⁻¹ (b − product − A x), and product = 0. */
export function relax(
  from: usize,
  stop: usize,
  level: Layout,
  program: usize,
  x: usize,
  b: usize,
  omega: f64,
  to: usize,
): void {
  const end = beginSweep(level, stop);
  const y = level.product;
  const inverse = level.inverse;
  const w = f64x2.splat(omega);
  for (let shift = from; shift < to; shift += 8 * CHUNK) {
    if (shift < end) addChunk(level, program, x, shift);
    for (let c: usize = 0; c < level.components; c++) {
      for (let i = shift + c * level.stride, last = i + 8 * CHUNK; i < last; i += 16) {
        const r = f64x2.sub(v128.load(b + i), v128.load(y + i));
        v128.store(x + i, f64x2.add(v128.load(x + i), f64x2.mul(f64x2.mul(w, v128.load(inverse + i)), r)));
        v128.store(y + i, f64x2.splat(0));
      }
    }
  }
}

/** product = b − product − A x for the free unknowns, and 0 for the others. */
export function computeResidual(
  from: usize,
  stop: usize,
  level: Layout,
  program: usize,
  x: usize,
  b: usize,
  to: usize,
): void {
  const end = beginSweep(level, stop);
  const y = level.product;
  const inverse = level.inverse;
  for (let shift = from; shift < to; shift += 8 * CHUNK) {
    if (shift < end) addChunk(level, program, x, shift);
    for (let c: usize = 0; c < level.components; c++) {
      for (let i = shift + c * level.stride, last = i + 8 * CHUNK; i < last; i += 16) {
        const moves = f64x2.ne(v128.load(inverse + i), f64x2.splat(0));
        v128.store(y + i, v128.and(moves, f64x2.sub(v128.load(b + i), v128.load(y + i))));
      }
    }
  }
}

/**
 * product += K x for dense patches. `unknowns` lists each patch's size and indices, and ends with a size of 0;
 * `matrices` holds the matrices consecutively; `local` is a buffer for the largest patch's values.
 */
export function addPatches(level: Layout, unknowns: usize, matrices: usize, local: usize, x: usize): void {
  for (let size = load<usize>(unknowns); size != 0; size = load<usize>(unknowns)) {
    unknowns += 4;
    for (let i: usize = 0; i < size; i++) {
      store<f64>(local + 8 * i, load<f64>(x + 8 * load<usize>(unknowns + 4 * i)));
    }
    for (let i: usize = 0; i < size; i++, unknowns += 4, matrices += 8 * size) {
      const y = level.product + 8 * load<usize>(unknowns);
      store<f64>(y, load<f64>(y) + dot(matrices, local, size));
    }
  }
}
