/** Writes the cofactors of a 3 × 3 matrix and returns its determinant. */
export function computeCofactors(A: Float64Array, out: Float64Array): number {
  for (let i = 0; i < 3; i++) {
    const i1 = 3 * ((i + 1) % 3);
    const i2 = 3 * ((i + 2) % 3);
    for (let j = 0; j < 3; j++) {
      const j1 = (j + 1) % 3;
      const j2 = (j + 2) % 3;
      out[3 * i + j] = A[i1 + j1] * A[i2 + j2] - A[i1 + j2] * A[i2 + j1];
    }
  }
  return A[0] * out[0] + A[1] * out[1] + A[2] * out[2];
}

/** Inverts the leading, positive definite 4 × 4 block of a 6 × 6 matrix, by Gauss–Jordan elimination. */
export function invertLeadingBlock(matrix: Float64Array, out: Float64Array): void {
  out.set(matrix);
  for (let k = 0; k < 4; k++) {
    const pivot = out[7 * k];
    out[7 * k] = 1;
    for (let j = 0; j < 4; j++) out[6 * k + j] /= pivot;
    for (let i = 0; i < 4; i++) {
      if (i === k) continue;
      const factor = out[6 * i + k];
      out[6 * i + k] = 0;
      for (let j = 0; j < 4; j++) out[6 * i + j] -= factor * out[6 * k + j];
    }
  }
}
