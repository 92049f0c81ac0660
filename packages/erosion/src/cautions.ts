import {
  getBoundingBox,
  getCellSize,
  getCellSizeAcross,
  getCellCentre,
  nodesOfCell,
  getSliceNormal,
  computeCellState,
  type Body,
  type CellState,
  type Equilibrium,
} from '@eigenfracture/core';
import type { ErodedCells } from './crack/eroded-cells.js';

/** Open cells that store this share of the crack's own energy are reported. */
const LOCKED_SHARE = 0.01;

/** Looks at the eroded cells after a step, and returns a warning if the result may mislead. A step may have no solution. */
export type Caution = (eroded: ErodedCells, solved?: Equilibrium) => string | undefined;

/** @param origin How ε came about, as the end of a sentence. */
export function warnIfTooLong(body: Body, epsilon: number, origin: string): void {
  const { from, to } = getBoundingBox(body.mesh);
  const size = Math.max(...to.map((x, axis) => x - from[axis]));
  if (epsilon <= size / 2) return;
  body.warn(
    `epsilon is ${rounded(epsilon)}${origin}, but the body is only ${rounded(size)} long. A crack's neighbourhood ` +
      'then covers the body, and neither its energy nor the strength means anything. Check the units, and give ' +
      'an epsilon of a few cells, or leave it out.',
  );
}

export function coarseCells(): Caution {
  let seen = 0;
  return ({ body, grown, epsilon }) => {
    for (; seen < grown.length; seen++) {
      const { cell } = grown[seen];
      const size = getCellSizeAcross(body.mesh, cell, getSliceNormal(body.mesh, grown[seen]));
      if (size <= epsilon) continue;
      return (
        `At ${place(body, cell)} the crack runs through cells that are ${rounded(size)} wide across it, which exceeds ` +
        `ε = ${rounded(epsilon)}. There its path and energy depend on the mesh. Refine the mesh there, or raise epsilon.`
      );
    }
    return undefined;
  };
}

/** For an ε that was chosen from the mesh. */
export function nucleation({ body, crack }: ErodedCells): Caution {
  const touched = new Set([
    ...crack.notches.flatMap(({ rootNodes }) => [...rootNodes]),
    ...crack.declared.flatMap(({ cell }) => [...nodesOfCell(body.mesh, cell)]),
  ]);
  let seen = 0;
  return ({ grown, epsilon }) => {
    for (; seen < grown.length; seen++) {
      const nodes = nodesOfCell(body.mesh, grown[seen].cell);
      if (grown[seen].crack < 0 && !nodes.some((node) => touched.has(node))) {
        return (
          `A new crack started at ${place(body, grown[seen].cell)}. The load at which that happens depends on ` +
          `ε = ${rounded(epsilon)}, which was chosen from the mesh. Give the material's strength, or set epsilon to match it.`
        );
      }
      for (const node of nodes) touched.add(node);
    }
    return undefined;
  };
}

/** For cells that carry nothing. A band that shuts squarely loses as much volume as it is distorted. */
export const overlap: Caution = ({ body, cells }, solved) => {
  if (!solved) return undefined;
  let lost = 0;
  let rounding = 0;
  for (const cell of cells) {
    const state = computeCellState(body, solved, cell);
    lost += body.measures[cell] * overlapIn(body, cell, state);
    rounding +=
      body.measures[cell] * (1e-9 + (state.thermalStrain ? 1e-6 * Math.hypot(...state.thermalStrain) : 0));
  }
  if (lost <= rounding) return undefined;
  return (
    'The crack is pushed shut, and its faces pass through each other because eroded cells carry nothing. ' +
    'For a crack that closes, use eigenfracture.'
  );
};

/** −tr ε − ½ √(2 ε : ε − (tr ε)²), of the strain less the thermal one. */
function overlapIn(body: Body, cell: number, { gradient, thermalStrain }: CellState): number {
  const H = thermalStrain ? gradient.map((entry, k) => entry - thermalStrain[k]) : gradient;
  const isHeldBack = thermalStrain !== undefined && body.analysis.startsWith('plane');
  // Expansion that is held back across the plane goes into the plane.
  const spread = isHeldBack && body.analysis === 'plane-strain' ? body.material(cell).nu * H[8] : 0;
  const xx = H[0] + spread;
  const yy = H[4] + spread;
  const zz = isHeldBack ? 0 : H[8];
  const trace = xx + yy + zz;
  const shear = (H[1] + H[3]) ** 2 + (H[2] + H[6]) ** 2 + (H[5] + H[7]) ** 2;
  return -trace - Math.sqrt(Math.max(2 * (xx * xx + yy * yy + zz * zz) + shear - trace * trace, 0)) / 2;
}

/** For cells with a cracked law. What they store is their intact energy less the driving energy. */
export function locking(body: Body): Caution {
  const { mesh, measures, volumes } = body;
  const driving = new Float64Array(mesh.cellCount);
  return ({ cells }, solved) => {
    if (!solved) return undefined;
    solved.drivingEnergy(driving);
    let [stored, own] = [0, 0];
    for (const cell of cells) {
      own += (body.material(cell).Gc * volumes[cell]) / getCellSize(mesh, cell, measures[cell]);
      const { stress, energy, thermalStrain } = computeCellState(body, solved, cell);
      if (stress[0] + stress[4] + stress[8] <= 0) continue;
      const u = [...nodesOfCell(mesh, cell)].flatMap((node) => [
        ...solved.displacement.subarray(mesh.dimension * node, mesh.dimension * (node + 1)),
      ]);
      const stiffness = solved.cellStiffness(cell);
      u.forEach((ui, i) => u.forEach((uj, j) => (stored += (ui * stiffness[i * u.length + j] * uj) / 2)));
      // A thermal strain is even over the cell, so it changes only the energy of the mean strain.
      if (thermalStrain) stored += volumes[cell] * (energy - unheatedEnergy(body, solved, cell));
      stored -= volumes[cell] * driving[cell];
    }
    if (stored <= LOCKED_SHARE * own) return undefined;
    return (
      'Cracked cells carry load although the crack is open: they resist sliding, and a band that crosses mesh ' +
      'lines also resists opening. Forces from here on are too high. Use the eigenstrain contact, or eigenerosion.'
    );
  };
}

function unheatedEnergy(body: Body, { displacement, loads }: Equilibrium, cell: number): number {
  return computeCellState(body, { displacement, loads: { ...loads, temperature: undefined } }, cell).energy;
}

const rounded = (value: number): number => Number(value.toPrecision(3));

const place = ({ mesh }: Body, cell: number): string =>
  `(${getCellCentre(mesh, cell).slice(0, mesh.dimension).map(rounded).join(', ')})`;
