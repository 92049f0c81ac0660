import { SharpCrack } from '@eigenfracture/core';
import { expect, it } from 'vitest';
import { bodyOf, crack, load, material, moved, nodesWhere, run, square, triangles } from './bodies.js';

const { E, nu, Gc } = material;
const error = (value, exact) => Math.abs(value / exact - 1);

/** A plate of 30 by 30 under a tension t. Its cells are 0.05 wide within 1.5 of the middle. */
function plate(cells: string, cracks) {
  const graded = (s) => {
    const x = 4 * s - 2;
    return x + Math.sign(x) * 13 * Math.max(2 * Math.abs(x) - 3, 0) ** 3;
  };
  const grid = moved(square(80), (x, y) => [graded(x), graded(y)]);
  const mesh = cells === 'triangles' ? triangles(grid) : grid;
  const side = (sign) => nodesWhere(mesh, (_, y) => sign * y > 14.99);
  return {
    mesh,
    analysis: 'plane-strain',
    material,
    cracks,
    boundary: [
      { name: 'top', nodes: side(1), traction: [0, load] },
      { name: 'bottom', nodes: side(-1), traction: [0, (...x) => -load(...x)] },
    ],
  };
}

it.each([
  ['squares', 20],
  ['squares', 45],
  ['triangles', 62],
])('gives both K of an inclined crack on %s at %d°, although its band has a width', (cells, degrees) => {
  const [c, s] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const { tips } = run(plate(cells, [crack(-c, -s, c, s)]), [1], () => ({ growth: 'none' })).last;
  const a = Math.hypot(...tips[0].position.map((x, i) => x - tips[1].position[i])) / 2;
  const K = Math.sqrt(Math.PI * a);
  for (const { KI, KII } of tips) {
    expect(Math.abs(KI - K * c * c) / (K * c), 'KI').toBeLessThan(0.02);
    expect(Math.abs(KII - K * c * s) / (K * c), 'KII').toBeLessThan(0.015);
  }
});

it('starts a declared crack at the load of its own length, wherever in a cell it ends', () => {
  const ratios = [0.83, 0.85, 0.87].map((a) => {
    const { steps } = run(plate('squares', [crack(-a, 0.025, a, 0.025)]), [{ follow: 50 }]);
    return steps[0].t / Math.sqrt((E * Gc) / (1 - nu ** 2) / (Math.PI * a));
  });
  for (const ratio of ratios) expect(error(ratio, 1)).toBeLessThan(0.02);
  // The band is the same for all three, and without the extrapolation they are 2.4 % apart.
  expect(error(ratios[0], ratios[2])).toBeLessThan(0.01);
});

it('keeps one tip on a band that weaves about the nodes of random triangles', () => {
  let state = 7;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  const shaken = (x) => (x > 0 && x < 1 ? x + (0.45 * random()) / 12 : x);
  for (let trial = 0; trial < 60; trial++) {
    const mesh = triangles(moved(square(12), (x, y) => [shaken(x), shaken(y)]));
    const y = 0.5 + random() / 40;
    const sharp = new SharpCrack(bodyOf(mesh, { cracks: [crack(0, y, 0.3 + random() / 6, y)] }), () => 0.1);
    for (let advance = 0; advance < 4; advance++) {
      expect(sharp.fronts.length, `trial ${trial}`).toBe(1);
      const [[tip]] = sharp.fronts;
      for (const slice of sharp.createExtensionSlices([
        { tip, kink: random() / 4, length: tip.cellSize / 2 },
      ]))
        sharp.add(slice);
    }
  }
});

it.each(['plane-strain', 'plane-stress'])(
  'does not take free expansion for a shut crack, in %s',
  (analysis) => {
    const mesh = square(21);
    const problem = {
      mesh,
      analysis,
      material: { ...material, expansion: 1e-4 },
      temperature: load,
      cracks: [crack(0, 0.5, 0.4, 0.5)],
      boundary: [{ name: 'pin', nodes: [0], displacement: [0, 0] }],
    };
    expect(run(problem, [500]).warnings).toEqual([]);
  },
);
