import { add, sumLanePairs, multiplyAdd } from './front';

// Lengths of vectors are multiples of 4.

export function dot(x: usize, y: usize, length: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (const end = x + 8 * length; x < end; x += 32, y += 32) {
    low = multiplyAdd(low, v128.load(x), v128.load(y));
    high = multiplyAdd(high, v128.load(x, 16), v128.load(y, 16));
  }
  const sum = f64x2.add(low, high);
  return f64x2.extract_lane(sumLanePairs(sum, sum), 0);
}

/** out = a x + y. */
export function combine(out: usize, a: f64, x: usize, y: usize, length: usize): void {
  const factor = f64x2.splat(a);
  for (let i: usize = 0; i < 8 * length; i += 16)
    v128.store(out + i, multiplyAdd(v128.load(y + i), factor, v128.load(x + i)));
}

/** Adds each value at its target address. */
export function scatter(values: usize, targets: usize, count: usize): void {
  for (const end = targets + 4 * count; targets < end; targets += 4, values += 8)
    add(load<usize>(targets), load<f64>(values));
}

/** On a shared memory, this is several times faster than a typed array's `set`. */
export function copy(out: usize, x: usize, length: usize): void {
  for (let i: usize = 0; i < 8 * length; i += 16) v128.store(out + i, v128.load(x + i));
}
