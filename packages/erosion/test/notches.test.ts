import { getNodeCoordinates } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { epsilonFromMesh } from '../src/crack/epsilon.js';
import { findNotches } from '../src/index.js';
import { bodyOf, crack, slit, square, triangles, turned, without } from './bodies.js';

const notchesOf = (mesh, radius = 0.1) => findNotches(bodyOf(mesh), radius);
const degrees = Math.PI / 180;

describe('notches', () => {
  it.each([0, 1, 55])('include a wedge of %i°, with both faces and no more', (opening) => {
    for (const mesh of [slit(20, opening * degrees), triangles(slit(20, opening * degrees))]) {
      const [notch, ...others] = notchesOf(mesh);
      expect(others).toEqual([]);
      expect(notch.tips.map((tip) => getNodeCoordinates(mesh, tip))).toEqual([[0.5, 0.5]]);
      expect(notch.faces).toHaveLength(20);
    }
  });

  it('include a slit at any angle', () => {
    for (const angle of [0.3, 2, 4]) expect(notchesOf(turned(slit(20), angle))).toHaveLength(1);
  });

  it('include a slot only if it is narrow against the radius', () => {
    const slot = without(square(40), (x, y) => x < 0.5 && Math.abs(y - 0.5) < 0.025);
    expect(notchesOf(slot, 0.1).map(({ tips }) => tips.length)).toEqual([2]);
    expect(notchesOf(slot, 0.025)).toEqual([]);
  });

  it('exclude blunt notches, inner corners, holes and plain sides', () => {
    expect(notchesOf(slit(20, 70 * degrees))).toEqual([]);
    expect(notchesOf(without(square(20), (x, y) => x > 0.5 && y > 0.5))).toEqual([]);
    expect(notchesOf(without(square(40), (x, y) => Math.hypot(x - 0.5, y - 0.5) < 0.25))).toEqual([]);
    expect(notchesOf(triangles(square(10)))).toEqual([]);
  });
});

describe('the default ε', () => {
  const epsilonOf = (mesh, cracks = []) => epsilonFromMesh(bodyOf(mesh, { cracks }));

  it("is the paper's √(2ah/π) for a centre crack, so it shrinks more slowly than h", () => {
    for (const n of [50, 200]) {
      expect(epsilonOf(square(n), [crack(0.35, 0.5, 0.65, 0.5)])).toBeCloseTo(
        Math.sqrt(0.3 / n / Math.PI),
        12,
      );
    }
  });

  it('is the same for a meshed and a declared crack', () => {
    const declared = epsilonOf(square(40), [crack(0, 0.5, 0.5, 0.5)]);
    // The band lies half a cell nearer to the top.
    expect((declared / epsilonOf(slit(40))) ** 2).toBeCloseTo(1 - 1 / 40, 12);
  });

  it('follows a short ligament, but stays above two cells', () => {
    expect(epsilonOf(square(100), [crack(0, 0.5, 0.8, 0.5)])).toBeCloseTo(Math.sqrt(0.002 / Math.PI), 12);
    expect(epsilonOf(square(20), [crack(0, 0.5, 0.8, 0.5)])).toBeCloseTo(0.1, 12);
  });
});
