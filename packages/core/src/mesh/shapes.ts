import type { Mesh } from './mesh.js';

export type CornerLists = readonly (readonly number[])[];

/** The topology of a first-order cell, in local corner indices in Gmsh's order. */
export interface CellShape {
  /** Its edges in 2D and faces in 3D, counter-clockwise as seen from outside. */
  readonly facets: CornerLists;
  readonly edges: CornerLists;
}

export const parseCornerLists = (text: string): CornerLists =>
  text.split(' ').map((corners) => [...corners].map(Number));
const createShape = (facets: string, edges = facets): CellShape => ({
  facets: parseCornerLists(facets),
  edges: parseCornerLists(edges),
});

const TRIANGLE = createShape('01 12 20');
const QUADRILATERAL = createShape('01 12 23 30');
const TETRAHEDRON = createShape('021 013 123 203', '01 12 20 03 13 23');
const HEXAHEDRON = createShape('0321 4567 0154 1265 2376 3047', '01 12 23 30 45 56 67 74 04 15 26 37');

export function getCellShape({ dimension, cellStart }: Mesh, cell: number): CellShape {
  const cornerCount = cellStart[cell + 1] - cellStart[cell];
  if (dimension === 2) return cornerCount === 3 ? TRIANGLE : QUADRILATERAL;
  return cornerCount === 4 ? TETRAHEDRON : HEXAHEDRON;
}
