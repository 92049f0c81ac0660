import { createBody, gridMesh, orthotropic } from '@eigenfracture/core';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { openingLaw } from '../src/opening.js';

const mesh = gridMesh({ from: [0, 0], to: [1, 1], cells: [1, 1] });
const lawOf = (constants) =>
  createBody({
    mesh,
    analysis: 'plane-strain',
    material: { ...orthotropic(constants), Gc: 1 },
    boundary: [],
  }).elasticLaw(0).anisotropy;
function respond(strain, anisotropy, lambda = NaN, mu = NaN) {
  const [stress, tangent] = [new Float64Array(6), new Float64Array(36)];
  return {
    energy: openingLaw(Float64Array.from(strain), lambda, mu, stress, tangent, anisotropy),
    stress,
    tangent,
  };
}
const strains = fc
  .integer({ min: 1, max: 1e6 })
  .map((n) => [1, 2, 3, 4, 0, 0].map((k) => k && Math.sin(n * k * k + k)));
const options = { seed: 1, numRuns: 1000 };

it('equals the isotropic law when the constants are isotropic', async () => {
  const anisotropy = lawOf({ E1: 2.6, E2: 2.6, G12: 1, nu12: 0.3, angle: 20 });
  const property = fc.property(strains, (strain) => {
    const [found, expected] = [respond(strain, anisotropy), respond(strain, undefined, 1.5, 1)];
    expect(found.energy).toBeCloseTo(expected.energy, 10);
    for (const k of [0, 1, 2, 3, 7, 8, 9, 14, 15, 21])
      expect(found.tangent[k]).toBeCloseTo(expected.tangent[k], 6);
  });
  await fc.assert(property, options);
});

it('has no tension, an eigenstrain that only opens and does no work, and a true tangent', async () => {
  const property = fc.property(
    strains,
    fc.integer({ min: 0, max: 180 }),
    fc.constantFrom(2, 14, 60),
    (strain, angle, E1) => {
      const anisotropy = lawOf({ E1, E2: 1, G12: 0.5, nu12: 0.3, nu23: 0.4, angle });
      const { energy, stress, tangent } = respond(strain, anisotropy);
      const dot = (a) => stress.reduce((sum, value, i) => sum + value * a[i], 0);
      const opened = strain.map((value, i) => value - dot(anisotropy.compliance.subarray(6 * i)));
      const least = ([xx, yy, zz, xy], shear) =>
        Math.min(zz, (xx + yy) / 2 - Math.hypot((xx - yy) / 2, shear * xy));
      expect(
        least(
          stress.map((value) => -value),
          1,
        ),
      ).toBeGreaterThan(-1e-9);
      expect(least(opened, 0.5)).toBeGreaterThan(-1e-9);
      expect(dot(opened)).toBeCloseTo(0, 9);
      expect(energy).toBeCloseTo(dot(strain) / 2, 9);
      const way = [0.3, -0.5, 0.7, 0.4, 0, 0];
      const ahead = respond(
        strain.map((value, i) => value + 1e-8 * way[i]),
        anisotropy,
      ).stress;
      for (let i = 0; i < 4; i++)
        expect((ahead[i] - stress[i]) / 1e-8).toBeCloseTo(
          way.reduce((sum, w, j) => sum + w * tangent[6 * i + j], 0),
          2,
        );
    },
  );
  await fc.assert(property, options);
});
