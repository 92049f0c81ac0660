import type { Fields, Mesh } from '@eigenfracture/core';
import { asBytes, bytesOf } from '../bytes.js';
import { deflate } from '../platform.js';

const BLOCK_BYTES = 1 << 20;

/** VTK's number for a cell, by dimension and number of nodes. Its node order is Gmsh's. */
export const CELL_TYPES: Record<number, number>[] = [{}, { 2: 3 }, { 3: 5, 4: 9 }, { 4: 10, 8: 12 }];

export const VTU_HEADER = [
  '<?xml version="1.0"?>',
  '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">',
  '<UnstructuredGrid>',
].join('\n');

const STRESS_NAMES = ['XX', 'YY', 'ZZ', 'XY', 'YZ', 'XZ'].map((name, i) => `ComponentName${i}="${name}"`);

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

/** Returns a function that gives the VTU file of one step. The geometry is compressed once, here. */
export function createVtuEncoder(mesh: Mesh): (t: number, fields: Fields) => string {
  const { dimension, cellStart } = mesh;
  const types = new Uint8Array(mesh.cellCount).map(
    (_, c) => CELL_TYPES[dimension][cellStart[c + 1] - cellStart[c]],
  );
  const geometry = encodeGeometry(mesh, mesh.cellNodes, cellStart.subarray(1), types);
  // With these, a report can draw the fields of an adaptive run's earlier meshes on this one.
  const lineage = Object.entries(mesh.lineage?.splits.length ? mesh.lineage : {})
    .map(
      ([name, values]) =>
        `\n${encodeDataArray(`Name="${name}" NumberOfTuples="${values.length}"`, values, true)}`,
    )
    .join('');

  return (t, { displacement, damage, stress }) => {
    // Run-length encoding suffices for computed fields, and a search for longer matches would dominate the time.
    const encodeField = (attributes: string, values: Values): string =>
      encodeDataArray(attributes, values, true);
    const damageArray = encodeField('Name="damage"', damage.values);
    const onNodes = damage.location === 'nodes';
    return [
      VTU_HEADER,
      `<FieldData><DataArray type="Float64" Name="t" NumberOfTuples="1" format="ascii">${t}</DataArray>${lineage}</FieldData>`,
      `<Piece NumberOfPoints="${mesh.nodeCount}" NumberOfCells="${mesh.cellCount}">`,
      `<PointData Vectors="displacement"${onNodes ? ' Scalars="damage"' : ''}>`,
      encodeField(
        'Name="displacement" NumberOfComponents="3"',
        padToThreeComponents(displacement, dimension),
      ),
      onNodes
        ? `${damageArray}\n</PointData>\n<CellData>`
        : `</PointData>\n<CellData Scalars="damage">\n${damageArray}`,
      encodeField(`Name="stress" NumberOfComponents="6" ${STRESS_NAMES.join(' ')}`, new Float32Array(stress)),
      '</CellData>',
      geometry,
    ].join('\n');
  };
}

/** The end of a VTU file: the nodes of `mesh`, the cells that the three arrays define, and the closing tags. */
export function encodeGeometry(mesh: Mesh, connectivity: Values, offsets: Values, types: Values): string {
  const points = padToThreeComponents(mesh.coordinates, mesh.dimension);
  return [
    `<Points>\n${encodeDataArray('Name="Points" NumberOfComponents="3"', points)}\n</Points>\n<Cells>`,
    encodeDataArray('Name="connectivity"', connectivity),
    encodeDataArray('Name="offsets"', offsets),
    encodeDataArray('Name="types"', types),
    '</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ].join('\n');
}

/** VTK's points and vectors always have three components. */
function padToThreeComponents(values: Float64Array, dimension: number): Float64Array {
  if (dimension === 3) return values;
  const padded = new Float64Array((values.length / 2) * 3);
  for (let i = 0, j = 0; i < values.length; i += 2, j += 3) {
    padded[j] = values[i];
    padded[j + 1] = values[i + 1];
  }
  return padded;
}

/** The header gives the number of blocks, their size, the size of a last partial one, and each one's size as stored. */
export function encodeDataArray(attributes: string, values: Values, runsOnly = false): string {
  const bytes = asBytes(values);
  const blocks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    blocks.push(deflate(bytes.subarray(start, start + BLOCK_BYTES), runsOnly));
  }
  const blockSizes = blocks.map(({ length }) => length);
  const header = Uint32Array.of(blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...blockSizes);
  const type = values instanceof Uint8Array ? 'UInt8' : values[Symbol.toStringTag].replace('Array', '');
  const encoded = asBytes(header).toBase64() + bytesOf(blocks).toBase64();
  return `<DataArray type="${type}" ${attributes} format="binary">${encoded}</DataArray>`;
}
