import { getSignedDistances, Topology, type SerializedState, type Vector } from '@eigenfracture/core';
import type { ErodedCells } from './eroded-cells.js';

/** Version 1 has `slices` in 3D only, and `passages` in 2D. */
export const SAVED_VERSION = 2;

export function saveCells({ crack }: ErodedCells): SerializedState {
  return { slices: crack.serializeSlices(), deadEnds: Float64Array.from(crack.arrestedCells) };
}

export function restoreCells(
  eroded: ErodedCells,
  { slices, passages, deadEnds }: SerializedState,
  version = SAVED_VERSION,
): void {
  if (passages) return restorePassages(eroded, passages);
  for (const cell of deadEnds ?? []) eroded.crack.arrestedCells.add(cell);
  const { mesh, cracks } = eroded.body;
  // Version 1 may have had a notch's other face on top, so what grew from one goes on as a crack of its own.
  const renumbered = (crack: number): number =>
    version === 1 && crack >= cracks.length ? -1 - mesh.cellCount - crack : crack;
  eroded.add(
    eroded.crack.deserializeSlices(slices).map((slice) => ({ ...slice, crack: renumbered(slice.crack) })),
  );
}

/**
 * A row of `passages` is the cell, a point in it, and the crack's heading there. The lines of neighbouring cells need
 * not meet, so a band ends only in a cell that has just one edge on the surface or on another eroded cell.
 */
function restorePassages(eroded: ErodedCells, passages: Float64Array): void {
  const { body, crack } = eroded;
  const topology = Topology.of(body.mesh);
  const numbers = new Map(crack.declared.map((slice) => [slice.cell, slice.crack]));
  for (let k = 0; k < passages.length; k += 4) {
    const [cell, x, y, heading] = passages.subarray(k);
    const number =
      numbers.get(topology.getCellNeighbours(cell).find((other) => numbers.has(other)) ?? -1) ?? -1 - cell;
    numbers.set(cell, number);
    const normal: Vector = [-Math.sin(heading), Math.cos(heading), 0];
    eroded.add([{ cell, crack: number, levelSet: getSignedDistances(body.mesh, cell, [x, y, 0], normal) }]);
  }
  for (const { cell } of eroded.grown) {
    if (topology.getCellNeighbours(cell).filter((other) => other < 0 || crack.has(other)).length > 1)
      crack.arrestedCells.add(cell);
  }
}
