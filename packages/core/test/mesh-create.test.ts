import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../src/base/errors.js';
import { createMesh, type MeshInput } from '../src/mesh/create.js';
import { gridMesh } from '../src/mesh/grid.js';
import { cellMeasures } from '../src/mesh/measure.js';
import { nodesOfCell } from '../src/mesh/mesh.js';

const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];
const CUBE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];
const HEXAHEDRON = [0, 1, 2, 3, 4, 5, 6, 7];
const input2D = (coordinates: number[], ...cells: number[][]): MeshInput => ({
  dimension: 2,
  coordinates,
  cells,
});
const input3D = (coordinates: number[], ...cells: number[][]): MeshInput => ({
  dimension: 3,
  coordinates,
  cells,
});
const getMeasures = (input: MeshInput) => [...cellMeasures(createMesh(input))];

describe('cellMeasures', () => {
  test('is exact for a trapezium, a tetrahedron and a frustum', () => {
    expect(getMeasures(input2D([0, 0, 4, 0, 3, 2, 1, 2], [0, 1, 2, 3]))).toEqual([6]);
    expect(getMeasures(input3D([0, 0, 0, 2, 0, 0, 0, 3, 0, 5, 7, 4], [0, 1, 2, 3]))).toEqual([4]);
    const frustum = [0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0, 3, 1, 0, 3, 1, 1, 3, 0, 1, 3];
    expect(getMeasures(input3D(frustum, HEXAHEDRON))[0]).toBeCloseTo(7, 13);
  });

  test('is exact for a twisted hexahedron', () => {
    // The top is the bottom rotated by 90°, so the section at height z has the area 2 ((1 − z)² + z²).
    const twisted = [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 1, 1, -1, 0, 1, 0, -1, 1, 1, 0, 1];
    expect(getMeasures(input3D(twisted, HEXAHEDRON))[0]).toBeCloseTo(4 / 3, 13);
  });

  test('sums to the box volume for perturbed interior nodes and any cell orientation', async () => {
    const noise = fc.array(fc.double({ min: -0.08, max: 0.08, noNaN: true }), {
      minLength: 192,
      maxLength: 192,
    });
    const property = fc.property(fc.constantFrom(2, 3), noise, (dimension, shifts) => {
      const fill = (value: number) => Array<number>(dimension).fill(value);
      const grid = gridMesh({ from: fill(0), to: fill(1.5), cells: fill(3) });
      const coordinates = grid.coordinates.map((x, i) => (x > 0 && x < 1.5 ? x + shifts[i] : x));
      const cells = Array.from({ length: grid.cellCount }, (_, cell) => {
        const nodes = [...nodesOfCell(grid, cell)];
        if (shifts[cell] > 0) return nodes;
        return dimension === 2 ? nodes.reverse() : [...nodes.slice(4), ...nodes.slice(0, 4)];
      });
      const measures = getMeasures({ dimension, coordinates, cells });
      expect(Math.min(...measures)).toBeGreaterThan(0);
      expect(measures.reduce((a, b) => a + b)).toBeCloseTo(1.5 ** dimension, 12);
      expect([...cellMeasures(grid)]).toEqual(measures.map(() => 0.5 ** dimension));
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('createMesh', () => {
  test('reorients only the inverted cells', () => {
    expect([...createMesh(input2D(SQUARE, [0, 1, 2], [0, 3, 2])).cellNodes]).toEqual([0, 1, 2, 0, 2, 3]);
    expect(getMeasures(input3D(CUBE, [0, 3, 1, 4]))).toEqual([1 / 6]);
  });

  test('removes unreferenced nodes, renumbers the groups and warns of removed group nodes', () => {
    const warnings: string[] = [];
    const mesh = createMesh({
      ...input2D([9, 9, ...SQUARE], [1, 2, 3], [1, 3, 4]),
      groups: [
        { name: 'points', nodes: [4, 0, 2, 4] },
        {
          number: 7,
          facets: [
            [2, 1],
            [1, 2],
            [2, 3],
          ],
        },
        { name: 'upper', cells: [1, 1] },
      ],
      warn: (message) => warnings.push(message),
    });
    expect([...mesh.coordinates]).toEqual(SQUARE);
    const toIndices = (...items: number[]) => Int32Array.from(items);
    expect(mesh.groups).toEqual([
      { name: 'points', dimension: 0, nodes: toIndices(1, 3), cells: toIndices() },
      {
        number: 7,
        dimension: 1,
        nodes: toIndices(0, 1, 2),
        cells: toIndices(),
        facets: [
          [1, 0],
          [1, 2],
        ],
      },
      { name: 'upper', dimension: 2, nodes: toIndices(0, 2, 3), cells: toIndices(1) },
    ]);
    expect(warnings).toEqual([expect.stringContaining('"points" loses 1 of its 3 nodes')]);
  });

  test('does not merge the coincident nodes of a slit', () => {
    expect(createMesh(input2D([...SQUARE, 0, 0], [0, 1, 2], [4, 2, 3])).nodeCount).toBe(5);
  });

  test('accepts thin cells, small length units and a 180° corner', () => {
    expect(getMeasures(input2D([0, 0, 1e-9, 0, 0, 1e-15], [0, 1, 2]))[0] / 5e-25).toBeCloseTo(1, 12);
    const needle = CUBE.map((x, i) => (i % 3 < 2 ? x * 1e-6 : x));
    expect(getMeasures(input3D(needle, HEXAHEDRON))[0] / 1e-12).toBeCloseTo(1, 12);
    expect(getMeasures(input2D([0, 0, 1, 0, 0.333333, 0.666666, 0, 1], [0, 1, 2, 3]))[0]).toBeCloseTo(0.5, 5);
  });

  test.each([
    [/collapsed cell, cell 0/, input2D([0.1, 0.1, 0.2, 0.3, 0.3, 0.5], [0, 1, 2])],
    [/collapsed cell, cell 1/, input2D(SQUARE, [0, 1, 2], [0, 2, 3, 3])],
    [/collapsed/, input3D(CUBE, [0, 1, 2, 3])],
    [/tangled cell, cell 0.*\(0, 0\)/, input2D(SQUARE, [0, 1, 3, 2])],
    [/tangled/, input2D([0, 0, 1, 0, 0.4, 0.4, 0, 1], [0, 1, 2, 3])],
    [/tangled/, input3D(CUBE, [0, 1, 2, 3, 4, 5, 7, 6])],
    [/cell 0 and cell 1 overlap/, input2D([0, 0, 1, 0, 1, 1, 0.8, 0.2], [0, 1, 2], [0, 2, 3])],
    [/overlap/, input3D(CUBE, [0, 1, 3, 4], [1, 0, 3, 6])],
    [/element 40/, { ...input2D(SQUARE, [0, 1, 1]), cellLabel: (cell: number) => `element ${40 + cell}` }],
    [/no node 4 for cell 0/, input2D(SQUARE, [1, 2, 4])],
    [/3 or 4 corners/, input2D(SQUARE, [0, 1])],
    [/at least one cell/, input2D(SQUARE)],
    [/flat list/, input2D([0, 0, 1, 0, 1], [0, 1, 2])],
    [/must be finite/, input2D([0, 0, 1, 0, NaN, 1], [0, 1, 2])],
    [/no cell 1 for group "g"/, { ...input2D(SQUARE, [0, 1, 2]), groups: [{ name: 'g', cells: [1] }] }],
  ])('throws %s', (message, input) => {
    expect(() => createMesh(input)).toThrow(message);
    expect(() => createMesh(input)).toThrow(InputError);
  });
});
