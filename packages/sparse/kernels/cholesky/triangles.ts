import { add, addPair, sumLanePairs, multiplyAdd } from './front';

// A triangle's matrix follows from six numbers: for one component its lower triangle, and for two the moduli D of
// BᵀDB, in the order xx·xx, xx·yy, yy·yy, xx·xy, yy·xy, xy·xy. With one component it also has a mass m, which
// adds m (1 + δ_ab)/12. Each array below is in the order of the fronts.

/** Written by src/cholesky/triangle-matrix.ts, in this order. */
@unmanaged
export class Triangles {
  components: usize;
  /** The corners' slots, or their subtree's copies of them, as byte offsets; and each cell's number. */
  corners: usize;
  members: usize;
  /** ∇N of the second and third corners. */
  gradients: usize;
  /** m/12 */
  masses: usize;
  /** The six numbers, their factor, and their summed relative change. */
  values: usize;
  scales: usize;
  drifts: usize;
}

/**
 * Sorts each cell's corners by slot, and writes the gradients, for two components. `points` holds each node's
 * coordinates in its slots.
 */
export function computeTriangleGradients(
  corners: usize,
  count: usize,
  points: usize,
  gradients: usize,
): void {
  for (const end = corners + 12 * count; corners < end; corners += 12, gradients += 32) {
    const p = load<usize>(corners);
    const q = load<usize>(corners, 4);
    const r = load<usize>(corners, 8);
    const a = min(p, min(q, r));
    const c = max(p, max(q, r));
    const b = p + q + r - a - c;
    store<usize>(corners, a);
    store<usize>(corners, b, 4);
    store<usize>(corners, c, 8);
    const deltaB = f64x2.sub(v128.load(points + b), v128.load(points + a));
    const deltaC = f64x2.sub(v128.load(points + c), v128.load(points + a));
    const products = f64x2.mul(deltaB, swapLanes(deltaC));
    // (2A, −2A)
    const twiceArea = f64x2.sub(products, swapLanes(products));
    v128.store(gradients, f64x2.div(swapLanes(deltaC), twiceArea));
    v128.store(gradients, f64x2.div(swapLanes(deltaB), swapLanes(twiceArea)), 16);
  }
}

function sumMagnitudes(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.abs(a), f64x2.abs(b)), f64x2.abs(c));
}

/** Adds `change` divided by the smaller of the old and new norms, or infinity if that is NaN. */
function addDrift(cornerAddress: usize, change: f64, sizes: v128): void {
  const ratio = change / f64x2.extract_lane(f64x2.pmin(sizes, swapLanes(sizes)), 0);
  add(cornerAddress, ratio > 0 ? ratio : Infinity);
}

/** Copies the six numbers of a range of cells from `input`, which is in mesh order. Returns whether any changed. */
export function replaceTriangles(mesh: Triangles, first: usize, end: usize, input: usize): bool {
  const members = mesh.members;
  const drifts = mesh.drifts;
  let changed = false;
  for (let i = first, values = mesh.values + 48 * first; i < end; i++, values += 48) {
    const from = input + 48 * load<usize>(members + 4 * i);
    const a = v128.load(from);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    const oldA = v128.load(values);
    const oldB = v128.load(values, 16);
    const oldC = v128.load(values, 32);
    const changes = sumMagnitudes(f64x2.sub(a, oldA), f64x2.sub(b, oldB), f64x2.sub(c, oldC));
    const change = f64x2.extract_lane(sumLanePairs(changes, changes), 0);
    if (change == 0) continue;
    changed = true;
    v128.store(values, a);
    v128.store(values, b, 16);
    v128.store(values, c, 32);
    addDrift(drifts + 8 * i, change, sumLanePairs(sumMagnitudes(oldA, oldB, oldC), sumMagnitudes(a, b, c)));
  }
  return changed;
}

/** The same for the factors of all cells. */
export function scaleTriangles(mesh: Triangles, count: usize, input: usize): bool {
  const members = mesh.members;
  const scales = mesh.scales;
  let changed = false;
  for (let i: usize = 0; i < 8 * count; i += 8) {
    const scale = load<f64>(input + 8 * load<usize>(members + i / 2));
    const old = load<f64>(scales + i);
    if (scale == old) continue;
    changed = true;
    store<f64>(scales + i, scale);
    addDrift(mesh.drifts + i, abs(scale - old), f64x2(old, scale));
  }
  return changed;
}

/** The same for their masses. The change is relative to the trace. */
export function setTriangleMasses(mesh: Triangles, count: usize, input: usize): bool {
  const members = mesh.members;
  const masses = mesh.masses;
  let changed = false;
  for (let i: usize = 0, D = mesh.values; i < 8 * count; i += 8, D += 48) {
    const mass = load<f64>(input + 8 * load<usize>(members + i / 2)) * (1.0 / 12);
    const old = load<f64>(masses + i);
    if (mass == old) continue;
    changed = true;
    store<f64>(masses + i, mass);
    const rest = load<f64>(mesh.scales + i) * (load<f64>(D) + load<f64>(D, 16) + load<f64>(D, 40));
    addDrift(mesh.drifts + i, 6 * abs(mass - old), f64x2(rest + 6 * old, rest + 6 * mass));
  }
  return changed;
}

function swapLanes(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** (σxx, σyy) at the strains (εxx, εyy) and (γ, γ). */
function computeNormalStress(D: usize, normal: v128, shear: v128): v128 {
  const diagonal = v128.shuffle<f64>(v128.load(D), v128.load(D, 16), 0, 2);
  const direct = multiplyAdd(f64x2.mul(diagonal, normal), v128.load64_splat(D, 8), swapLanes(normal));
  return multiplyAdd(direct, v128.load(D, 24), shear);
}

/** (σxy, σxy) */
function computeShearStress(D: usize, normal: v128, shear: v128): v128 {
  const coupled = f64x2.mul(v128.load(D, 24), normal);
  return multiplyAdd(f64x2.add(coupled, swapLanes(coupled)), v128.load64_splat(D, 40), shear);
}

/** σ ∇N */
function computeNodalForce(gradient: v128, normal: v128, shear: v128): v128 {
  return multiplyAdd(f64x2.mul(gradient, normal), swapLanes(gradient), shear);
}

/** y += A x, for a range of cells. */
export function multiplyTriangles(mesh: Triangles, first: usize, last: usize, x: usize, y: usize): void {
  let D = mesh.values + 48 * first;
  let scales = mesh.scales + 8 * first;
  let cornerAddress = mesh.corners + 12 * first;
  const end = mesh.corners + 12 * last;
  if (mesh.components == 1) {
    for (
      let masses = mesh.masses + 8 * first;
      cornerAddress < end;
      cornerAddress += 12, D += 48, scales += 8, masses += 8
    ) {
      const scale = load<f64>(scales);
      const mass = load<f64>(masses);
      const i = load<usize>(cornerAddress);
      const j = load<usize>(cornerAddress, 4);
      const k = load<usize>(cornerAddress, 8);
      const a = load<f64>(x + i);
      const b = load<f64>(x + j);
      const c = load<f64>(x + k);
      const ba = load<f64>(D, 8);
      const ca = load<f64>(D, 24);
      const cb = load<f64>(D, 32);
      const cornerSum = a + b + c;
      const forceA =
        load<f64>(y + i) + (scale * (load<f64>(D) * a + ba * b + ca * c) + mass * (a + cornerSum));
      const forceB =
        load<f64>(y + j) + (scale * (ba * a + load<f64>(D, 16) * b + cb * c) + mass * (b + cornerSum));
      const forceC =
        load<f64>(y + k) + (scale * (ca * a + cb * b + load<f64>(D, 40) * c) + mass * (c + cornerSum));
      store<f64>(y + i, forceA);
      store<f64>(y + j, forceB);
      store<f64>(y + k, forceC);
    }
    return;
  }
  for (
    let gradients = mesh.gradients + 32 * first;
    cornerAddress < end;
    cornerAddress += 12, D += 48, scales += 8, gradients += 32
  ) {
    const a = load<usize>(cornerAddress);
    const b = load<usize>(cornerAddress, 4);
    const c = load<usize>(cornerAddress, 8);
    const gradientB = v128.load(gradients);
    const gradientC = v128.load(gradients, 16);
    const scale = v128.load64_splat(scales);
    const deltaB = f64x2.mul(scale, f64x2.sub(v128.load(x + b), v128.load(x + a)));
    const deltaC = f64x2.mul(scale, f64x2.sub(v128.load(x + c), v128.load(x + a)));
    const normalStrain = multiplyAdd(f64x2.mul(deltaB, gradientB), deltaC, gradientC);
    const crossGradients = multiplyAdd(f64x2.mul(deltaB, swapLanes(gradientB)), deltaC, swapLanes(gradientC));
    const shearStrain = f64x2.add(crossGradients, swapLanes(crossGradients));
    const normal = computeNormalStress(D, normalStrain, shearStrain);
    const shear = computeShearStress(D, normalStrain, shearStrain);
    const forceB = computeNodalForce(gradientB, normal, shear);
    const forceC = computeNodalForce(gradientC, normal, shear);
    const totalA = f64x2.sub(v128.load(y + a), f64x2.add(forceB, forceC));
    const totalB = f64x2.add(v128.load(y + b), forceB);
    v128.store(y + c, f64x2.add(v128.load(y + c), forceC));
    v128.store(y + b, totalB);
    v128.store(y + a, totalA);
  }
}

/** The two diagonal entries of a corner. */
function computeCornerDiagonal(gradient: v128, diagonal: v128, coupling: v128, shear: v128): v128 {
  const other = swapLanes(gradient);
  const along = multiplyAdd(f64x2.mul(diagonal, gradient), coupling, other);
  return multiplyAdd(f64x2.mul(along, gradient), shear, f64x2.mul(other, other));
}

/** Adds the diagonal of a range of cells. */
export function addTriangleDiagonals(mesh: Triangles, first: usize, last: usize, out: usize): void {
  let D = mesh.values + 48 * first;
  let scales = mesh.scales + 8 * first;
  let cornerAddress = mesh.corners + 12 * first;
  const end = mesh.corners + 12 * last;
  if (mesh.components == 1) {
    for (
      let masses = mesh.masses + 8 * first;
      cornerAddress < end;
      cornerAddress += 12, D += 48, scales += 8, masses += 8
    ) {
      const scale = load<f64>(scales);
      const diagonal = 2 * load<f64>(masses);
      add(out + load<usize>(cornerAddress), scale * load<f64>(D) + diagonal);
      add(out + load<usize>(cornerAddress, 4), scale * load<f64>(D, 16) + diagonal);
      add(out + load<usize>(cornerAddress, 8), scale * load<f64>(D, 40) + diagonal);
    }
    return;
  }
  for (
    let gradients = mesh.gradients + 32 * first;
    cornerAddress < end;
    cornerAddress += 12, D += 48, scales += 8, gradients += 32
  ) {
    const scale = v128.load64_splat(scales);
    const diagonal = f64x2.mul(scale, v128.shuffle<f64>(v128.load(D), v128.load(D, 16), 0, 2));
    const coupling = f64x2.mul(f64x2.add(scale, scale), v128.load(D, 24));
    const shear = f64x2.mul(scale, v128.load64_splat(D, 40));
    const gradientB = v128.load(gradients);
    const gradientC = v128.load(gradients, 16);
    addPair(
      out + load<usize>(cornerAddress),
      computeCornerDiagonal(f64x2.add(gradientB, gradientC), diagonal, coupling, shear),
    );
    addPair(out + load<usize>(cornerAddress, 4), computeCornerDiagonal(gradientB, diagonal, coupling, shear));
    addPair(out + load<usize>(cornerAddress, 8), computeCornerDiagonal(gradientC, diagonal, coupling, shear));
  }
}

/** Adds one column of a cell's matrix, which has these strains, to the blocks of its corner and the later ones. */
function addColumn(
  D: usize,
  gradients: usize,
  corner: usize,
  normalStrain: v128,
  shearStrain: v128,
  targets: usize,
  offset: usize,
): void {
  const normal = computeNormalStress(D, normalStrain, shearStrain);
  const shear = computeShearStress(D, normalStrain, shearStrain);
  const forceB = computeNodalForce(v128.load(gradients), normal, shear);
  const forceC = computeNodalForce(v128.load(gradients, 16), normal, shear);
  addPair(load<usize>(targets + 4 * corner, 12) + offset, forceC);
  if (corner < 2) addPair(load<usize>(targets + 4 * corner, 4) + offset, forceB);
  if (corner < 1) addPair(load<usize>(targets) + offset, f64x2.neg(f64x2.add(forceB, forceC)));
}

/**
 * Adds a range of cells to a front. Each has six targets, for its blocks 00, 10, 11, 20, 21 and 22, by ascending slot.
 */
export function addTriangles(mesh: Triangles, first: usize, count: usize, targets: usize): void {
  for (let i = first; i < first + count; i++, targets += 24) {
    const D = mesh.values + 48 * i;
    const scale = load<f64>(mesh.scales + 8 * i);
    if (mesh.components == 1) {
      const mass = load<f64>(mesh.masses + 8 * i);
      add(load<usize>(targets), scale * load<f64>(D) + 2 * mass);
      add(load<usize>(targets, 4), scale * load<f64>(D, 8) + mass);
      add(load<usize>(targets, 8), scale * load<f64>(D, 16) + 2 * mass);
      add(load<usize>(targets, 12), scale * load<f64>(D, 24) + mass);
      add(load<usize>(targets, 16), scale * load<f64>(D, 32) + mass);
      add(load<usize>(targets, 20), scale * load<f64>(D, 40) + 2 * mass);
      continue;
    }
    const gradients = mesh.gradients + 32 * i;
    for (let corner: usize = 0; corner < 3; corner++) {
      const gradient = f64x2.mul(
        f64x2.splat(scale),
        corner > 0
          ? v128.load(gradients + 16 * (corner - 1))
          : f64x2.neg(f64x2.add(v128.load(gradients), v128.load(gradients, 16))),
      );
      const x = v128.shuffle<f64>(gradient, gradient, 0, 0);
      const y = v128.shuffle<f64>(gradient, gradient, 1, 1);
      inline.always(addColumn(D, gradients, corner, f64x2.replace_lane(gradient, 1, 0), y, targets, 0));
      inline.always(addColumn(D, gradients, corner, f64x2.replace_lane(gradient, 0, 0), x, targets, 32));
    }
  }
}
