import type { Vector } from '../mesh/vector.js';

const { PI } = Math;

/** Amestoy and Leblond (1992), equation 66: the series in m² of F₁₁, F₁₂/m, F₂₁/m and F₂₂, for a kink of mπ. */
// prettier-ignore
const [F11, F12, F21, F22] = [
  [1, -3 * PI ** 2 / 8, PI ** 2 - 5 * PI ** 4 / 128, PI ** 2 / 9 - 11 * PI ** 4 / 72 + 119 * PI ** 6 / 15360,
    5.0779, -2.88312, -0.0925, 2.996],
  [-3 * PI / 2, 10 * PI / 3 + PI ** 3 / 16, -2 * PI - 133 * PI ** 3 / 180 + 59 * PI ** 5 / 1280,
    12.313906, -7.32433, 1.5793, 4.0216],
  [PI / 2, -4 * PI / 3 - PI ** 3 / 48, -2 * PI / 3 + 13 * PI ** 3 / 30 - 59 * PI ** 5 / 3840,
    -6.176023, 4.44112, -1.534, -2.07],
  [1, -4 - 3 * PI ** 2 / 8, 8 / 3 + 29 * PI ** 2 / 18 - 5 * PI ** 4 / 128,
    -32 / 15 - 4 * PI ** 2 / 9 - 1159 * PI ** 4 / 7200 + 119 * PI ** 6 / 15360,
    10.58254, -4.78511, -1.8804, 7.28],
];

/**
 * The stress intensity factors at the tip of an infinitesimal kink, K*_p = F_pq(m) K_q, from those before the kink.
 * `angle` = mπ is in radians, from the propagation direction towards the normal, and at most π/2 in magnitude. Mode III
 * follows Sih (1965): K*_III = ((1 − m)/(1 + m))^(m/2) K_III.
 */
export function getKinkedIntensities({ 0: KI, 1: KII, 2: KIII }: Vector, angle: number): Vector {
  const m = angle / PI;
  return [
    evaluateSeries(F11, m) * KI + m * evaluateSeries(F12, m) * KII,
    m * evaluateSeries(F21, m) * KI + evaluateSeries(F22, m) * KII,
    KIII && ((1 - m) / (1 + m)) ** (m / 2) * KIII,
  ];
}

function evaluateSeries(series: readonly number[], m: number): number {
  let sum = 0;
  for (let k = series.length - 1; k >= 0; k--) sum = sum * m * m + series[k];
  return sum;
}
