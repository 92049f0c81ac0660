import { getKinkedIntensities } from '@eigenfracture/core';

export interface StressIntensity {
  readonly KI: number;
  readonly KII: number;
}

export const MAX_KINK_ANGLE = (80 * Math.PI) / 180;

/** K after a kink by this angle, counter-clockwise. */
export function computeKinkedIntensity({ KI, KII }: StressIntensity, angle: number): StressIntensity {
  const K = getKinkedIntensities([KI, KII, 0], angle);
  return { KI: K[0], KII: K[1] };
}

/** The principle of local symmetry: the angle of the kink that has no K_II. */
export function findLocalSymmetryAngle({ KI, KII }: StressIntensity): number {
  let [low, high] = [0, MAX_KINK_ANGLE];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    if (computeKinkedIntensity({ KI, KII: -Math.abs(KII) }, middle).KII < 0) low = middle;
    else high = middle;
  }
  return -Math.sign(KII) * low;
}
