import { getCellCentre, getDeclaredSlices, getSliceSection, vec, type Body } from '@eigenfracture/core';

/** Where a crack passes through a cell: the corners of a polygon in order, or in 2D the ends of a segment at z = 0. */
export type Section = readonly (readonly [x: number, y: number, z: number])[];

/**
 * The fracture energy Eⁱ of a set of cells that grows one cell at a time. It starts with the declared cracks.
 * Growth also gives each cell's section, which a cost may use or not.
 */
export interface CrackCost {
  /** Over the body's whole thickness. */
  energy(): number;
  /** What `add` would add to the energy. It is never negative. */
  increase(cell: number, section?: Section): number;
  add(cell: number, section?: Section): void;
  /** Takes back the last cell added. */
  undo(): void;
}

/** Where the declared cracks pass through their cells. A cell has a section for each crack in it. */
export function declaredSections(body: Body): { cell: number; section: Section }[] {
  return getDeclaredSlices(body).map((slice) => ({
    cell: slice.cell,
    section: getSliceSection(body.mesh, slice),
  }));
}

/**
 * What a unit of crack length in 2D, or area in 3D, costs in a cell by Griffith: Gc times the body's depth there.
 * A section in a mirror plane costs half, as the other half of the body pays the rest.
 */
export function griffithPrice(body: Body, cell: number, section?: Section): number {
  const centre = section ? vec.mean(section) : getCellCentre(body.mesh, cell);
  const isShared = body.mirrors.some(({ getDistance }) =>
    section?.every((point) => getDistance(point) === 0),
  );
  return body.material(cell).Gc * body.depthAt(centre) * (isShared ? 0.5 : 1);
}

/** A cost from its starting energy and two steps, where `add` returns the increase. */
export function runningCost(
  start: number,
  add: (cell: number, section?: Section) => number,
  undo: () => void,
): CrackCost {
  const energies = [start];
  const energy = (): number => energies[energies.length - 1];
  return {
    energy,
    increase(cell, section) {
      const increase = add(cell, section);
      undo();
      return increase;
    },
    add: (cell, section) => void energies.push(energy() + add(cell, section)),
    undo() {
      if (energies.length === 1) throw new RangeError('There is no cell to take back.');
      energies.pop();
      undo();
    },
  };
}
