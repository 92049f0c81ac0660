import type { Warn } from '@eigenfracture/core';
import { Listing, USE_SUPPORTED_CELLS } from '../listing.js';
import { checkLimit, errorAt } from '../source.js';
import { VtuFile } from './arrays.js';
import { listTags } from './tags.js';

/** Dimension, corners, and VTK's numbers for that shape at any order. The corners come first among a cell's nodes. */
const SHAPES: [number, number, number[]][] = [
  [0, 1, [1]],
  [1, 2, [3, 21, 35, 68]],
  [2, 3, [5, 22, 34, 69]],
  [2, 4, [8, 9, 23, 28, 70]],
  [3, 4, [10, 24, 71]],
  [3, 8, [11, 12, 25, 29, 72]],
];
const [POLYGON, PIXEL, VOXEL] = [7, 8, 11];
/** Bits of vtkGhostType: DUPLICATECELL, REFINEDCELL and HIDDENCELL, and HIDDENPOINT. VTK displays none of these. */
const [GHOST_CELL_MASK, HIDDEN_POINT_MASK] = [1 | 8 | 32, 2];
const OTHERS: Record<number, string> = { 7: 'a polygon', 13: 'a wedge', 14: 'a pyramid', 42: 'a polyhedron' };

/** Reads a VTK unstructured grid in XML. Its cells are counted from 0, as ParaView shows them. */
export function listVtu(file: string, bytes: Uint8Array, warn: Warn): Listing {
  const vtu = new VtuFile(file, bytes);
  const listing = new Listing(file);
  const find = (section: string, name?: string): { values: Float64Array; components: number } => {
    const array = vtu.arrays.find((one) => one.section === section && (!name || one.name === name));
    if (!array) throw vtu.damaged(`it has no ${name ?? section}`);
    return { values: array.values(), components: array.components };
  };

  const { values: x, components } = find('Points');
  const nodeCount = x.length / components;
  if ((components !== 2 && components !== 3) || !Number.isInteger(nodeCount) || !x.every(Number.isFinite))
    throw vtu.damaged('its points are not three finite numbers each');
  checkLimit('nodes', nodeCount, vtu);
  for (let i = 0; i < x.length; i += components)
    listing.coordinates.push(x[i], x[i + 1], components === 3 ? x[i + 2] : 0);

  const [nodes, offsets, types] = ['connectivity', 'offsets', 'types'].map(
    (name) => find('Cells', name).values,
  );
  if (offsets.length !== types.length || (offsets.at(-1) ?? 0) !== nodes.length)
    throw vtu.damaged('its lists of cells differ in length');
  if (!nodes.every((node) => Number.isInteger(node) && node >= 0 && node < nodeCount))
    throw vtu.damaged('a cell uses a point that is not defined');
  const readGhostFlags = (section: string, count: number): Float64Array | undefined => {
    const flags = vtu.arrays.find((one) => one.section === section && one.name === 'vtkGhostType')?.values();
    if (!flags || flags.length === count) return flags;
    throw vtu.damaged(`vtkGhostType has ${flags.length} values, not ${count}`);
  };
  const cellFlags = readGhostFlags('CellData', types.length);
  const pointFlags = readGhostFlags('PointData', nodeCount);
  types.forEach((type, label) => {
    const own = nodes.subarray(offsets[label - 1] ?? 0, offsets[label]);
    if (cellFlags && cellFlags[label] & GHOST_CELL_MASK) return;
    if (pointFlags && own.some((node) => pointFlags[node] & HIDDEN_POINT_MASK)) return;
    const [dimension, count] =
      type === POLYGON && (own.length === 3 || own.length === 4)
        ? [2, own.length]
        : (SHAPES.find(([, , numbers]) => numbers.includes(type)) ?? []);
    if (dimension === undefined || count === undefined)
      throw errorAt(
        vtu,
        `cell ${label} is ${OTHERS[type] ?? `of VTK's type ${type}`}, which is not supported. ${USE_SUPPORTED_CELLS}`,
      );
    if (own.length < count) throw vtu.damaged(`cell ${label} has too few points`);
    // These two list their corners row by row.
    const turned = type === PIXEL || type === VOXEL;
    const corners = Array.from({ length: count }, (_, a) => own[turned && a & 2 ? a ^ 1 : a]);
    const index = listing.addElement({ file, line: 0, label, dimension, corners });
    for (let a = count; a < own.length; a++) listing.addMiddleNode(own[a], index);
  });
  listTags(vtu, listing, types.length, warn);
  return listing;
}
