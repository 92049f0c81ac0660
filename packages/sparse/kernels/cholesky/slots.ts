import { add } from './front';

// The passes around a solve. `slots` holds each unknown's slot, and `fixed` a 32-bit flag for each slot.

/**
 * Copies x into slot order, given each slot's unknown; padding refers to a zero entry. Returns 1 if any entry changed,
 * plus 2 if any is nonzero.
 */
export function permuteToSlots(x: usize, unknowns: usize, length: usize, out: usize): i32 {
  let changed = i64x2.splat(0);
  let nonzero = changed;
  for (const end = out + 8 * length; out < end; out += 16, unknowns += 8) {
    const low = v128.load64_zero(x + 8 * load<usize>(unknowns));
    const pair = v128.load64_lane(x + 8 * load<usize>(unknowns, 4), low, 1);
    changed = v128.or(changed, v128.xor(pair, v128.load(out)));
    nonzero = v128.or(nonzero, pair);
    v128.store(out, pair);
  }
  return i32(v128.any_true(changed)) + 2 * i32(v128.any_true(nonzero));
}

export function permuteFromSlots(x: usize, slots: usize, count: usize, out: usize): void {
  for (const end = out + 8 * count; out < end; out += 8, slots += 4)
    store<f64>(out, load<f64>(x + 8 * load<usize>(slots)));
}

/** r = b − Ax in the free rows, with b in r. Returns Σ r²/diagonal, which is not finite if the input is not. */
export function computeResidual(r: usize, Ax: usize, fixed: usize, diagonal: usize, length: usize): f64 {
  const zero = f64x2.splat(0);
  let sum = zero;
  for (let s: usize = 0; s < 8 * length; s += 16) {
    const product = v128.load(Ax + s);
    const isFree = i64x2.eq(v128.load32x2_u(fixed + s / 2), zero);
    const value = v128.bitselect(f64x2.sub(v128.load(r + s), product), f64x2.mul(zero, product), isFree);
    const stiffness = v128.load(diagonal + s);
    v128.store(r + s, value);
    const square = f64x2.div(f64x2.mul(value, value), stiffness);
    sum = f64x2.add(sum, v128.bitselect(square, f64x2.mul(zero, value), f64x2.gt(stiffness, zero)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** Whether each |r| is at most `tolerance` × its diagonal entry × max |x|. */
export function isResidualWithin(r: usize, x: usize, diagonal: usize, length: usize, tolerance: f64): bool {
  let maxMagnitude = 0.0;
  for (let s: usize = 0; s < 8 * length; s += 8)
    if (abs(load<f64>(x + s)) > maxMagnitude) maxMagnitude = abs(load<f64>(x + s));
  for (let s: usize = 0; s < 8 * length; s += 8)
    if (abs(load<f64>(r + s)) > tolerance * maxMagnitude * load<f64>(diagonal + s)) return false;
  return true;
}

/** All ones for each of two slots that is neither fixed nor has a pivot. */
function areDropped(thresholds: usize, fixed: usize, s: usize): v128 {
  const isFree = i64x2.eq(v128.load32x2_u(fixed + s / 2), i64x2.splat(0));
  return v128.and(isFree, f64x2.eq(v128.load(thresholds + s), f64x2.splat(Infinity)));
}

/** x += dx where there is a pivot. Returns whether any dropped unknown has a nonzero residual r. */
export function applyCorrection(
  x: usize,
  dx: usize,
  r: usize,
  thresholds: usize,
  fixed: usize,
  length: usize,
): bool {
  let droppedResidual = i64x2.splat(0);
  for (let s: usize = 0; s < 8 * length; s += 16) {
    const old = v128.load(x + s);
    const hasPivot = f64x2.lt(v128.load(thresholds + s), f64x2.splat(Infinity));
    v128.store(x + s, v128.bitselect(f64x2.add(old, v128.load(dx + s)), old, hasPivot));
    const isLoaded = f64x2.ne(v128.load(r + s), f64x2.splat(0));
    droppedResidual = v128.or(droppedResidual, v128.and(isLoaded, areDropped(thresholds, fixed, s)));
  }
  return v128.any_true(droppedResidual);
}

/** Whether a free unknown with a positive diagonal has no pivot. */
export function hasDroppedPivot(thresholds: usize, diagonal: usize, fixed: usize, length: usize): bool {
  for (let s: usize = 0; s < 8 * length; s += 16) {
    const isStiff = f64x2.gt(v128.load(diagonal + s), f64x2.splat(0));
    if (v128.any_true(v128.and(isStiff, areDropped(thresholds, fixed, s)))) return true;
  }
  return false;
}

/** Blocks are stored with half their diagonal. A negative index marks a slot that is padding. */
export function readDiagonal(blocks: usize, indices: usize, length: usize, out: usize): void {
  for (const end = out + 8 * length; out < end; out += 8, indices += 4) {
    const index = load<i32>(indices);
    if (index >= 0) store<f64>(out, 2 * load<f64>(blocks + 8 * <usize>index));
  }
}

// The subtrees' copies of the slots above them follow a vector's `length` slots. `originals` holds the slot of each.

export function fillCopies(x: usize, length: usize, originals: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++)
    store<f64>(x + 8 * (length + i), load<f64>(x + 8 * load<usize>(originals + 4 * i)));
}

/** Adds the copies to their originals, and clears them. */
export function sumCopies(x: usize, length: usize, originals: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    add(x + 8 * load<usize>(originals + 4 * i), load<f64>(x + 8 * (length + i)));
    store<f64>(x + 8 * (length + i), 0);
  }
}
