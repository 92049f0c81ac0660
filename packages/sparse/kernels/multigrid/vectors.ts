import { FREE, FIXED, Layout } from './layout';

/** A smaller diagonal counts as zero, since its inverse would overflow. */
const MIN_DIAGONAL = 1e-290;

export function clear(x: usize, length: usize): void {
  memory.fill(x, 0, 8 * length);
}

export function dot(x: usize, y: usize, length: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (const end = x + 8 * (length & ~3); x < end; x += 32, y += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x), v128.load(y)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (let i: usize = 0; i < 8 * (length & 3); i += 8) sum += load<f64>(x + i) * load<f64>(y + i);
  return sum;
}

/** The count of positive entries, or −1 if one is negative or non-finite. Reads one extra entry if `length` is odd. */
export function countPositive(x: usize, length: usize): i32 {
  const zero = f64x2.splat(0);
  const infinity = f64x2.splat(Infinity);
  let counts = zero;
  let valid = v128.not(zero);
  for (const end = x + 8 * length; x < end; x += 16) {
    const values = v128.load(x);
    counts = i64x2.sub(counts, f64x2.gt(values, zero));
    valid = v128.and(valid, v128.and(f64x2.ge(values, zero), f64x2.lt(values, infinity)));
  }
  return i64x2.all_true(valid) ? i32(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)) : -1;
}

/** out = x + a y */
export function combine(out: usize, x: usize, a: f64, y: usize, length: usize): void {
  const w = f64x2.splat(a);
  const end: usize = 8 * (length & ~1);
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(out + i, f64x2.add(v128.load(x + i), f64x2.mul(w, v128.load(y + i))));
  }
  if (length & 1) store<f64>(out + end, load<f64>(x + end) + a * load<f64>(y + end));
}

/** x = ω D⁻¹ b */
export function scale(x: usize, inverse: usize, b: usize, omega: f64, length: usize): void {
  const w = f64x2.splat(omega);
  for (let i: usize = 0; i < 8 * length; i += 16) {
    v128.store(x + i, f64x2.mul(f64x2.mul(w, v128.load(inverse + i)), v128.load(b + i)));
  }
}

/** x += α p, r −= α q, and q = 0, for an even length. */
export function advance(x: usize, r: usize, p: usize, q: usize, alpha: f64, length: usize): void {
  const w = f64x2.splat(alpha);
  for (let i: usize = 0; i < 8 * length; i += 16) {
    v128.store(x + i, f64x2.add(v128.load(x + i), f64x2.mul(w, v128.load(p + i))));
    v128.store(r + i, f64x2.sub(v128.load(r + i), f64x2.mul(w, v128.load(q + i))));
    v128.store(q + i, f64x2.splat(0));
  }
}

/** Converts a vector from interleaved components to one block per component. */
export function deinterleave(level: Layout, interleaved: usize, x: usize): void {
  const bytes: usize = 8 * level.nx * level.ny * level.nz;
  const step: usize = 8 * level.components;
  for (let c: usize = 0; c < level.components; c++, x += level.stride) {
    for (let to = x, from = interleaved + 8 * c; to < x + bytes; to += 16, from += 2 * step) {
      v128.store(to, v128.load64_lane(from + step, v128.load64_zero(from), 1));
    }
    memory.fill(x + bytes, 0, level.stride - bytes);
  }
}

export function interleave(level: Layout, x: usize, interleaved: usize): void {
  const bytes: usize = 8 * level.nx * level.ny * level.nz;
  const step: usize = 8 * level.components;
  for (let c: usize = 0; c < level.components; c++, x += level.stride) {
    for (let from = x, to = interleaved + 8 * c; from < x + bytes; from += 8, to += step) {
      store<f64>(to, load<f64>(from));
    }
  }
}

/** Turns the diagonal in `product` into D⁻¹ and the nodes' states. `fixed` has interleaved bytes, or is 0. */
export function invertDiagonal(level: Layout, nodes: usize, fixed: usize): void {
  const components = level.components;
  const states = level.states;
  memory.fill(states, 0, nodes);
  for (let c: usize = 0; c < components; c++) {
    const diagonal = level.product + c * level.stride;
    const inverse = level.inverse + c * level.stride;
    for (let node: usize = 0; node < nodes; node++) {
      const d = load<f64>(diagonal + 8 * node);
      const moves = d > MIN_DIAGONAL && !(fixed && load<u8>(fixed + node * components + c));
      store<f64>(inverse + 8 * node, moves ? 1 / d : 0);
      store<u8>(states + node, load<u8>(states + node) | (moves ? FREE : FIXED));
    }
  }
  memory.fill(level.product, 0, components * level.stride);
}
