import { deflateSync } from 'node:zlib';
import { cellMeasures, createMesh, gridMesh, type Mesh } from '@eigenfracture/core';
import { describe, expect, test } from 'vitest';
import { encodeMesh } from '../src/mesh/save.js';
import { parse, refusal } from './mesh-fixtures.js';

type Data = Record<string, number[]>;
interface Form {
  format?: 'ascii' | 'binary' | 'raw' | 'base64';
  zlib?: boolean;
  wide?: boolean;
  bigEndian?: boolean;
  meshio?: boolean;
}

/** Two edges of the top, a quadrilateral and a pixel. Every array holds 32-bit integers. */
function strip(
  cellData: Data,
  pointData: Data = {},
  { format = 'ascii', zlib, wide, bigEndian, meshio }: Form = {},
) {
  const packed = (values: number[], isWide?: boolean) => {
    const bytes = Buffer.from((isWide ? BigInt64Array.from(values, BigInt) : Int32Array.from(values)).buffer);
    return !bigEndian ? bytes : isWide ? bytes.swap64() : bytes.swap32();
  };
  let appended = '';
  const array = ([name, values]: [string, number[]]) => {
    const start = `<DataArray type="Int32" Name="${name}"${name === 'Points' ? " NumberOfComponents='3'" : ''}`;
    if (format === 'ascii') return `${start} format="ascii">\n${values.join(' ')}\n</DataArray>`;
    const data = packed(values);
    const blocks = [data.subarray(0, 64), data.subarray(64)]
      .filter(({ length }) => length)
      .map((block) => deflateSync(block));
    const header = zlib
      ? [blocks.length, 64, data.length % 64, ...blocks.map(({ length }) => length)]
      : [data.length];
    const parts = [packed(header, wide), zlib ? Buffer.concat(blocks) : data];
    const text = parts.map((part) => part.toString(format === 'raw' ? 'latin1' : 'base64')).join('');
    if (format === 'binary') return `${start} format="binary">${text}</DataArray>`;
    return `${start} format="appended" offset="${(appended += text).length - text.length}"/>`;
  };
  const sections = Object.entries({
    PointData: pointData,
    CellData: cellData,
    Points: { Points: [0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 2, 1, 0] },
    Cells: {
      connectivity: [3, 4, 4, 5, 0, 1, 4, 3, 1, 2, 4, 5],
      offsets: [2, 4, 8, 12],
      types: [3, 3, 9, 8],
    },
  }).map(([tag, data]) => `<${tag}>${Object.entries(data).map(array).join('')}</${tag}>`);
  const head = `byte_order="${bigEndian ? 'Big' : 'Little'}Endian"${wide ? ' header_type="UInt64"' : ''}${zlib ? ' compressor="vtkZLibDataCompressor"' : ''}`;
  return Buffer.from(
    `<?xml version="1.0"?><VTKFile type="UnstructuredGrid" ${head}>${meshio ? '<!--This file was created by meshio-->' : ''}` +
      `<UnstructuredGrid><Piece>${sections.join('\n')}</Piece></UnstructuredGrid>` +
      `${appended && `<AppendedData encoding="${format}">\n_${appended}\n</AppendedData>`}</VTKFile>`,
    'latin1',
  );
}

const listed = ({ groups }: Mesh) =>
  groups.map(
    ({ name = '', number = '', dimension, nodes }) => `${name}|${number}|${dimension}|${nodes.join('')}`,
  );

describe('a VTU file', () => {
  const physical = { 'gmsh:physical': [7, 7, 1, 2], 'gmsh:geometrical': [1, 2, 3, 4] };

  test.each(['ascii', 'binary', 'raw', 'base64'] as const)('is read as %s, in every variety', (format) => {
    for (let bits = 0; bits < 8; bits++) {
      const { mesh, warnings } = parse(
        strip(physical, {}, { format, zlib: !!(bits & 1), wide: !!(bits & 2), bigEndian: bits > 3 }),
      );
      expect([...cellMeasures(mesh)]).toEqual([1, 1]);
      expect(listed(mesh)).toEqual(['|1|2|0134', '|2|2|1245', '|7|1|345']);
      expect(warnings).toEqual([]);
    }
  });

  test('names groups after masks and tags', () => {
    const { mesh } = parse(
      strip(
        { 'a &amp; b': [1, 0, 0, 0], grain: [5, 5, 3, 4], phase: [2, 2, 2, 2] },
        { pin: [1, 0, 0, 0, 0, 0] },
      ),
    );
    expect(listed(mesh)).toEqual([
      'pin||0|0',
      'a & b||1|34',
      'grain=3|3|2|0134',
      'grain=4|4|2|1245',
      'grain=5|5|1|345',
      'phase=2||1|345',
      'phase=2||2|012345',
    ]);
  });

  test("recovers meshio's sets, and warns where point sets may have lost a shared point", () => {
    const sets = (cellData: Data, pointData?: Data) => parse(strip(cellData, pointData, { meshio: true }));
    expect(listed(sets({ 'top-left_half': [0, 0, 1, -1] }).mesh)).toEqual([
      'top||1|345',
      'left_half||2|0134',
    ]);
    expect(listed(sets({ 'top-edge_the-body': [0, 0, -1, 1] }).mesh)).toEqual([
      'top-edge||1|345',
      'the-body||2|1245',
    ]);
    expect(listed(sets({ ...physical, 'top-a-b-gmsh:bounding_entities': [3, 0, 1, 2] }).mesh)).toContain(
      'top||1|345',
    );
    const apart = sets({}, { 'leftleft-rightright': [0, -1, 1, 0, -1, 1] });
    expect([listed(apart.mesh), apart.warnings]).toEqual([['left||0|03', 'right||0|25'], []]);
    expect(sets({}, { 'left-top': [0, -1, -1, 1, 1, 1] }).warnings).toEqual([
      expect.stringMatching(/"left", "top".*later one only/),
    ]);
  });

  test.each([
    [/cut off/, '</VTKFile>', ''],
    [/cell 3 is a wedge/, '9 8', '9 13'],
    [/not defined/, '2 4 5\n', '2 4 6\n'],
    [/"gmsh:physical" has 3 values/, '7 7 1', '7 1'],
    [/"PolyData", not one unstructured grid/, '"UnstructuredGrid"', '"PolyData"'],
    [/2 pieces/, '</Piece>', '</Piece><Piece></Piece>'],
  ])('is refused with %s', (message, from, to) => {
    expect(refusal(strip(physical).toString().replace(from, to))).toMatch(message);
  });

  test('is refused wherever its data are cut off, and if it is packed by another method', () => {
    const whole = strip(physical, {}, { format: 'raw', zlib: true });
    for (let end = 40; end < whole.indexOf('\n</Appended'); end += 3)
      expect(refusal(whole.subarray(0, end))).not.toBe('accepted');
    expect(
      refusal(strip({}, {}, { format: 'binary', zlib: true }).toString().replace('ZLib', 'LZMA')),
    ).toMatch('with zlib');
  });
});

describe.each(['msh', 'vtu'] as const)('a mesh saved as %s', (format) => {
  const contents = ({ groups }: Mesh) =>
    groups
      .map(
        ({ name, number, dimension, nodes, cells }) =>
          `${name ?? number} ${dimension} ${nodes} ${cells.length}`,
      )
      .sort();

  test('is read back with its groups', () => {
    const mixed = createMesh({
      dimension: 2,
      coordinates: [0, 0, 1 / 3, 0, 2, 0, 0, 1, 1, 1, 2, 1e-7 + 1],
      cells: [
        [0, 1, 4, 3],
        [1, 2, 5],
        [1, 5, 4],
      ],
      groups: [
        { name: 'Körper <&>', cells: [0, 1] },
        { number: 4, cells: [1] },
        {
          name: 'flaw',
          facets: [
            [1, 4],
            [1, 5],
          ],
        },
        { name: 'pins', nodes: [0, 2] },
      ],
    });
    for (const mesh of [mixed, gridMesh({ from: [0, 0, 0], to: [1, 2, 3], cells: [2, 1, 2] })]) {
      const { mesh: read, warnings } = parse(encodeMesh(mesh, format));
      expect([read.coordinates, read.cellNodes, warnings]).toEqual([mesh.coordinates, mesh.cellNodes, []]);
      expect(contents(read)).toEqual(expect.arrayContaining(contents(mesh)));
    }
  });
});

test.each([
  [[0, 0, 32, 0], 0, [2]],
  [[0, 0, 8, 0], 0, [2]],
  [[0, 0, 0, 1], 0, [1]],
  [[0, 0, 0, 0], 2, [2]],
  [[0, 0, 2 | 4, 16], 1, [1, 2]],
])('omits cells by their vtkGhostType %j, and by %i on a point', (vtkGhostType, pointFlag, expected) => {
  const cellData = { vtkGhostType: vtkGhostType.map((flag, i) => (i < 2 ? 32 : flag)), region: [7, 7, 1, 2] };
  const { mesh } = parse(strip(cellData, { vtkGhostType: [pointFlag, 0, 0, 0, 0, 0] }));
  expect([mesh.cellCount, mesh.groups.map(({ number }) => number)]).toEqual([expected.length, expected]);
  expect(Math.min(...mesh.coordinates.filter((_, i) => i % 2 === 0))).toBe(expected[0] - 1);
});
