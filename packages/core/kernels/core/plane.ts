// The loops of src/fem/elasticity/plane-points.ts. Pairs are (x, y) or (xx, yy).
import { addAt, combineLinearly, sumLanes, swapLanes } from './pairs';

/** The record of one quadrature point. */
@unmanaged
class Point {
  /** Its cell's nodes, as byte offsets into a vector. A triangle has the first one again as its fourth. */
  a: usize;
  b: usize;
  c: usize;
  d: usize;
  /** ∇N of the last three. */
  gradientB: v128;
  gradientC: v128;
  gradientD: v128;
  weight: f64;
  /** The address of Hooke's matrix: its lower triangle, row by row, and then λ and μ. */
  moduli: usize;
}

const POINT_BYTES: usize = 80;
/** The density, its stress and its tangent; the intact density and its stress; the strain. */
const CRACKED_BYTES: usize = 80;
const INTACT_BYTES: usize = 32;
const STRAIN_BYTES: usize = 24;

/** Writes each point's strain and Hooke's response to it. With `accumulate`, the strain is added to `strains`. */
export function computeStrains(
  points: usize,
  count: usize,
  u: usize,
  strains: usize,
  accumulate: bool,
  intact: usize,
): void {
  for (
    const end = points + POINT_BYTES * count;
    points < end;
    points += POINT_BYTES, strains += STRAIN_BYTES, intact += INTACT_BYTES
  ) {
    const point = changetype<Point>(points);
    // Relative to the cell's first node, so that a large translation causes no cancellation.
    const origin = v128.load(u + point.a);
    const deltaB = f64x2.sub(v128.load(u + point.b), origin);
    const deltaC = f64x2.sub(v128.load(u + point.c), origin);
    let normalStrain = combineLinearly(deltaB, point.gradientB, deltaC, point.gradientC);
    let crossGradients = combineLinearly(
      deltaB,
      swapLanes(point.gradientB),
      deltaC,
      swapLanes(point.gradientC),
    );
    if (point.d != point.a) {
      const deltaD = f64x2.sub(v128.load(u + point.d), origin);
      normalStrain = f64x2.add(normalStrain, f64x2.mul(deltaD, point.gradientD));
      crossGradients = f64x2.add(crossGradients, f64x2.mul(deltaD, swapLanes(point.gradientD)));
    }
    let shearStrain = sumLanes(crossGradients);
    if (accumulate) {
      normalStrain = f64x2.add(normalStrain, v128.load(strains));
      shearStrain += load<f64>(strains, 16);
    }
    const C = point.moduli;
    const diagonal = v128.shuffle<f64>(v128.load(C), v128.load(C, 16), 0, 2);
    const normal = f64x2.add(
      combineLinearly(diagonal, normalStrain, v128.load64_splat(C, 8), swapLanes(normalStrain)),
      f64x2.mul(v128.load(C, 24), f64x2.splat(shearStrain)),
    );
    const shear = sumLanes(f64x2.mul(v128.load(C, 24), normalStrain)) + load<f64>(C, 40) * shearStrain;
    v128.store(strains, normalStrain);
    store<f64>(strains, shearStrain, 16);
    store<f64>(intact, 0.5 * (sumLanes(f64x2.mul(normal, normalStrain)) + shear * shearStrain));
    v128.store(intact, normal, 8);
    store<f64>(intact, shear, 24);
  }
}

/** ½ K ⟨tr ε⟩₋² + M Σ ⟨ε_k⟩₋² in plane strain, with K = aλ + bμ and M = cμ. By Mohr's circle, ε_k = centre ± radius. */
export function evaluateCompressiveLaw(
  points: usize,
  count: usize,
  strains: usize,
  a: f64,
  b: f64,
  c: f64,
  out: usize,
): void {
  for (
    const end = points + POINT_BYTES * count;
    points < end;
    points += POINT_BYTES, strains += STRAIN_BYTES, out += CRACKED_BYTES
  ) {
    const moduli = changetype<Point>(points).moduli;
    const normalStrain = v128.load(strains);
    const shearStrain = load<f64>(strains, 16);
    const centre = 0.5 * sumLanes(normalStrain);
    const halfDifference = load<f64>(strains) - centre;
    const shear = 0.5 * shearStrain;
    const radiusSquared = halfDifference * halfDifference + shear * shear;
    const K = centre <= 0 ? a * load<f64>(moduli, 48) + b * load<f64>(moduli, 56) : 0;
    const pressure = 2 * K * centre;
    let M = c * load<f64>(moduli, 56);
    if (c == 0 || radiusSquared <= centre * centre) {
      if (centre > 0) M = 0;
      store<f64>(out, pressure * centre + 2 * M * (centre * centre + radiusSquared));
      v128.store(out, f64x2.add(f64x2.splat(pressure), f64x2.mul(f64x2.splat(2 * M), normalStrain)), 8);
      store<f64>(out, M * shearStrain, 24);
      v128.store(out, f64x2(K + 2 * M, K), 32);
      v128.store(out, f64x2(K + 2 * M, 0), 48);
      v128.store(out, f64x2(0, M), 64);
      continue;
    }
    // Only e = centre − radius is negative. Its gradient is (x, y, z), and its Hessian −(sin, −sin, −cos)² / 4 radius.
    const radius = Math.sqrt(radiusSquared);
    const inverse = radius * (1 / radiusSquared);
    const minPrincipal = centre - radius;
    const cos = halfDifference * inverse;
    const sin = shear * inverse;
    const x = 0.5 - 0.5 * cos;
    const y = 0.5 + 0.5 * cos;
    const z = -0.5 * sin;
    const curvature = -0.5 * M * minPrincipal * inverse;
    const stress = 2 * M * minPrincipal;
    store<f64>(out, pressure * centre + M * minPrincipal * minPrincipal);
    store<f64>(out, pressure + stress * x, 8);
    store<f64>(out, pressure + stress * y, 16);
    store<f64>(out, stress * z, 24);
    store<f64>(out, K + 2 * M * x * x + curvature * sin * sin, 32);
    store<f64>(out, K + 2 * M * x * y - curvature * sin * sin, 40);
    store<f64>(out, K + 2 * M * y * y + curvature * sin * sin, 48);
    store<f64>(out, 2 * M * x * z - curvature * sin * cos, 56);
    store<f64>(out, 2 * M * y * z + curvature * sin * cos, 64);
    store<f64>(out, 2 * M * z * z + curvature * cos * cos, 72);
  }
}

/** Adds ∫ Bᵀσ to `out` and returns the energy, with the weights g for the intact response and 1 − g for the cracked. */
export function addForces(
  points: usize,
  count: usize,
  g: usize,
  intact: usize,
  cracked: usize,
  out: usize,
): f64 {
  let energy = 0.0;
  for (
    const end = g + 8 * count;
    g < end;
    g += 8, points += POINT_BYTES, intact += INTACT_BYTES, cracked += CRACKED_BYTES
  ) {
    const point = changetype<Point>(points);
    const weightedIntegrity = point.weight * load<f64>(g);
    const intactWeight = f64x2.splat(weightedIntegrity);
    const crackedWeight = f64x2.splat(point.weight - weightedIntegrity);
    energy += weightedIntegrity * load<f64>(intact) + (point.weight - weightedIntegrity) * load<f64>(cracked);
    const normal = combineLinearly(intactWeight, v128.load(intact, 8), crackedWeight, v128.load(cracked, 8));
    const shear = combineLinearly(
      intactWeight,
      v128.load64_splat(intact, 24),
      crackedWeight,
      v128.load64_splat(cracked, 24),
    );
    const forceB = combineLinearly(point.gradientB, normal, swapLanes(point.gradientB), shear);
    const forceC = combineLinearly(point.gradientC, normal, swapLanes(point.gradientC), shear);
    let total = f64x2.add(forceB, forceC);
    addAt(out + point.b, forceB);
    addAt(out + point.c, forceC);
    if (point.d != point.a) {
      const forceD = combineLinearly(point.gradientD, normal, swapLanes(point.gradientD), shear);
      total = f64x2.add(total, forceD);
      addAt(out + point.d, forceD);
    }
    addAt(out + point.a, f64x2.neg(total));
  }
  return energy;
}

/** Each point's weight times (g + floor) C + (1 − g) C_cracked. */
export function computeTangents(
  points: usize,
  count: usize,
  g: usize,
  floor: f64,
  cracked: usize,
  out: usize,
): void {
  for (
    const end = g + 8 * count;
    g < end;
    g += 8, points += POINT_BYTES, cracked += CRACKED_BYTES, out += 48
  ) {
    const point = changetype<Point>(points);
    const intactWeight = f64x2.splat(point.weight * (load<f64>(g) + floor));
    const crackedWeight = f64x2.splat(point.weight * (1 - load<f64>(g)));
    const C = point.moduli;
    v128.store(out, combineLinearly(intactWeight, v128.load(C), crackedWeight, v128.load(cracked, 32)));
    v128.store(
      out,
      combineLinearly(intactWeight, v128.load(C, 16), crackedWeight, v128.load(cracked, 48)),
      16,
    );
    v128.store(
      out,
      combineLinearly(intactWeight, v128.load(C, 32), crackedWeight, v128.load(cracked, 64)),
      32,
    );
  }
}

/** Writes W − W_cracked at each point, repeated `copyCount` times; W if `cracked` is 0. */
export function computeDrivingEnergy(
  count: usize,
  intact: usize,
  cracked: usize,
  copyCount: usize,
  out: usize,
): void {
  for (
    const end = intact + INTACT_BYTES * count;
    intact < end;
    intact += INTACT_BYTES, out += 8 * copyCount
  ) {
    let released = load<f64>(intact);
    if (cracked) {
      released -= load<f64>(cracked);
      // A law may store more than W, but a negative round-off error is clamped to zero.
      if (released <= 0 && released >= -1e-9 * load<f64>(intact)) released = 0;
      cracked += CRACKED_BYTES;
    }
    for (let k: usize = 0; k < copyCount; k++) store<f64>(out + 8 * k, released);
  }
}

export function averageGroupsOfThree(values: usize, count: usize, out: usize): void {
  for (const end = out + 8 * count; out < end; out += 8, values += 24)
    store<f64>(out, (load<f64>(values) + load<f64>(values, 8) + load<f64>(values, 16)) / 3);
}
