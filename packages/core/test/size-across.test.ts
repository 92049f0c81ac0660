import { expect, it } from 'vitest';
import { getCellSizeAcross, gridMesh } from '../src/index.js';
import { unitMesh } from './specimens.js';

it('measures a stretched cell along the normal', () => {
  const plane = gridMesh({ from: [0, 0], to: [1, 1], cells: [200, 10] });
  expect(getCellSizeAcross(plane, 0, [0, 3])).toBeCloseTo(0.1, 12);
  expect(getCellSizeAcross(plane, 0, [1, 0])).toBeCloseTo(0.005, 12);
  const solid = gridMesh({ from: [0, 0, 0], to: [1, 2, 30], cells: [1, 1, 1] });
  expect(getCellSizeAcross(solid, 0, [0, 1, 0])).toBeCloseTo(2, 12);
});

it('returns the side length of a square or a cube in any direction, and of its simplices along an axis', () => {
  expect(getCellSizeAcross(unitMesh('grid', 4), 0, [1, 2])).toBeCloseTo(0.25, 12);
  expect(getCellSizeAcross(unitMesh('grid 3D', 4), 0, [1, 2, 3])).toBeCloseTo(0.25, 12);
  for (const shape of ['triangles', 'tetrahedra'] as const)
    expect(getCellSizeAcross(unitMesh(shape, 4, 0), 0, [0, 1, 0])).toBeCloseTo(0.25, 12);
});
