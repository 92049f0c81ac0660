/** The pairs of axes of the shear components xy, yz and xz. */
export const SHEAR_FIRST_AXIS = [0, 1, 0];
export const SHEAR_SECOND_AXIS = [1, 2, 2];

const offDiagonal = new Float64Array(3);

/** The principal strains, descending, by Jacobi's method. Row k of `axes` belongs to `values[k]`. */
export function diagonaliseStrain(strain: Float64Array, values: Float64Array, axes: Float64Array): void {
  let magnitude = 0;
  for (let i = 0; i < 9; i++) axes[i] = i % 4 === 0 ? 1 : 0;
  for (let i = 0; i < 3; i++) {
    values[i] = strain[i];
    offDiagonal[i] = strain[3 + i] / 2;
    magnitude += Math.abs(values[i]) + Math.abs(offDiagonal[i]);
  }
  for (let iteration = 0, convergedCount = 0; convergedCount < 3 && iteration < 60; iteration++) {
    const pair = iteration % 3;
    const entry = offDiagonal[pair];
    convergedCount++;
    if (!(Math.abs(entry) > 1e-17 * magnitude)) continue;
    convergedCount = 1;
    const p = SHEAR_FIRST_AXIS[pair];
    const q = SHEAR_SECOND_AXIS[pair];
    const theta = (values[q] - values[p]) / (2 * entry);
    const t = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    const c = 1 / Math.sqrt(t * t + 1);
    values[p] -= t * entry;
    values[q] += t * entry;
    offDiagonal[pair] = 0;
    // `offDiagonal[(q + 1) % 3]` couples the third axis to p, and vice versa.
    rotateEntries(offDiagonal, (q + 1) % 3, (p + 1) % 3, c, t * c);
    for (let i = 0; i < 3; i++) rotateEntries(axes, 3 * p + i, 3 * q + i, c, t * c);
  }
  for (let pass = 0; pass < 3; pass++) {
    const k = pass % 2;
    if (values[k] >= values[k + 1]) continue;
    swapEntries(values, k, k + 1);
    for (let i = 0; i < 3; i++) swapEntries(axes, 3 * k + i, 3 * k + 3 + i);
  }
}

function rotateEntries(x: Float64Array, p: number, q: number, c: number, s: number): void {
  const original = x[p];
  x[p] = c * original - s * x[q];
  x[q] = s * original + c * x[q];
}

function swapEntries(x: Float64Array, p: number, q: number): void {
  const original = x[p];
  x[p] = x[q];
  x[q] = original;
}
