// The loops of src/fem/scalar/bounded-solver.ts, two nodes at a time. An odd count is padded with an active zero.
import { sumLanes } from './pairs';

function clampPair(value: v128, lower: v128, upper: v128): v128 {
  return f64x2.pmax(f64x2.pmin(value, upper), lower);
}

/** A byte of 0 or 1 for each lane of a comparison. */
function maskToFlags(mask: v128): u32 {
  const bits = <u32>i64x2.bitmask(mask);
  return (bits | (bits << 7)) & 0x101;
}

export function clamp(count: usize, v: usize, lower: usize, upper: usize): void {
  for (let i: usize = 0; i < 8 * count; i += 16)
    v128.store(v + i, clampPair(v128.load(v + i), v128.load(lower + i), v128.load(upper + i)));
}

export function sumMagnitudes(count: usize, x: usize): f64 {
  let total = f64x2.splat(0);
  for (let i: usize = 0; i < 8 * count; i += 16) total = f64x2.add(total, f64x2.abs(v128.load(x + i)));
  return sumLanes(total);
}

/** Activates the nodes with lower = upper. Returns whether any other node has a finite bound. */
export function activateEqualities(count: usize, lower: usize, upper: usize, active: usize): bool {
  let hasInequalities: u32 = 0;
  for (let i: usize = 0; i < 8 * count; i += 16, active += 2) {
    const low = v128.load(lower + i);
    const high = v128.load(upper + i);
    const isEquality = maskToFlags(f64x2.eq(low, high));
    const isBounded = maskToFlags(
      v128.or(f64x2.gt(low, f64x2.splat(-Infinity)), f64x2.lt(high, f64x2.splat(Infinity))),
    );
    store<u16>(active, isEquality | (load<u16>(active) & isBounded));
    hasInequalities |= isBounded & ~isEquality;
  }
  return hasInequalities != 0;
}

/** Activates the nodes at a bound whose gradient Av − b points outwards. Returns whether the active set changed. */
export function updateActiveSet(
  count: usize,
  v: usize,
  Av: usize,
  b: usize,
  lower: usize,
  upper: usize,
  tolerance: f64,
  active: usize,
): bool {
  const margin = f64x2.splat(tolerance);
  const zero = f64x2.splat(0);
  let changed: u32 = 0;
  for (let i: usize = 0; i < 8 * count; i += 16, active += 2) {
    const value = v128.load(v + i);
    const gradient = f64x2.sub(v128.load(Av + i), v128.load(b + i));
    const atLower = v128.and(
      f64x2.le(value, f64x2.add(v128.load(lower + i), margin)),
      f64x2.ge(gradient, zero),
    );
    const atUpper = v128.and(
      f64x2.ge(value, f64x2.sub(v128.load(upper + i), margin)),
      f64x2.le(gradient, zero),
    );
    const binding = maskToFlags(v128.or(atLower, atUpper));
    changed |= load<u16>(active) ^ binding;
    store<u16>(active, binding);
  }
  return changed != 0;
}

/** Sets v to start + stepLength × (target − start), projected onto the bounds. Returns the largest change. */
export function projectStep(
  count: usize,
  start: usize,
  target: usize,
  stepLength: f64,
  lower: usize,
  upper: usize,
  v: usize,
): f64 {
  const complement = f64x2.splat(1 - stepLength);
  let maxChange = f64x2.splat(0);
  for (let i: usize = 0; i < 8 * count; i += 16) {
    const from = v128.load(start + i);
    const to = v128.load(target + i);
    const unprojected = f64x2.add(to, f64x2.mul(complement, f64x2.sub(from, to)));
    const value = clampPair(unprojected, v128.load(lower + i), v128.load(upper + i));
    maxChange = f64x2.pmax(maxChange, f64x2.abs(f64x2.sub(value, from)));
    v128.store(v + i, value);
  }
  return max(f64x2.extract_lane(maxChange, 0), f64x2.extract_lane(maxChange, 1));
}

/** The change of ½ vᵀAv − bᵀv between two points, from A v at each. */
export function computeEnergyChange(
  count: usize,
  from: usize,
  to: usize,
  AvFrom: usize,
  AvTo: usize,
  b: usize,
): f64 {
  let total = f64x2.splat(0);
  for (let i: usize = 0; i < 8 * count; i += 16) {
    const source = v128.load(b + i);
    const gradients = f64x2.add(
      f64x2.sub(v128.load(AvFrom + i), source),
      f64x2.sub(v128.load(AvTo + i), source),
    );
    total = f64x2.add(total, f64x2.mul(gradients, f64x2.sub(v128.load(to + i), v128.load(from + i))));
  }
  return sumLanes(total) / 2;
}
