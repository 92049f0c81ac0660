// What the built-in specimens are made from.
import { createMesh, gridMesh, nodesOfCell, type Mesh } from '@eigenfracture/core';
import type { Specimen } from './specimen.js';

export const TADA = 'Tada, Paris and Irwin, The Stress Analysis of Cracks Handbook (2000)';
export const KINKED = 'Amestoy and Leblond, Int. J. Solids Struct. 29 (1992)';
export const E399 = 'ASTM E399';
/** The size of the cells at a crack, unless a specimen says otherwise. */
export const H = 0.25;

type Points = number[][];
export const rectangle = (x0: number, y0: number, x1: number, y1: number): Points => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
/** Selects the boundary nodes between two corners, or at one point. */
export const selectBox = (from: number[], to = from): { box: Points } => ({ box: [from, to] });
export const createCrack = (...points: Points): { points: Points } => ({ points });
/** Cells of size h where the distance, an expression, is not positive. */
export const graded = (distance: string, most: number, h = H): string =>
  `min(${most}, ${h} + 0.25 * max(0, ${distance}))`;
/** The distance beyond 2 from a stretch of the x-axis. */
export const alongX = (from: number, to: number): string =>
  `hypot(max(0, max(${from} - x, x - ${to})), y) - 2`;
export const peak = (
  quantity: string,
  reference: number,
): Pick<Specimen, 'quantity' | 'reference' | 'measure' | 'h'> => ({
  quantity,
  reference,
  measure: { kind: 'peak' },
  h: H,
});

/** Tractions that give a rectangle the stress t (σxx, σyy, σxy). They balance, so it needs no support. */
export function stressed(xx: number, yy: number, xy = 0): Record<string, unknown> {
  const side = (group: string, x: number, y: number): object => ({
    group,
    traction: [`${x} * t`, `${y} * t`],
  });
  return {
    top: side('top', xy, yy),
    bottom: side('bottom', -xy, -yy),
    right: side('right', xx, xy),
    left: side('left', -xx, -xy),
  };
}

/** Nodes from 0 to `end`: h apart up to `fine`, and then further and further. */
export function ticks(h: number, fine: number, end: number, first = 0): number[] {
  const list = [first];
  for (let step = h, x = first + h; x < end - step / 2; x += step *= x < fine ? 1 : 1.5) list.push(x);
  return [...list, end];
}
export const mirrored = (half: readonly number[]): number[] => [...half.map((x) => -x).reverse(), ...half];

/** Quadrilaterals or hexahedra between these coordinates on each axis, with a grid's groups. */
export function lattice(...axes: number[][]): Mesh {
  const cells = axes.map(({ length }) => length - 1);
  const grid = gridMesh({ from: cells.map(() => 0), to: cells, cells });
  return createMesh({
    dimension: grid.dimension,
    coordinates: grid.coordinates.map((index, i) => axes[i % axes.length][Math.round(index)]),
    cells: Array.from({ length: grid.cellCount }, (_, cell) => nodesOfCell(grid, cell)),
    groups: grid.groups.map(({ name, nodes }) => ({ name, nodes })),
  });
}
