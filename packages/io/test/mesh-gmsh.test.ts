import { gridMesh, nodesOfCell } from '@eigenfracture/core';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeMesh } from '../src/mesh/describe.js';
import {
  ENCODINGS,
  groupOf,
  parse,
  PLATE,
  positions,
  refusal,
  writeGmsh,
  type Specimen,
} from './mesh-fixtures.js';

const v2 = (specimen: Specimen) => writeGmsh(specimen, { version: '2.2' }).toString();
const v4 = (specimen: Specimen) => writeGmsh(specimen, { version: '4.1' }).toString();

test.each(ENCODINGS)('reads cells and groups from %o', (encoding) => {
  const { mesh, warnings } = parse(writeGmsh(PLATE, encoding));
  expect(describeMesh(mesh)).toEqual({
    dimension: 2,
    nodes: 6,
    cells: 3,
    measure: 2,
    groups: [
      { name: 'tip', number: 1, dimension: 0, nodes: 1, cells: 0 },
      { name: 'côté bas', number: 1, dimension: 1, nodes: 3, cells: 0 },
      { number: 2, dimension: 1, nodes: 3, cells: 0 },
      { name: 'plate', number: 1, dimension: 2, nodes: 6, cells: 3 },
      { number: 8, dimension: 2, nodes: 4, cells: 2 },
    ],
  });
  expect(positions(mesh, groupOf(mesh, 'tip').nodes)).toEqual([[2, 1]]);
  expect(groupOf(mesh, 'côté bas').facets).toEqual([
    [0, 1],
    [1, 2],
  ]);
  expect(warnings).toEqual([]);
});

test('returns every bit of a mesh written in any encoding, with any node numbers', async () => {
  const extent = fc.double({ min: 1, max: 9, noNaN: true });
  const box = fc.array(fc.tuple(extent, fc.integer({ min: 1, max: 3 })), { minLength: 2, maxLength: 3 });
  const tags = fc.uniqueArray(fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 2e9 })), {
    minLength: 64,
    maxLength: 64,
  });
  const scale = fc.constantFrom(1e-9, 1e-3, 1, 1e7);
  const property = fc.property(
    box,
    scale,
    tags,
    fc.constantFrom(...ENCODINGS),
    (axes, unit, tag, encoding) => {
      const grid = gridMesh({
        from: axes.map(([size]) => (-size * unit) / 7),
        to: axes.map(([size]) => size * unit),
        cells: axes.map(([, count]) => count),
      });
      const { dimension, coordinates } = grid;
      const nodes = Array.from({ length: grid.nodeCount }, (_, n): Specimen['nodes'][0] => {
        const [x, y, z = 0] = coordinates.subarray(dimension * n, dimension * (n + 1));
        return [tag[n], x, y, z];
      });
      const elements = Array.from({ length: grid.cellCount }, (_, c) =>
        Array.from(nodesOfCell(grid, c), (n) => tag[n]),
      );
      const blocks = [{ dimension, type: dimension === 2 ? 3 : 5, groups: [], elements }];
      const { mesh } = parse(writeGmsh({ nodes, blocks }, encoding));
      expect(mesh.coordinates).toEqual(coordinates);
      expect(mesh.cellNodes).toEqual(grid.cellNodes);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 100 });
});

test('runs second-order cells on their corners, with one warning', () => {
  // prettier-ignore
  const { mesh, warnings } = parse(v4({
    nodes: [[1, 0, 0, 0], [2, 2, 0, 0], [3, 0, 2, 0], [4, 1, 0, 0], [5, 1.4, 1.4, 0], [6, 0, 1, 0]],
    blocks: [
      { dimension: 1, type: 8, groups: [1], elements: [[2, 3, 5]] },
      { dimension: 2, type: 9, groups: [], elements: [[1, 2, 3, 4, 5, 6]] },
    ],
  }));
  expect(describeMesh(mesh)).toMatchObject({ nodes: 3, cells: 1, measure: 2 });
  expect(mesh.groups[0].facets).toEqual([[1, 2]]);
  expect(warnings).toEqual([expect.stringContaining('corner nodes')]);
});

const PARTITIONED = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PartitionedEntities
2
0
0 1 2 0
5 2 1 2 1 2 0 0 0 1 1 0 1 7 0
2 2 1 1 1 0 0 0 1 1 0 1 7 0
3 2 1 1 2 0 0 0 1 1 0 1 7 0
$EndPartitionedEntities
$Nodes
1 4 1 4
2 2 0 4
1 2 3 4
0 0 0
1 0 0
1 1 0
0 1 0
$EndNodes
$Elements
3 3 1 3
1 5 1 1
3 1 3
2 2 2 1
1 1 2 3
2 3 2 1
2 1 3 4
$EndElements
`;

test('joins partitions, and makes no group of the seam between them', () => {
  expect(describeMesh(parse(PARTITIONED).mesh).groups).toEqual([
    { number: 7, dimension: 2, nodes: 4, cells: 2 },
  ]);
  expect(refusal(PARTITIONED.replace('3 2 1 1 2', '3 2 1 1 1'))).toMatch('only one of 2 partitions');
});

test('passes over other sections, and reads Fortran exponents', () => {
  const file = `$Comments\n$Nodes\n$EndComments\n${v2(PLATE).replace('3 2 0 5', '3 0.2D+01 0 50d-1')}$NodeData\n1\n$EndNodeData`;
  expect(parse(file).mesh).toEqual(parse(v2(PLATE)).mesh);
});

test('warns of groups that are named but empty', () => {
  const blocks = PLATE.blocks.map((block) => ({ ...block, groups: [] }));
  expect(parse(v2({ ...PLATE, blocks })).warnings).toEqual([expect.stringContaining('Mesh.SaveAll')]);
});

const moved = (move: (x: number, y: number) => [number, number, number]) =>
  v4({ ...PLATE, nodes: PLATE.nodes.map(([tag, x, y]) => [tag, ...move(x, y)]) });

test.each([
  [/^m:15: .*"2,5".*decimal point/, v2(PLATE).replace('3 2 0 5', '3 2,5 0 5')],
  [/^m:15: .*too few numbers/, v2(PLATE).replace('3 2 0 5', '3 2 0')],
  [/^m:15: .*goes on with "6"/, v2(PLATE).replace('3 2 0 5', '3 2 0 5 6')],
  [/^m:15: node 2 is defined twice/, v2(PLATE).replace('3 2 0 5', '2 2 0 5')],
  [/^m:27: element 6 uses node 44/, v2(PLATE).replace('1 2 5 4\n', '1 2 5 44\n')],
  [/tangled cell, element 6 \(m:27\)/, v2(PLATE).replace('1 2 5 4\n', '1 2 4 5\n')],
  [/^m:27: element type 6 \(a prism/, v2(PLATE).replace('6 3 2', '6 6 2')],
  [/^m:11: 4000000000 nodes are over the limit/, v2(PLATE).replace('$Nodes\n7', '$Nodes\n4000000000')],
  [/declares 5000 items/, v2(PLATE).replace('$Nodes\n7', '$Nodes\n5000')],
  [/"\$EndNodes" comes sooner/, v2(PLATE).replace('$Nodes\n7', '$Nodes\n8')],
  [/8 nodes are declared but 7 listed/, v4(PLATE).replace('$Nodes\n1 7', '$Nodes\n1 8')],
  [/format "3" is not supported/, v2(PLATE).replace('2.2', '3')],
  [/format "4" in binary/, writeGmsh(PLATE, { version: '4', binary: 'little' })],
  [/has no nodes/, v4(PLATE).split('$Nodes')[0]],
  [/Physical Surface/, v4({ ...PLATE, blocks: PLATE.blocks.slice(0, 2) })],
  [/shells are not supported/, moved((x, y) => [x, y, 0.01 * x * x])],
  [/constant y/, moved((x, y) => [x, 0, y])],
])('refuses with %s', (message, file) => {
  expect(refusal(file)).toMatch(message);
});

test("reads Neper's node sets, without their mid-side nodes", () => {
  const lines = [
    '$MeshFormat/2.2 0 8/$EndMeshFormat/$MeshVersion/2.2.3/$EndMeshVersion',
    '$Nodes/6/1 0 0 0/2 2 0 0/3 0 2 0/4 1 0 0/5 1 1 0/6 0 1 0/$EndNodes',
    '$Elements/1/1 9 3 1 1 0 1 2 3 4 5 6/$EndElements',
    '$NSets/3/y0/3/1/4/2/x0y0/1/1/$EndNSets',
    '$PhysicalNames/1/2 1 face1/$EndPhysicalNames/$ElsetOrientations/1 rodrigues:active/1 0 0 0/$EndOrientations/',
  ];
  const text = lines.join('/').replaceAll('/', '\n');
  const { mesh, warnings } = parse(text);
  expect(mesh.groups.map(({ name, nodes }) => [name, ...nodes])).toEqual([
    ['y0', 0, 1],
    ['x0y0', 0],
    ['face1', 0, 1, 2],
  ]);
  expect(warnings).toEqual([expect.stringContaining('corner nodes')]);
  expect(refusal(text.replace('x0y0\n1\n1', 'x0y0\n1\n9'))).toMatch(
    '"x0y0" lists node 9, which is not defined',
  );
});
