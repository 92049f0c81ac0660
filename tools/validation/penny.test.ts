import { describe, expect, it } from 'vitest';
import { createCubeMesh, MATERIAL, RADIUS } from './penny/cube.ts';
import {
  computeCutCellArea,
  computeCrackDisplacement,
  EXACT_RELEASE,
  computeReleasedEnergy,
} from './penny/energy-release.ts';

describe('a penny-shaped crack', () => {
  it('has an exact field that is in equilibrium', () => {
    const h = 1e-3;
    const point = [0.7, 0.4, 0.5];
    /** ∂²u_c / ∂x_i ∂x_j */
    const getSecondDerivative = (c: number, i: number, j: number): number =>
      [
        [1, 1],
        [-1, -1],
        [1, -1],
        [-1, 1],
      ].reduce((sum, [a, b]) => {
        const [x, y, z] = point.map((value, k) => value + h * (a * Number(k === i) + b * Number(k === j)));
        return sum + (a * b * computeCrackDisplacement(x, y, z)[c]) / (4 * h * h);
      }, 0);
    for (const c of [0, 1, 2]) {
      const laplacian =
        getSecondDerivative(c, 0, 0) + getSecondDerivative(c, 1, 1) + getSecondDerivative(c, 2, 2);
      const gradientOfDivergence =
        getSecondDerivative(0, 0, c) + getSecondDerivative(1, 1, c) + getSecondDerivative(2, 2, c);
      expect(-gradientOfDivergence / laplacian).toBeCloseTo(1 - 2 * MATERIAL.nu, 3);
    }
  });

  it("releases Sneddon's energy as the cells shrink", () => {
    const [coarse, fine] = [12, 24].map((n) => {
      const mesh = createCubeMesh('grid', n);
      return Math.abs(computeReleasedEnergy(mesh) / EXACT_RELEASE / computeCutCellArea(mesh, n) ** 1.5 - 1);
    });
    // The crack is one cell thick, which alone gives an error of the order of h / a.
    expect(coarse).toBeLessThan((0.5 * (2 / 12)) / RADIUS);
    expect(Math.log2(coarse / fine)).toBeGreaterThan(0.5);
  });
});
