import { gridMesh, SharpCrack } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { bodyOf, crack, load, material, pulled, ramp, simulate, square, triangles } from './bodies.js';

it.each([
  ['triangles', () => bodyOf(triangles(square(16)), { cracks: [crack(0.3, 0.52, 0.6, 0.47)] })],
  [
    'hexahedra',
    () =>
      bodyOf(gridMesh({ from: [0, 0, 0], to: [1, 1, 0.4], cells: [10, 9, 4] }), {
        analysis: 'solid',
        cracks: [{ points: [0, 1, 3, 2].map((k) => [0.3 * (k % 2), 0.5, 0.4 * (k >> 1)]) }],
      }),
  ],
])('finds the fronts of a crack on %s whatever was added and taken back before', (_, make) => {
  let state = 11;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const body = make();
  const sharp = new SharpCrack(body, () => 0.1);
  for (let move = 0; move < 25; move++) {
    const front = sharp.fronts[Math.floor(random() * sharp.fronts.length)];
    if (!front || random() < 0.3) sharp.truncate(Math.floor(random() * sharp.addedSlices.length));
    if (front && sharp.fronts.includes(front)) {
      const kink = random() - 0.5;
      for (const slice of sharp.createExtensionSlices(
        front.map((tip) => ({ tip, kink, length: tip.cellSize })),
      ))
        sharp.add(slice);
    }
    const fresh = new SharpCrack(body, () => 0.1);
    for (const slice of sharp.addedSlices) fresh.add(slice);
    expect(sharp.fronts).toEqual(fresh.fronts);
    expect(sharp.getGrowth()).toBe(fresh.getGrowth());
  }
});

describe('the trials for a band that ends short of its declared tip', () => {
  const problem = (sideways) =>
    pulled(square(21), { cracks: [crack(0, 0.5, 0.255, 0.5)] }, { displacement: [sideways, load] });
  /** Just below the load at which the crack starts. */
  const loadsOf = (given) => {
    const simulation = simulate(given);
    simulation.step(1e-3);
    const critical = 1e-3 * Math.sqrt(material.Gc / simulation.tips()[0].G!);
    return ramp(0.97 * critical, 0.975 * critical, 24);
  };
  const loads = loadsOf(problem(0));

  it('are made once while the loads only scale, also by a run that is resumed', () => {
    const [whole, resumed] = [simulate(problem(0)), simulate(problem(0))];
    const steps = loads.slice(0, -2).map((t) => whole.step(t));
    expect(steps.map(({ iterations }) => iterations)).toEqual(steps.map((_, k) => (k === 0 ? 3 : 1)));
    resumed.restore(whole.save()!);
    for (const t of loads.slice(-2)) expect(resumed.step(t)).toEqual(whole.step(t));
  });

  it('are made again when the loads change their pattern', () => {
    const simulation = simulate(problem(1e-4));
    expect(loads.slice(0, 3).map((t) => simulation.step(t).iterations)).toEqual([3, 3, 3]);
  });
});
