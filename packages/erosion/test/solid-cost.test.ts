import {
  getCellCentre,
  createMesh,
  getSignedDistances,
  getNodeCoordinates,
  getSliceSection,
} from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { findNotches, neighbourhoodCost } from '../src/index.js';
import { row } from './bodies.js';
import { box, rectangle, slab, slitted, solidOf, tetrahedra } from './solids.js';

const epsilon = 0.15;
const priceOf = (body, widthCorrection = true) =>
  neighbourhoodCost(body, { epsilon, widthCorrection }).energy();

describe('the neighbourhood of a crack in 3D', () => {
  it.each([
    ['cubes', box([10, 10, 10])],
    ['tetrahedra', tetrahedra(box([10, 10, 10]))],
  ])("has Steiner's volume on %s", (_, mesh) => {
    const body = solidOf(mesh, {
      cracks: [{ points: rectangle(0.3, 0.7, 0.2, 0.8).points.map(([x, , z]) => [x, 0.55, z]) }],
    });
    const steiner = (a, b, c) =>
      (a * b * c +
        2 * (a * b + b * c + c * a) * epsilon +
        Math.PI * (a + b + c) * epsilon ** 2 +
        (4 / 3) * Math.PI * epsilon ** 3) /
      (2 * epsilon);
    expect(Math.abs(priceOf(body) / steiner(0.4, 0.6, 0) - 1)).toBeLessThan(0.015);
    expect(Math.abs(priceOf(body, false) / steiner(0.4, 0.6, 0.1) - 1)).toBeLessThan(0.015);
  });

  it('is clipped to the body, and takes Gc from each region', () => {
    const mesh = box([10, 10, 10]);
    const cells = row(0, 1000).filter((cell) => getCellCentre(mesh, cell)[0] < 0.3);
    const cracks = [rectangle(-1, 2)];
    expect(priceOf(solidOf(mesh, { cracks }))).toBeCloseTo(1, 1.7);
    const regions = [{ name: 'tough', cells, material: { Gc: 3 } }];
    expect(priceOf(solidOf(mesh, { cracks, regions })) / 1.6).toBeCloseTo(1, 1.7);
  });

  it('costs Gc per area at a slant to the mesh', () => {
    const points = [
      [-1, -0.15, -1],
      [2, 0.75, -1],
      [2, 1.35, 2],
      [-1, 0.45, 2],
    ];
    const area = Math.hypot(1, 0.3, 0.2);
    for (const mesh of [box([12, 12, 12]), tetrahedra(box([8, 8, 8]))]) {
      expect(Math.abs(priceOf(solidOf(mesh, { cracks: [{ points }] })) / area - 1)).toBeLessThan(0.02);
    }
  });

  it('foretells what a cell adds, and takes it back', () => {
    const mesh = box([10, 10, 10]);
    const cost = neighbourhoodCost(solidOf(mesh, { cracks: [rectangle(0, 0.5)] }), {
      epsilon,
      widthCorrection: true,
    });
    const section = getSliceSection(mesh, {
      cell: 555,
      crack: 0,
      levelSet: getSignedDistances(mesh, 555, getCellCentre(mesh, 555), [0, 1, 0]),
    });
    const [before, increase] = [cost.energy(), cost.increase(555, section)];
    cost.add(555, section);
    expect(increase).toBeGreaterThan(0);
    expect(cost.energy()).toBeCloseTo(before + increase, 12);
    cost.undo();
    expect(cost.energy()).toBe(before);
  });
});

describe('notches in 3D', () => {
  it('finds the tip and both faces of a slit, which is paid for', () => {
    for (const mesh of [slitted(slab(8)), tetrahedra(slitted(slab(8)))]) {
      const notches = findNotches(solidOf(mesh), epsilon);
      const tips = notches.map(({ tips }) =>
        tips.map((node) => getNodeCoordinates(mesh, node).join()).sort(),
      );
      expect(tips).toEqual([['0.5,0.5,0', '0.5,0.5,0.125', '0.5,0.5,0.25']]);
      expect(notches[0].faces).toHaveLength(mesh.cellCount === 128 ? 16 : 32);
      expect(priceOf(solidOf(mesh))).toBe(0);
    }
  });

  it('takes a narrow slot for one, but not a wide one or a step', () => {
    const grid = slab(20);
    const count = (removed) => {
      const cells = row(0, grid.cellCount)
        .filter((cell) => !removed(...getCellCentre(grid, cell)))
        .map((cell) => [...grid.cellNodes.subarray(8 * cell, 8 * cell + 8)]);
      return findNotches(solidOf(createMesh({ dimension: 3, coordinates: grid.coordinates, cells })), epsilon)
        .length;
    };
    expect(count((x, y) => x < 0.5 && y > 0.5 && y < 0.55)).toBe(1);
    expect(count((x, y) => x < 0.5 && y > 0.3 && y < 0.7)).toBe(0);
    expect(count((x, y) => x < 0.5 && y > 0.5)).toBe(0);
  });
});
