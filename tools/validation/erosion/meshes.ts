// Meshes of the unit square. Slits lie on y = 0.5, and their ends must be multiples of 1/n.
import { createMesh, gridMesh, nodesOfCell, getNodeCoordinates, type Mesh } from '@eigenfracture/core';

export type Slit = readonly [from: number, to: number];

/** Offset of the rotated grid, in cells, so that no node falls on a corner or on the crack. */
const OFFSET = [0.31, 0.17];

export const createSquareGrid = (n: number): Mesh => gridMesh({ from: [0, 0], to: [1, 1], cells: [n, n] });

export const listCells = (mesh: Mesh): number[][] =>
  Array.from({ length: mesh.cellCount }, (_, cell) => [...nodesOfCell(mesh, cell)]);

/** Squares, with duplicated nodes along the slits. With a seed, triangles with random diagonals and perturbed nodes. */
export function createSlitMesh(n: number, slits: readonly Slit[], seed?: number): Mesh {
  const grid = createSquareGrid(n);
  const coordinates = [...grid.coordinates];
  let cells = listCells(grid);
  const slitNodes = new Set<number>();
  for (const [from, to] of slits) {
    const [first, last] = [Math.round(from * n), Math.round(to * n)];
    for (let i = first; i <= last; i++) {
      const node = (n / 2) * (n + 1) + i;
      slitNodes.add(node);
      if ((i === first && i > 0) || (i === last && i < n)) continue;
      const duplicateNode = coordinates.push(i / n, 0.5) / 2 - 1;
      if (i < n) cells[(n / 2) * n + i][0] = duplicateNode;
      if (i > 0) cells[(n / 2) * n + i - 1][1] = duplicateNode;
    }
  }
  if (seed !== undefined) {
    let state = seed;
    const nextRandom = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
    for (let k = 0; k < grid.coordinates.length; k++) {
      if (!slitNodes.has(k >> 1) && coordinates[k] > 0 && coordinates[k] < 1)
        coordinates[k] += (nextRandom() - 0.5) * (0.45 / n);
    }
    cells = cells.flatMap((nodes) => {
      const first = nextRandom() < 0.5 ? 0 : 1;
      return [0, 2].map((half) => [0, 1, 2].map((k) => nodes[(first + half + k) % 4]));
    });
  }
  return createMesh({ dimension: 2, coordinates, cells });
}

/** Squares of side 1/n, rotated by an angle in degrees. Those that the sides cut become triangles. */
export function createRotatedGrid(n: number, degrees: number): Mesh {
  const grid = gridMesh({ from: [-0.75, -0.75], to: [0.75, 0.75], cells: [1.5 * n, 1.5 * n] });
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  // Away from the corners, nodes near a side move onto it, which leaves no slivers.
  const snapToSide = (x: number): number => [0, 1].find((side) => Math.abs(x - side) < 0.2 / n) ?? x;
  const points = Array.from({ length: grid.nodeCount }, (_, node) => {
    const [x, y] = getNodeCoordinates(grid, node).map((value, axis) => value + OFFSET[axis] / n);
    const point = [0.5 + c * x - s * y, 0.5 + s * x + c * y];
    return point.every((value) => Math.abs(value - 0.5) > 0.5 - 2 / n) ? point : point.map(snapToSide);
  });
  const crossings = new Map<string, number>();
  const clipPolygon = (polygon: number[], axis: number, side: number): number[] =>
    polygon.flatMap((a, k) => {
      const b = polygon[(k + 1) % polygon.length];
      const [outA, outB] = [a, b].map((node) => (points[node][axis] - side) * (2 * side - 1));
      const kept = outA <= 0 ? [a] : [];
      if (outA * outB >= 0) return kept;
      const key = `${Math.min(a, b)} ${Math.max(a, b)} ${axis}`;
      const point = points[a].map((x, i) =>
        i === axis ? side : x + ((points[b][i] - x) * outA) / (outA - outB),
      );
      if (!crossings.has(key)) crossings.set(key, points.push(point) - 1);
      return [...kept, crossings.get(key) as number];
    });
  const cells = listCells(grid).flatMap((square) => {
    const polygon = [0, 1, 2, 3].reduce((rest, k) => clipPolygon(rest, k >> 1, k & 1), square);
    if (polygon.join() === square.join()) return [square];
    return polygon.slice(2).map((node, k) => [polygon[0], polygon[k + 1], node]);
  });
  return createMesh({ dimension: 2, coordinates: points.flat(), cells });
}
