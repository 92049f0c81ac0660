// The loops of src/fem/elements/triangle-kernels.ts. A cell's record holds the weight of each of its points, and ∫ ∇N_a·∇N_b
// for the pairs 10, 20 and 21. At point q, N_a = offDiagonalValue + diagonalExcess δ_aq.

const RECORD_BYTES: usize = 32;

function loadNodalValue(v: usize, node: usize): f64 {
  return load<f64>(v + 8 * load<usize>(node));
}

export function interpolateTriangles(
  nodes: usize,
  count: usize,
  offDiagonalValue: f64,
  diagonalExcess: f64,
  v: usize,
  out: usize,
): void {
  const diagonalValue = offDiagonalValue + diagonalExcess;
  for (const end = nodes + 12 * count; nodes < end; nodes += 12, out += 24) {
    const a = loadNodalValue(v, nodes);
    const b = loadNodalValue(v, nodes + 4);
    const c = loadNodalValue(v, nodes + 8);
    store<f64>(out, diagonalValue * a + offDiagonalValue * (b + c));
    store<f64>(out, diagonalValue * b + offDiagonalValue * (a + c), 8);
    store<f64>(out, diagonalValue * c + offDiagonalValue * (a + b), 16);
  }
}

/** Writes ∫ k v, ∫ k v² and ∫ k |∇v|². */
export function integrateTriangles(
  nodes: usize,
  count: usize,
  records: usize,
  k: usize,
  v: usize,
  out: usize,
): void {
  let linear = 0.0;
  let square = 0.0;
  let gradient = 0.0;
  for (const end = nodes + 12 * count; nodes < end; nodes += 12, records += RECORD_BYTES, k += 8) {
    const a = loadNodalValue(v, nodes);
    const b = loadNodalValue(v, nodes + 4);
    const c = loadNodalValue(v, nodes + 8);
    const w = load<f64>(k) * load<f64>(records);
    linear += w * (a + b + c);
    square += w * (a * (a + b) + b * (b + c) + c * (c + a));
    gradient -=
      load<f64>(k) *
      (load<f64>(records, 8) * (b - a) * (b - a) +
        load<f64>(records, 16) * (c - a) * (c - a) +
        load<f64>(records, 24) * (c - b) * (c - b));
  }
  store<f64>(out, linear);
  store<f64>(out, square / 2, 8);
  store<f64>(out, gradient, 16);
}

/** The lower triangles of ∫ r N_a N_b + k ∇N_a·∇N_b. */
export function triangleMatrices(
  records: usize,
  count: usize,
  offDiagonalValue: f64,
  diagonalExcess: f64,
  r: usize,
  k: usize,
  out: usize,
): void {
  const diagonalWeight = diagonalExcess * (2 * offDiagonalValue + diagonalExcess);
  const offDiagonalWeight = offDiagonalValue * diagonalExcess;
  for (const end = k + 8 * count; k < end; k += 8, records += RECORD_BYTES, r += 24, out += 48) {
    const a = load<f64>(records) * load<f64>(r);
    const b = load<f64>(records) * load<f64>(r, 8);
    const c = load<f64>(records) * load<f64>(r, 16);
    const ba = load<f64>(k) * load<f64>(records, 8);
    const ca = load<f64>(k) * load<f64>(records, 16);
    const cb = load<f64>(k) * load<f64>(records, 24);
    const common = offDiagonalValue * offDiagonalValue * (a + b + c);
    store<f64>(out, common + diagonalWeight * a - ba - ca);
    store<f64>(out, common + offDiagonalWeight * (b + a) + ba, 8);
    store<f64>(out, common + diagonalWeight * b - ba - cb, 16);
    store<f64>(out, common + offDiagonalWeight * (c + a) + ca, 24);
    store<f64>(out, common + offDiagonalWeight * (c + b) + cb, 32);
    store<f64>(out, common + diagonalWeight * c - ca - cb, 40);
  }
}

/** Multiplies each cell's value by its volume. */
export function triangleMasses(records: usize, count: usize, r: usize): void {
  for (const end = r + 8 * count; r < end; r += 8, records += RECORD_BYTES)
    store<f64>(r, 3 * load<f64>(records) * load<f64>(r));
}
