import type { Fields, Mesh } from '@eigenfracture/core';

/** The share of the cells that may lie beyond the colours, as the stress at a tip grows without bound. */
const CLIPPED = 0.005;

/** Each cell's greatest principal stress. In 2D it is that in the plane. */
export function greatestPrincipal({ dimension, cellCount }: Mesh, stress: Fields['stress']): Float32Array {
  const greatest = new Float32Array(cellCount);
  for (let cell = 0, i = 0; cell < cellCount; cell++, i += 6) {
    const mean =
      dimension === 2 ? (stress[i] + stress[i + 1]) / 2 : (stress[i] + stress[i + 1] + stress[i + 2]) / 3;
    const xx = stress[i] - mean;
    const xy = stress[i + 3];
    if (dimension === 2) {
      greatest[cell] = mean + Math.sqrt(xx * xx + xy * xy);
      continue;
    }
    // σ₁ = mean + 2r cos θ, with r² = J₂ / 3 and cos 3θ = J₃ / 2r³.
    const yy = stress[i + 1] - mean;
    const zz = stress[i + 2] - mean;
    const yz = stress[i + 4];
    const xz = stress[i + 5];
    const r = Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + yz * yz + xz * xz)) / 6);
    const J3 = xx * yy * zz + 2 * xy * yz * xz - xx * yz * yz - yy * xz * xz - zz * xy * xy;
    const cosine = r > 0 ? Math.max(-1, Math.min(1, J3 / (2 * r * r * r))) : 1;
    greatest[cell] = mean + 2 * r * Math.cos(Math.acos(cosine) / 3);
  }
  return greatest;
}

/** The stress at which the colours end: one for all the fields, so that they can be compared. */
export function stressLimit(fields: readonly ArrayLike<number>[]): number {
  const limits = fields.map((field) => {
    const sizes = Float32Array.from(field, Math.abs).sort();
    return sizes[Math.floor((1 - CLIPPED) * (sizes.length - 1))];
  });
  return Number(Math.max(...limits).toPrecision(2)) || 1;
}
