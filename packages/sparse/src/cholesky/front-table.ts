import type { Heap } from '../heap.js';
import type { CellSlots } from './cell-slots.js';
import type { Fronts } from './fronts.js';
import type { Kernels } from './kernels.js';
import type { Storage } from './storage.js';
import { findFirstDescendants } from './subtrees.js';
import type { SummedMatrix } from './summed-matrix.js';
import { estimateFactorWork, TILE } from './tiles.js';

/** The size of `Front` in kernels/cholesky/front.ts. */
export const FRONT_BYTES = 104;
/** The index of `isDirty` among its 32-bit words. */
export const IS_DIRTY_WORD = 23;

const countBoundaryRows = (fronts: Fronts): number =>
  TILE * fronts.boundaryRows.reduce((sum, rows) => sum + rows, 0);

export const estimateTableBytes = (fronts: Fronts): number =>
  FRONT_BYTES * fronts.count + 20 * countBoundaryRows(fronts);

/** Allocates the factor and describes its fronts to the kernels. Returns the address of the first. */
export function writeFrontTable(
  heap: Heap<Kernels>,
  fronts: Fronts,
  storage: Storage,
  matrix: SummedMatrix,
  cellSlots: CellSlots,
): number {
  const { count, parent, pivotRows, boundaryRows, firstSlot, cells, components } = fronts;
  const total = countBoundaryRows(fronts);
  const dense = heap.allocate(storage.bytes);
  const table = heap.allocate(FRONT_BYTES * count);
  const [rows, ownRows, parentRows, probe] = [4, 4, 4, 8].map((bytes) => heap.allocate(bytes * total));
  const targets = heap.allocate(4 * matrix.getTargetStart(cells.members.length));
  const numbers = heap.viewFloats(table, (FRONT_BYTES / 8) * count);
  const words = heap.viewIntegers(table, (FRONT_BYTES / 4) * count);
  const firstDescendant = findFirstDescendants(parent);
  const rowStart = new Int32Array(count + 1);
  for (let f = 0; f < count; f++) {
    const row = rowStart[f];
    const firstTarget = matrix.getTargetStart(cells.start[f]);
    rowStart[f + 1] = row + TILE * boundaryRows[f];
    numbers[(FRONT_BYTES / 8) * f] = Infinity;
    numbers[(FRONT_BYTES / 8) * f + 1] = estimateFactorWork(pivotRows[f], boundaryRows[f]);
    words.set(
      [
        pivotRows[f],
        boundaryRows[f],
        0,
        8 * firstSlot[f],
        dense + storage.panel[f],
        dense + storage.update[f],
        rows + 4 * row,
        parentRows + 4 * row,
        probe + 8 * row,
        ownRows + 4 * row,
        cells.start[f],
        cells.start[f + 1] - cells.start[f],
        matrix.driftAddress + 8 * cells.start[f],
        matrix.entries + 8 * firstTarget,
        targets + 4 * firstTarget,
        matrix.getTargetStart(cells.start[f + 1]) - firstTarget,
        parent[f] < 0 ? 0 : table + FRONT_BYTES * parent[f],
        table + FRONT_BYTES * firstDescendant[f],
        storage.isCached[f],
      ],
      (FRONT_BYTES / 4) * f + 4,
    );
  }
  const width = matrix.triangles ? 1 : components;
  cellSlots.withScratch((scratch) =>
    heap.kernels.linkFronts(table, count, components, width, cellSlots.starts, cellSlots.list, scratch),
  );
  cellSlots.redirectToCopies((front) => ownRows + 4 * rowStart[front]);
  return table;
}
