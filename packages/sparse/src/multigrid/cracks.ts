import type { Level } from './level.js';

/** The cracked cells of a level. */
export interface Cracks {
  /** The cells that contain a crack or a void. */
  readonly cells: ReadonlySet<number>;
  /** The regular cells with nonzero stiffness that do not connect their nodes for coarsening. */
  readonly softCells: ReadonlySet<number>;
}

/** The empty cells of the finest level, and the softest layer of those that `hint` marks. */
export function findCracks(level: Level, hint: Uint8Array = new Uint8Array()): Cracks {
  const { grid, heap } = level;
  const fields = level.fields.map((field) => heap.viewFloats(field, grid.nodeCount));
  const weights = level.forms.map(({ bounds }) => Math.max(...bounds));
  const getStiffness = (cell: number): number => {
    let sum = 0;
    for (let term = 0; term < fields.length; term++) sum += weights[term] * fields[term][cell];
    return sum;
  };
  const cells = new Set<number>();
  const softCells = new Set<number>();
  const width = grid.cells[0];
  const rows = grid.getRowStarts();
  if (!level.fields.some((field) => heap.kernels.countPositive(field, grid.nodeCount) === grid.cellCount)) {
    for (const first of rows) {
      for (let cell = first; cell < first + width; cell++) if (getStiffness(cell) === 0) cells.add(cell);
    }
  }
  for (let index = hint.indexOf(1); index >= 0; index = hint.indexOf(1, index + 1)) {
    const cell = rows[Math.floor(index / width)] + (index % width);
    if (!cells.has(cell)) softCells.add(cell);
  }
  thinCrackBand(level, softCells, getStiffness);
  for (const cell of softCells) cells.add(cell);
  return { cells, softCells };
}

/**
 * A smeared crack opens where it is softest, so a wide band's inner nodes are assigned to its two sides, stiffest cell
 * first. A cell leaves `softCells` if that attaches an unattached node and does not connect the two sides.
 */
function thinCrackBand(
  { grid }: Level,
  softCells: Set<number>,
  getStiffness: (cell: number) => number,
): void {
  const { corners } = grid;
  /** Whether an intact cell has this node and, unless `axisBit` is 0, the next one along the axis with that bit. */
  const isAttached = (node: number, axisBit: number): boolean =>
    corners.some(
      (offset, corner) =>
        !(corner & axisBit) &&
        node >= offset &&
        getStiffness(node - offset) > 0 &&
        !softCells.has(node - offset),
    );

  const collectConnectedCorners = (cell: number, corner: number, visited: Set<number>): Set<number> => {
    visited.add(corner);
    for (let bit = 1; bit < corners.length; bit *= 2) {
      if (!visited.has(corner ^ bit) && isAttached(cell + corners[corner & ~bit], bit))
        collectConnectedCorners(cell, corner ^ bit, visited);
    }
    return visited;
  };

  let pending = [...softCells].sort((a, b) => getStiffness(b) - getStiffness(a));
  for (let previousSize = Infinity; softCells.size < previousSize;) {
    previousSize = softCells.size;
    pending = pending.filter((cell) => {
      const attached = [...corners.keys()].filter((corner) => isAttached(cell + corners[corner], 0));
      if (attached.length === corners.length) return false;
      if (attached.length === 0) return true;
      if (collectConnectedCorners(cell, attached[0], new Set()).size < attached.length) return true;
      softCells.delete(cell);
      return false;
    });
  }
}
