import { DisjointSetNode } from './disjoint-set.js';
import { type Element, ElementReader } from './elements.js';
import type { Grid } from './grid.js';
import type { Level } from './level.js';

/** About the number of operations that factoring takes: unknowns × bandwidth². */
export function estimateSkylineCost(grid: Grid, components: number): number {
  const unknowns = components * grid.nodeCount;
  return unknowns * (unknowns / Math.max(...grid.nodes)) ** 2;
}

/**
 * Factors the coarsest level with regularised null pivots. The result computes x += A⁻¹ product, and clears product.
 * @param roundoff The rounding error of the matrix, relative to its diagonal.
 */
export function createSkylineCorrection(level: Level, roundoff: number): (x: number) => void {
  const { heap, grid } = level;
  const reader = new ElementReader(level);
  const elements = grid
    .getIndexBlock(grid.cells.map((count) => count - 1))
    .flatMap((cell) => reader.getElements(cell));
  const unknowns = level.getUnknowns(orderNodes(level, elements)).filter((unknown) => reader.isFree(unknown));
  const rowOf = new Int32Array(level.length).fill(-1);
  unknowns.forEach((unknown, row) => (rowOf[unknown] = row));
  const rowsOf = elements.map(({ nodes }) => level.getUnknowns(nodes).map((unknown) => rowOf[unknown]));

  const widths = new Int32Array(unknowns.length).fill(1);
  for (const rows of rowsOf) {
    const freeRows = rows.filter((row) => row >= 0);
    const first = Math.min(...freeRows);
    for (const row of freeRows) widths[row] = Math.max(widths[row], row - first + 1);
  }
  const ends = [0];
  for (const width of widths) ends.push(ends[ends.length - 1] + width);

  const address = heap.allocate(8 * ends[unknowns.length]);
  const values = heap.viewFloats(address, ends[unknowns.length]);
  elements.forEach(({ matrix, scale }, element) => {
    const rows = rowsOf[element];
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j < rows.length; j++) {
        if (rows[j] < 0 || rows[j] > rows[i]) continue;
        values[ends[rows[i] + 1] - 1 - rows[i] + rows[j]] += scale * matrix[i * rows.length + j];
      }
    }
  });
  const factor = [address, heap.storeIntegers(ends), unknowns.length];
  const work = heap.allocate(8 * unknowns.length * heap.kernels.PROBES.value);
  heap.kernels.factorSkyline(...factor, roundoff, work);
  const packed = [...factor, heap.storeIntegers(unknowns), work];
  return (x) => {
    heap.kernels.solveSkyline(...packed, level.product, x);
    heap.kernels.clear(level.product, level.length);
  };
}

/**
 * Orders for a narrow band: by connected component, then by slice along the longest axis. The order is descending,
 * because the last nodes are regularised, and those that overhang the far sides are weakly coupled to the body.
 */
function orderNodes(level: Level, elements: readonly Element[]): number[] {
  const { grid } = level;
  const sets = Array.from({ length: level.nodeCount }, () => new DisjointSetNode());
  for (const { nodes } of elements) for (const node of nodes) sets[nodes[0]].union(sets[node]);
  const longestAxis = grid.nodes.indexOf(Math.max(...grid.nodes));
  const keys = sets.map((_, node) => {
    const position = level.getPosition(node);
    return grid.getCoordinate(position, longestAxis) * grid.nodeCount + position;
  });
  const sortedNodes = [...keys.keys()].sort((a, b) => keys[b] - keys[a]);
  return [...Map.groupBy(sortedNodes, (node) => sets[node].findRoot()).values()].flat();
}
