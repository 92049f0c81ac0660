// Specimens that test the load at which a crack starts in mode I.
import {
  alongX,
  createCrack,
  E399,
  graded,
  H,
  lattice,
  mirrored,
  peak,
  rectangle,
  selectBox,
  stressed,
  TADA,
  ticks,
} from './parts.js';
import { MATERIAL, TOUGHNESS, type Specimen } from './specimen.js';

const { PI, sqrt, cos, sin, tan } = Math;

export function edgeCrack(a = 6, W = 20): Specimen {
  const half = (PI * a) / (2 * W);
  const shape = (sqrt(tan(half) / half) * (0.752 + (2.02 * a) / W + 0.37 * (1 - sin(half)) ** 3)) / cos(half);
  const stress = TOUGHNESS / (shape * sqrt(PI * a));
  return {
    name: 'edge-crack',
    summary: 'Mode I: a strip in tension, a/W = 0.3',
    source: TADA,
    ...peak('peak stress', stress),
    values: {
      mesh: { outline: rectangle(0, -40, W, 40), size: graded(alongX(0, a + 2), 3) },
      cracks: [createCrack([0, 0], [a, 0])],
      boundary: stressed(0, stress),
    },
  };
}

export function centreCrack(a = 8, b = 20): Specimen {
  const shape = (1 - 0.025 * (a / b) ** 2 + 0.06 * (a / b) ** 4) / sqrt(cos((PI * a) / (2 * b)));
  const stress = TOUGHNESS / (shape * sqrt(PI * a));
  return {
    name: 'centre-crack',
    summary: 'Mode I with two tips: a strip in tension, 2a/W = 0.4',
    source: TADA,
    ...peak('peak stress', stress),
    values: {
      mesh: { outline: rectangle(-b, -60, b, 60), size: graded(alongX(-a - 2, a + 2), 4) },
      cracks: [createCrack([-a, 0], [a, 0])],
      boundary: stressed(0, stress),
    },
  };
}

export function bend(isMeshed: boolean, a = 10, W = 20): Specimen {
  const r = a / W;
  const shape =
    (3 * sqrt(r) * (1.99 - r * (1 - r) * (2.15 - 3.93 * r + 2.7 * r ** 2))) /
    (2 * (1 + 2 * r) * (1 - r) ** 1.5);
  const force = (TOUGHNESS * sqrt(W)) / (4 * shape);
  const notch = isMeshed
    ? [
        [-0.01, 0],
        [0, a],
        [0.01, 0],
      ]
    : [];
  return {
    name: isMeshed ? 'bend-notch' : 'bend',
    summary: `Mode I: three-point bend, with ${isMeshed ? 'a meshed notch' : 'a declared crack'}`,
    source: E399,
    ...peak('peak force', force),
    values: {
      mesh: {
        outline: [
          [-44, 0],
          [-2 * W, 0],
          ...notch,
          [2 * W, 0],
          [44, 0],
          [44, W],
          [0.5, W],
          [-0.5, W],
          [-44, W],
        ],
        size: graded(`hypot(x, max(0, y - ${a + 3})) - 2`, 2),
      },
      cracks: isMeshed ? [] : [createCrack([0, 0], [0, a])],
      boundary: {
        punch: { ...selectBox([-0.5, W], [0.5, W]), force: [0, `${-force} * t`] },
        pin: { ...selectBox([-2 * W, 0]), ux: 0, uy: 0 },
        roller: { ...selectBox([2 * W, 0]), uy: 0 },
      },
    },
  };
}

export function compact(a = 20, W = 40): Specimen {
  const r = a / W;
  const shape =
    ((2 + r) * (0.886 + 4.64 * r - 13.32 * r ** 2 + 14.72 * r ** 3 - 5.6 * r ** 4)) / (1 - r) ** 1.5;
  const force = (TOUGHNESS * sqrt(W)) / shape;
  return {
    name: 'compact',
    summary: 'Mode I: compact tension, pulled at its holes',
    source: E399,
    ...peak('peak force', force),
    values: {
      mesh: {
        outline: rectangle(-10, -24, W, 24),
        holes: { upper: { circle: [0, 11, 5] }, lower: { circle: [0, -11, 5] } },
        size: graded(alongX(-10, a + 3), 2),
      },
      cracks: [createCrack([-10, 0], [a, 0])],
      boundary: {
        upper: { group: 'upper', force: [0, `${force} * t`] },
        lower: { group: 'lower', force: [0, `${-force} * t`] },
      },
    },
  };
}

export function hole(a = 5, R = 10): Specimen {
  const s = a / (R + a);
  const stress = TOUGHNESS / (0.5 * (3 - s) * (1 + 1.243 * (1 - s) ** 3) * sqrt(PI * a));
  return {
    name: 'hole',
    summary: 'Mode I in a stress gradient: two cracks at a hole in a wide plate',
    source: TADA,
    ...peak('peak stress', stress),
    values: {
      mesh: {
        outline: rectangle(-400, -400, 400, 400),
        holes: { bore: { circle: [0, 0, R] } },
        size: `min(0.1 * hypot(x, y), ${graded(alongX(-R - a - 2, R + a + 2), 60)} + 0.5 * max(0, 9 - hypot(x, y))) + 0.01`,
      },
      cracks: [1, -1].map((side) => createCrack([side * (R - H), 0], [side * (R + a), 0])),
      boundary: stressed(0, stress),
    },
  };
}

export function turnedGrid(a = 6, angle = PI / 6): Specimen {
  const stress = TOUGHNESS / sqrt(PI * a);
  const [c, s] = [cos(angle), sin(angle)];
  return {
    name: 'turned-grid',
    summary: 'Mode I on square cells, with the crack at 30° to them',
    source: 'Griffith, Phil. Trans. R. Soc. A 221 (1921)',
    ...peak('peak stress', stress),
    mesh: () => lattice(mirrored(ticks(H, 8, 180, H / 2)), mirrored(ticks(H, 5.5, 180, H / 2))),
    values: {
      cracks: [createCrack([-a * c, -a * s], [a * c, a * s])],
      boundary: stressed(stress * s * s, stress * c * c, -stress * s * c),
    },
  };
}

export function strength(stress = 20): Specimen {
  return {
    name: 'strength',
    summary: "A new crack: a plain bar in tension, which is given the material's strength",
    source: 'Exact',
    ...peak('peak stress', stress),
    values: {
      mesh: { outline: rectangle(0, -15, 30, 15), size: graded('abs(y) - 1', 0.8) },
      material: { ...MATERIAL, strength: stress },
      boundary: stressed(0, stress),
    },
  };
}

export function penny(a = 5, h = 0.625): Specimen {
  const stress = (TOUGHNESS * sqrt(PI)) / (2 * sqrt(a));
  const rim = Array.from({ length: 17 }, (_, i) => [a * cos((PI * i) / 32), 0, a * sin((PI * i) / 32)]);
  const across = ticks(h, a + 2 * h, 40);
  return {
    name: 'penny',
    summary: 'In 3D: a quarter of a penny-shaped crack in a large block',
    source: 'Sneddon, Proc. R. Soc. A 187 (1946)',
    ...peak('peak stress', stress),
    h,
    mesh: () => lattice(across, mirrored(ticks(h, 2 * h, 40, h / 2)), across),
    values: {
      analysis: 'solid',
      cracks: [createCrack([0, 0, 0], ...rim)],
      boundary: {
        top: { group: 'top', traction: [0, `${stress} * t`, 0] },
        bottom: { group: 'bottom', traction: [0, `${-stress} * t`, 0] },
        left: { group: 'left', ux: 0 },
        back: { group: 'back', uz: 0 },
      },
    },
  };
}
