import { getCellShape, type Mesh } from '@eigenfracture/core';
import type { View } from './view.js';

/** Positions in a cell's list of nodes. */
export type Corners = readonly number[];

const PLANE_CELLS: Record<number, Corners[]> = { 3: [[0, 1, 2]], 4: [[0, 1, 2, 3]] };

/** Anticlockwise from outside. A plane cell is its own face. */
export function facesOf(mesh: Mesh, cell: number): readonly Corners[] {
  const { facets } = getCellShape(mesh, cell);
  return mesh.dimension === 2 ? PLANE_CELLS[facets.length] : facets;
}

/** In square pixels, signed by the way the face looks. */
export function areaOf({ mesh, x, y }: View, cell: number, face: Corners): number {
  const { cellNodes } = mesh;
  const start = mesh.cellStart[cell];
  // Half the cross product of the diagonals, of which a triangle's second is an edge.
  const a = cellNodes[start + face[0]];
  const b = cellNodes[start + face[1]];
  const c = cellNodes[start + face[2]];
  const d = cellNodes[start + face[3 % face.length]];
  return ((y[c] - y[a]) * (x[d] - x[b]) - (x[c] - x[a]) * (y[d] - y[b])) / 2;
}
