import type { Cracks } from './cracks.js';
import { type Element, ElementReader } from './elements.js';
import { Galerkin } from './galerkin.js';
import type { Grid } from './grid.js';
import { Interpolation } from './interpolation.js';
import { allocateField, Level, type Patch } from './level.js';

export interface Coarsening {
  readonly level: Level;
  readonly cracks: Cracks;
  /** The first arguments of the kernels `restrict` and `prolong`. */
  readonly transfer: readonly number[];
}

/** The next level, on `grid`. A regular cell has the mean coefficient of its children; any other has Pᵀ K P. */
export function coarsenLevel(fine: Level, cracks: Cracks, grid: Grid): Coarsening {
  const { heap } = fine;
  const interpolation = new Interpolation(fine, grid);
  const fields = fine.fields.map(() => allocateField(heap, grid));
  const flags = heap.allocate(grid.nodeCount);
  fields.forEach((means, term) =>
    heap.kernels.averageCells(fine.layout, ...interpolation.shifts, fine.fields[term], means, flags),
  );
  const irregular = heap.viewBytes(flags, grid.nodeCount);
  for (const cell of [...fine.irregular.patches.keys(), ...cracks.softCells]) {
    irregular[interpolation.getEnclosingCell(cell)] = 1;
  }

  const reader = new ElementReader(fine, cracks.softCells);
  const getElements = (cell: number): Element[] => {
    const elements: Element[] = [];
    for (const child of interpolation.getChildren(cell)) elements.push(...reader.getElements(child));
    return elements;
  };
  const cracked = new Set([...cracks.cells].map((cell) => interpolation.getEnclosingCell(cell)));
  for (const cell of splitNodes(interpolation, grid, cracked, getElements)) irregular[cell] = 1;

  const galerkin = new Galerkin(reader, interpolation);
  const means = fields.map((field) => heap.viewFloats(field, grid.nodeCount));
  const patches = new Map<number, Patch[]>();
  for (let cell = irregular.indexOf(1); cell >= 0; cell = irregular.indexOf(1, cell + 1)) {
    patches.set(cell, galerkin.computePatches(getElements(cell)));
    for (const field of means) field[cell] = 0;
  }

  const { copies } = interpolation;
  const level = new Level(heap, grid, fine.components, fine.matrices, fields, { patches, copies });
  level.prepareSmoother();
  const entries = computeCorrectionEntries(interpolation, fine, level);
  return {
    level,
    cracks: { cells: cracked, softCells: new Set() },
    transfer: [fine.layout, level.layout, heap.storeFloats(entries), entries.length / 3],
  };
}

/** Splits the nodes of the cracked coarse cells. Returns the cells that then depend on a copy. */
function splitNodes(
  interpolation: Interpolation,
  grid: Grid,
  cracked: ReadonlySet<number>,
  getElements: (cell: number) => Element[],
): number[] {
  const positions = new Set<number>();
  for (const cell of cracked) for (const corner of grid.corners) positions.add(cell + corner);
  const adjacentElements = new Map<number, Element[]>();
  for (const position of positions) {
    for (const corner of grid.corners) {
      const cell = position - corner;
      if (!adjacentElements.has(cell) && grid.isCell(cell)) adjacentElements.set(cell, getElements(cell));
    }
  }
  interpolation.splitNodes(positions, [...adjacentElements.values()].flat());
  const usesCopy = (child: number): boolean =>
    interpolation.getParents(child).some(({ node, position }) => node !== position);
  return [...adjacentElements]
    .filter(([, elements]) => elements.some(({ nodes }) => nodes.some(usesCopy)))
    .map(([cell]) => cell);
}

/** The interpolation's corrections, unknown by unknown. */
function computeCorrectionEntries(interpolation: Interpolation, fine: Level, coarse: Level): number[] {
  const reader = new ElementReader(fine);
  const entries: number[] = [];
  for (const [child, parent, weight] of interpolation.listCorrections()) {
    for (let c = 0; c < fine.components; c++) {
      const unknown = c * fine.stride + child;
      if (reader.isFree(unknown)) entries.push(unknown, c * coarse.stride + parent, weight);
    }
  }
  return entries;
}
