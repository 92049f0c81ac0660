import type { AssemblyInputs, AssemblyOutputs } from './assembly-types.js';

/**
 * The driving energy and stress of `Assembly.evaluate`, for an isotropic plane body with linear elements and
 * W_cracked = 0. A run requests both at every step, and this path is several times faster.
 */
export function evaluatePlaneFields(
  { space, materials, isPlaneStress, isIntegrityAtPoints, temperatures }: AssemblyInputs,
  u: Float64Array,
  integrity: Float64Array,
  { drivingEnergy, stress }: AssemblyOutputs,
): void {
  const { gradients: B, weights, start } = space;
  const { cellCount, cellStart, cellNodes } = space.dofMap;
  for (let cell = 0; cell < cellCount; cell++) {
    const { matrix, mu, expansion } = materials.getHookeLaw(cell);
    const thermal = temperatures ? temperatures[cell] * expansion[0] : 0;
    const lambda = matrix[1];
    const first = cellStart[cell];
    const { nodeCount, hasConstantGradients } = space.getElementTable(cell);
    const origin = 2 * cellNodes[first];
    let volume = 0,
      energy = 0,
      sumXX = 0,
      sumYY = 0,
      sumXY = 0;
    let offset = space.getGradientOffset(cell);
    for (let q = start[cell], k = space.getWeightOffset(cell); q < start[cell + 1]; q++, k++) {
      let xx = 0 - thermal,
        yy = xx,
        xy = 0;
      for (let a = 1; a < nodeCount; a++) {
        const ux = u[2 * cellNodes[first + a]] - u[origin];
        const uy = u[2 * cellNodes[first + a] + 1] - u[origin + 1];
        xx += ux * B[offset + 2 * a];
        yy += uy * B[offset + 2 * a + 1];
        xy += ux * B[offset + 2 * a + 1] + uy * B[offset + 2 * a];
      }
      if (!hasConstantGradients) offset += 2 * nodeCount;
      const density = (lambda * (xx + yy) * (xx + yy) + mu * xy * xy) / 2 + mu * (xx * xx + yy * yy);
      if (drivingEnergy && isIntegrityAtPoints) drivingEnergy[q] = density;
      const w = weights[k] * integrity[isIntegrityAtPoints ? q : cell];
      volume += weights[k];
      energy += weights[k] * density;
      sumXX += w * xx;
      sumYY += w * yy;
      sumXY += w * xy;
    }
    if (drivingEnergy && !isIntegrityAtPoints) drivingEnergy[cell] = energy / volume;
    if (!stress) continue;
    const pressure = (lambda * (sumXX + sumYY)) / volume;
    stress[6 * cell] = pressure + (2 * mu * sumXX) / volume;
    stress[6 * cell + 1] = pressure + (2 * mu * sumYY) / volume;
    stress[6 * cell + 2] = isPlaneStress ? 0 : pressure;
    stress[6 * cell + 3] = (mu * sumXY) / volume;
  }
}
