// Transposes between values at Gauss points, stored by cell, and lanes, which hold one point of many cells.
import { gather } from './hadamard';
import { CHUNK, LANE, Layout } from './layout';
import { runProgram } from './program';

/**
 * Moves the values of a row of cells into the lanes, and runs the program that takes their moments.
 * The last chunk writes zeros past the row, so rows must come in ascending order.
 */
export function computeRowMoments(
  level: Layout,
  program: usize,
  firstCell: usize,
  values: usize,
  points: usize,
  lanes: usize,
): void {
  const step: usize = 8 * points;
  for (let start: usize = 0; start < level.nx - 1; start += CHUNK, values += step * CHUNK) {
    const count = min(CHUNK, level.nx - 1 - start);
    if (count < CHUNK) memory.fill(values + step * count, 0, step * (CHUNK - count));
    for (let point: usize = 0; point < points; point++) {
      let from = values + 8 * point;
      for (let to = lanes + point * LANE, end = to + 8 * CHUNK; to < end; to += 32, from += 4 * step) {
        v128.store(to, v128.load64_lane(from + step, v128.load64_zero(from), 1));
        v128.store(to, v128.load64_lane(from + 3 * step, v128.load64_zero(from + 2 * step), 1), 16);
      }
    }
    runProgram(program, 8 * (firstCell + start));
  }
}

/** Runs the program that leaves the density of x in the lanes, and lists it for a row of cells. */
export function computeRowDensity(
  level: Layout,
  program: usize,
  firstCell: usize,
  values: usize,
  points: usize,
  lanes: usize,
  x: usize,
): void {
  const step: usize = 8 * points;
  for (let start: usize = 0; start < level.nx - 1; start += CHUNK, values += step * CHUNK) {
    gather(level, x + 8 * (firstCell + start));
    runProgram(program, 0);
    for (let point: usize = 0; point < points; point++) {
      let to = values + 8 * point;
      for (let from = lanes + point * LANE, end = from + 8 * CHUNK; from < end; from += 16, to += 2 * step) {
        // Clamp negative round-off.
        const density = f64x2.pmax(v128.load(from), f64x2.splat(0));
        v128.store64_lane(to, density, 0);
        v128.store64_lane(to + step, density, 1);
      }
    }
  }
}
