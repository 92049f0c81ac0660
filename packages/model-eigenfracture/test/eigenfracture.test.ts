import { gridMesh, Simulation, type Problem } from '@eigenfracture/core';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eigenfracture } from '../src/index.js';
import { openingLaw } from '../src/opening.js';

describe('the opening law', () => {
  const strains = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 6, maxLength: 6 });
  const law = (strain: number[], lambda: number) => {
    const [stress, tangent] = [new Float64Array(6), new Float64Array(36)];
    return { energy: openingLaw(Float64Array.from(strain), lambda, 1, stress, tangent), stress, tangent };
  };
  const leastMinor = ([xx, yy, zz, xy, yz, xz]: number[]) => {
    const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    return Math.min(xx, yy, zz, xx * yy - xy * xy, yy * zz - yz * yz, xx * zz - xz * xz, determinant);
  };

  it('meets the conditions for a minimum: ε* ⪰ 0, σ ⪯ 0 and σ : ε* = 0', async () => {
    await fc.assert(
      fc.property(strains, fc.constantFrom(-0.5, 0, 1.5, 50), (percent, lambda) => {
        const strain = percent.map((value) => value / 100);
        const { stress, energy } = law(strain, lambda);
        const mean = (lambda * (stress[0] + stress[1] + stress[2])) / (3 * lambda + 2);
        const opening = strain.map((value, i) =>
          i < 3 ? value - (stress[i] - mean) / 2 : (value - stress[i]) / 2,
        );
        const work = (field) => field.reduce((sum, value, i) => sum + value * stress[i], 0);
        expect(leastMinor(opening)).toBeGreaterThan(-1e-9);
        expect(leastMinor([...stress].map((value) => -value / (2 + Math.abs(lambda))))).toBeGreaterThan(
          -1e-9,
        );
        expect(work(opening.map((value, i) => (i < 3 ? value : 2 * value)))).toBeCloseTo(0, 9);
        expect(energy).toBeCloseTo(work(strain) / 2, 9);
      }),
      { seed: 4 },
    );
  });

  it('has the derivative of its stress as tangent', () => {
    for (const shift of [-2, -0.5, 0, 0.3]) {
      const strain = [0.9 + shift, -0.8 + shift, 0.1 + shift, 0.5, -0.2, 0.3];
      const { tangent } = law(strain, 1.5);
      strain.forEach((value, j) => {
        const [low, high] = [-1e-6, 1e-6].map((step) => law(strain.with(j, value + step), 1.5).stress);
        high.forEach((_, i) => expect((high[i] - low[i]) / 2e-6).toBeCloseTo(tangent[6 * i + j], 6));
      });
    }
  });
});

describe('a notched square', () => {
  const mesh = gridMesh({ from: [0, 0], to: [1, 1], cells: [24, 25] });
  const side = (name: string) => mesh.groups.find((group) => group.name === name)!.nodes;
  const notched = (shear: number, analysis: Problem['analysis'] = 'plane-strain'): Problem => ({
    mesh,
    analysis,
    material: { E: 210, nu: 0.3, Gc: 0.0027 },
    cracks: [{ points: [0, 0.5].map((x) => [x, 0.5]) }],
    boundary: [
      {
        name: 'grip',
        nodes: side('top'),
        displacement: [(_x, _y, _z, t) => shear * Math.max(t, 0), (_x, _y, _z, t) => t],
      },
      { name: 'base', nodes: side('bottom'), displacement: [0, 0] },
    ],
  });
  const run = (problem: Problem, options, loads: number[]) => {
    const warnings: string[] = [];
    const simulation = new Simulation(problem, eigenfracture(options), {
      warn: (text) => warnings.push(text),
    });
    return { forces: loads.map((t) => simulation.step(t).boundary[0].force[1]), warnings };
  };

  it.each([
    ['plane-strain', 'opening'],
    ['plane-stress', 'opening'],
    ['plane-strain', 'contact'],
    ['plane-stress', 'contact'],
  ] as const)('parts, then regains its stiffness when shut, in %s with %s', (analysis, eigenstrain) => {
    const problem = notched(0, analysis);
    const { forces, warnings } = run(problem, { eigenstrain }, [0.004, 0.006, -0.002]);
    const [intact] = run({ ...problem, cracks: [] }, {}, [-0.002]).forces;
    expect(forces[0]).toBeGreaterThan(0.45);
    expect(Math.abs(forces[1])).toBeLessThan(1e-3);
    expect(forces[2] / intact).toBeCloseTo(1, 1.7);
    expect(warnings).toEqual([]);
  });

  it('carries nothing once parted if ε* is unrestricted', () => {
    const { forces } = run(notched(0), { eigenstrain: 'unrestricted' }, [0.006, -0.002]);
    for (const force of forces) expect(force).toBeCloseTo(0, 8);
  });

  // Pulled a little sideways, the crack turns and crosses mesh lines.
  const slanted = notched(0.3);

  it('warns that an opening eigenstrain locks a crack that crosses mesh lines', () => {
    const { forces, warnings } = run(slanted, { eigenstrain: 'opening' }, [0.01]);
    expect(forces[0]).toBeGreaterThan(0.01);
    expect(warnings).toEqual([expect.stringContaining('although the crack is open')]);
  });

  it('opens that crack freely with contact, and shuts it', () => {
    const { forces, warnings } = run(slanted, {}, [0.01, -0.002]);
    const [intact] = run({ ...slanted, cracks: [] }, {}, [-0.002]).forces;
    expect(forces[0]).toBeCloseTo(0, 6);
    expect(forces[1] / intact).toBeGreaterThan(0.9);
    expect(warnings).toEqual([]);
  });

  it.each(['unrestricted', 'contact'] as const)('resumes from a saved state, with %s', (eigenstrain) => {
    const [whole, resumed] = [0, 1].map(() => new Simulation(slanted, eigenfracture({ eigenstrain })));
    let t = 0.004;
    while (whole.step(t).fracture === whole.initialFracture) t += 2e-5;
    resumed.restore(whole.save()!);
    expect(resumed.step(0.01).fracture).toBe(whole.step(0.01).fracture);
    expect(resumed.damage()).toEqual(whole.damage());
  });
});

it('parts a notched cube, which regains its stiffness when shut', () => {
  const mesh = gridMesh({ from: [0, 0, 0], to: [1, 1, 1], cells: [8, 9, 4] });
  const side = (name: string) => mesh.groups.find((group) => group.name === name)!.nodes;
  const forces = (cracks, loads: number[]) => {
    const boundary = [
      { name: 'grip', nodes: side('top'), displacement: [0, (_x, _y, _z, t) => t, 0] },
      { name: 'base', nodes: side('bottom'), displacement: [0, 0, 0] },
    ];
    const simulation = new Simulation(
      { mesh, analysis: 'solid', material: { E: 210, nu: 0.3, Gc: 0.0027 }, cracks, boundary },
      eigenfracture(),
    );
    return loads.map((t) => simulation.step(t).boundary[0].force[1]);
  };
  const [open, shut] = forces(
    [
      {
        points: [
          [0, 0.5, 0],
          [0.5, 0.5, 0],
          [0.5, 0.5, 1],
          [0, 0.5, 1],
        ],
      },
    ],
    [0.008, -0.002],
  );
  expect(open).toBeCloseTo(0, 6);
  expect(shut / forces([], [-0.002])[0]).toBeGreaterThan(0.95);
});
