import { InputError } from '../base/errors.js';
import { MAX_WASM_MEMORY_BYTES, estimateGridSolverBytes, createAddressSpaceError } from '../base/memory.js';
import type { Grid, Group, Mesh } from './mesh.js';

const SIDE_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
];

/** A structured mesh of quadrilaterals or hexahedra, with the groups left, right, bottom, top, back and front (3D). */
export function gridMesh(grid: Grid): Mesh {
  const { from, to, cells } = grid;
  const dimension = validateGrid(grid);
  const [nx, ny, nz = 1] = cells;
  const nodeCount = cells.reduce((count, n) => count * (n + 1), 1);
  const cellCount = nx * ny * nz;
  const strides = [1, nx + 1, (nx + 1) * (ny + 1)];

  const coordinates = new Float64Array(dimension * nodeCount);
  const groups: Group[] = [];
  cells.forEach((n, axis) => {
    const positions = Float64Array.from({ length: n + 1 }, (_, i) =>
      i === n ? to[axis] : from[axis] + ((to[axis] - from[axis]) * i) / n,
    );
    const stride = strides[axis];
    fillRuns(positions, stride, coordinates, axis, dimension);
    [0, n].forEach((i, end) => {
      const getNode = (k: number): number => (k % stride) + stride * (i + (n + 1) * Math.floor(k / stride));
      const nodes = new Int32Array(nodeCount / (n + 1)).map((_, k) => getNode(k));
      groups.push({ name: SIDE_NAMES[axis][end], dimension: dimension - 1, nodes, cells: new Int32Array() });
    });
  });

  const base = [0, 1, 1 + strides[1], strides[1]];
  const cornerOffsets = dimension === 2 ? base : [...base, ...base.map((node) => node + strides[2])];
  const cellStart = new Int32Array(cellCount + 1);
  const cellNodes = new Int32Array(cellCount * cornerOffsets.length);
  for (let row = 0; row < ny * nz; row++) {
    const firstNode = (row % ny) * strides[1] + Math.floor(row / ny) * strides[2];
    writeCellRow(row * nx, nx, firstNode, cornerOffsets, cellStart, cellNodes);
  }
  return { dimension, nodeCount, cellCount, coordinates, cellStart, cellNodes, groups, grid };
}

/** Fills `out[first]`, `out[first + step]`, … by cycling through `values`, each repeated `count` times. */
function fillRuns(values: Float64Array, count: number, out: Float64Array, first: number, step: number): void {
  for (let k = first, i = 0; k < out.length; i = i + 1 < values.length ? i + 1 : 0)
    for (let remaining = count; remaining > 0; remaining--, k += step) out[k] = values[i];
}

function writeCellRow(
  firstCell: number,
  count: number,
  firstNode: number,
  cornerOffsets: readonly number[],
  cellStart: Int32Array,
  cellNodes: Int32Array,
): void {
  for (let i = 0, next = firstCell * cornerOffsets.length; i < count; i++) {
    for (let a = 0; a < cornerOffsets.length; a++) cellNodes[next++] = firstNode + i + cornerOffsets[a];
    cellStart[firstCell + i + 1] = next;
  }
}

/** Validates a grid and returns its dimension. */
function validateGrid({ from, to, cells }: Grid): 2 | 3 {
  const dimension = cells.length;
  if ((dimension !== 2 && dimension !== 3) || from.length !== dimension || to.length !== dimension) {
    throw new InputError("A grid's `from`, `to` and `cells` must all have length 2, or all length 3.");
  }
  if (!cells.every((n) => Number.isInteger(n) && n > 0)) {
    throw new InputError(`A grid's cell counts must be positive integers, not [${cells.join(', ')}].`);
  }
  if (!from.every((low, axis) => Number.isFinite(to[axis] - low) && to[axis] > low)) {
    throw new InputError(
      `A grid's \`to\` [${to.join(', ')}] must exceed its \`from\` [${from.join(', ')}] on each axis.`,
    );
  }
  const bytes = estimateGridSolverBytes(cells, dimension, 1);
  if (bytes > MAX_WASM_MEMORY_BYTES)
    throw createAddressSpaceError(`A grid of ${cells.join(' × ')} cells`, bytes);
  return dimension;
}

/** The cell count and the cell size along each axis. */
export function getGridLayout({ from, to, cells }: Grid): { cells: readonly number[]; spacing: number[] } {
  return { cells, spacing: cells.map((n, axis) => (to[axis] - from[axis]) / n) };
}

/** The cells within one cell of the bounding box of `points`, ascending. On an unstructured mesh, all cells. */
export function findCandidateCells(
  { grid, cellCount }: Mesh,
  points: readonly (readonly number[])[],
): Int32Array {
  const [[i0, i1], [j0, j1] = [0, 1], [k0, k1] = [0, 1]] = grid?.cells.map((n, axis) => {
    const [low, high] = [grid.from[axis], grid.to[axis]];
    const indices = points.map((point) => Math.floor((n * (point[axis] - low)) / (high - low)));
    const first = Math.max(indices.reduce((a, b) => Math.min(a, b), n) - 1, 0);
    return [first, Math.max(Math.min(indices.reduce((a, b) => Math.max(a, b), 0) + 2, n), first)];
  }) ?? [[0, cellCount]];
  const [nx, ny] = grid?.cells ?? [0, 0];
  const cells = new Int32Array((i1 - i0) * (j1 - j0) * (k1 - k0));
  for (let k = k0, next = 0; k < k1; k++) {
    for (let j = j0; j < j1; j++) for (let i = i0; i < i1; i++) cells[next++] = i + nx * (j + ny * k);
  }
  return cells;
}
