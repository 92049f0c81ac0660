import type { Level, Patch } from './level.js';

/** The matrix scale × `matrix`: a patch, or one term of a regular cell. */
export interface Element extends Patch {
  readonly scale: number;
}

/** Lists the elements of a level's cells. It holds heap views, so it is valid until the next allocation. */
export class ElementReader {
  private readonly fields: readonly Float64Array[];
  private readonly inverse: Float64Array;

  constructor(
    readonly level: Level,
    private readonly softCells: ReadonlySet<number> = new Set(),
  ) {
    this.fields = level.fields.map((field) => level.heap.viewFloats(field, level.grid.nodeCount));
    this.inverse = level.heap.viewFloats(level.inverse, level.length);
  }

  /** Whether `unknown` is free and has a nonzero diagonal. */
  isFree(unknown: number): boolean {
    return this.inverse[unknown] !== 0;
  }

  /** Returns no elements for a void cell, or for an index that is not a cell. */
  getElements(cell: number): Element[] {
    const { grid, forms, irregular } = this.level;
    const patches = irregular.patches.get(cell);
    if (patches)
      return patches.map(({ nodes, matrix, isCracked }) => ({ nodes, matrix, isCracked, scale: 1 }));
    const nodes = grid.corners.map((corner) => cell + corner);
    const isCracked = this.softCells.has(cell);
    const elements: Element[] = [];
    this.fields.forEach((field, term) => {
      if (field[cell] > 0) elements.push({ nodes, matrix: forms[term].nodal, isCracked, scale: field[cell] });
    });
    return elements;
  }
}
