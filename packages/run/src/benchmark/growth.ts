// Specimens in which a crack turns, or grows stably.
import { alongX, createCrack, graded, H, KINKED, peak, rectangle, selectBox, stressed } from './parts.js';
import { MATERIAL, MODULUS, TOUGHNESS, type Specimen } from './specimen.js';

const { PI, sqrt } = Math;

/** A crack along x in a wide plate, under a stress that is given over the one at which it would grow in mode I. */
function widePlate(a: number, [xx, yy, xy]: number[]): Specimen['values'] {
  const unit = TOUGHNESS / sqrt(PI * a);
  return {
    mesh: {
      outline: rectangle(-30 * a, -30 * a, 30 * a, 30 * a),
      size: graded(`min(${alongX(-a, a)}, hypot(abs(x) - ${a}, y) - 4)`, 5 * a),
    },
    cracks: [createCrack([-a, 0], [a, 0])],
    boundary: stressed(unit * xx, unit * yy, unit * xy),
  };
}

/** K_I at the tip of the kink that has no K_II, over K_II of the crack: in pure mode II, and where K_I = K_II. */
const KINK = { shear: 1.2315, mixed: 1.8265, mixedAngle: 57 };
/** In degrees: the sharp crack curves back, so its chord over a tenth of the half-length is this much flatter. */
const CURVING = 1.1;

export function kinking(): Specimen[] {
  const component = 1 / KINK.mixed;
  const mixed = (a: number): Specimen['values'] => widePlate(a, [component, component, component]);
  return [
    {
      name: 'mode-two',
      summary: 'Mode II: a crack in a wide plate in shear',
      source: KINKED,
      reference: TOUGHNESS / (KINK.shear * sqrt(PI * 10)),
      h: H,
      quantity: 'stress at onset',
      measure: { kind: 'onset' },
      values: widePlate(10, [0, 0, 1 / KINK.shear]),
    },
    {
      name: 'mixed-mode',
      summary: 'Modes I and II: a crack at 45° to the tension in a wide plate',
      source: KINKED,
      ...peak('peak stress', (2 * TOUGHNESS) / (KINK.mixed * sqrt(PI * 10))),
      values: mixed(10),
    },
    {
      name: 'kink',
      summary: 'The angle by which that crack turns, over a tenth of its half-length',
      source: `${KINKED}, less the ${CURVING}° by which a sharp crack curves back`,
      quantity: 'kink angle',
      reference: KINK.mixedAngle - CURVING,
      measure: { kind: 'kink', tips: [-20, 20].map((x) => [x, 0]), chord: 2 },
      h: H,
      values: mixed(20),
    },
  ];
}

/** With a′ = a + 0.64 H, the opening is 8 P a′³ / E′H³ and G is 12 P² a′² / E′H³. The crack grows from 20 to about 25. */
export function cantilever(arm = 5, opening = 1.5): Specimen {
  return {
    name: 'cantilever',
    summary: 'Stable growth: a double cantilever, whose arms are tougher than their joint',
    source: 'Kanninen, Int. J. Fract. 9 (1973)',
    quantity: 'force at an opening of 1.5',
    reference: sqrt((8 * (MATERIAL.Gc / 12) ** 1.5 * sqrt(MODULUS * arm ** 3)) / opening),
    measure: { kind: 'force' },
    h: H,
    values: {
      mesh: { outline: [...rectangle(0, -arm, 45, arm), [0, 2], [0, -2]], size: graded(alongX(0, 29), 0.6) },
      material: { ...MATERIAL, Gc: `${MATERIAL.Gc} * (1 + 9 * min(1, max(0, 10 * (abs(y) - 1))))` },
      cracks: [createCrack([0, 0], [20, 0])],
      boundary: {
        pin: { ...selectBox([0, 2], [0, arm]), rigid: true, ux: 0, uy: `${opening} * t` },
        anchor: { ...selectBox([0, -arm], [0, -2]), rigid: true, ux: 0, uy: 0 },
      },
    },
  };
}

export function threeHoles(h = 0.08): Specimen {
  return {
    name: 'three-holes',
    summary: 'A curved path: how far the crack in a beam with three holes has drifted at mid-height',
    source:
      'Bittencourt et al., Eng. Fract. Mech. 55 (1996); the path is that of a sharp crack on quadratic elements',
    quantity: 'drift of the path',
    reference: 1.386,
    measure: { kind: 'drift', from: -6, y: 4 },
    h,
    values: {
      mesh: {
        outline: [
          [-10, 0],
          [-9, 0],
          [9, 0],
          [10, 0],
          [10, 8],
          [0.3, 8],
          [-0.3, 8],
          [-10, 8],
        ],
        holes: Object.fromEntries([2.75, 4.75, 6.75].map((y, i) => [`hole${i}`, { circle: [-4, y, 0.25] }])),
        size: graded('hypot(max(0, abs(x + 6.25 - 0.4 * y) - 0.55), max(0, y - 4.5))', 0.6, h),
      },
      cracks: [createCrack([-6, 0], [-6, 1])],
      // The supports would be crushed first, and are not what is tested.
      regions: Object.fromEntries(
        [
          [-9, 0],
          [9, 0],
          [0, 8],
        ].map((centre, i) => [`pad${i}`, { circle: [...centre, 1.2], Gc: 100 * MATERIAL.Gc }]),
      ),
      boundary: {
        punch: { ...selectBox([-0.3, 8], [0.3, 8]), uy: '-0.2 * t' },
        pin: { ...selectBox([-9, 0]), ux: 0, uy: 0 },
        roller: { ...selectBox([9, 0]), uy: 0 },
      },
    },
  };
}
