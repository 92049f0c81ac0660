/** The states of a cell, by its maximum integrity. */
export const INTACT = 0;
/** Integrity below `MIN_INTACT_INTEGRITY`. */
export const CRACKED = 1;
/** Without any stiffness. */
export const VOID = 2;

/** Below this integrity a cell counts as a crack when multigrid builds its coarse levels. */
const MIN_INTACT_INTEGRITY = 0.05;

/**
 * Updates `cellStates`, and returns whether the set of void cells changed.
 * @param start The index of each cell's first integrity value, if it has several.
 */
export function classifyCells(
  integrity: Float64Array,
  start: Int32Array | undefined,
  zeroIntegrityState: number,
  cellStates: Uint8Array,
): boolean {
  let haveVoidsChanged = false;
  for (let cell = 0; ; cell++) {
    cell = skipIntactCells(integrity, start, cellStates, cell);
    if (cell === cellStates.length) return haveVoidsChanged;
    let i = start ? start[cell] : cell;
    let maxIntegrity = integrity[i];
    while (start && ++i < start[cell + 1]) maxIntegrity = Math.max(maxIntegrity, integrity[i]);
    const state =
      maxIntegrity >= MIN_INTACT_INTEGRITY ? INTACT : maxIntegrity > 0 ? CRACKED : zeroIntegrityState;
    haveVoidsChanged ||= (state === VOID) !== (cellStates[cell] === VOID);
    cellStates[cell] = state;
  }
}

/** Returns the first cell from `cell` on that was not intact or whose first value is below the threshold. */
function skipIntactCells(
  integrity: Float64Array,
  start: Int32Array | undefined,
  cellStates: Uint8Array,
  cell: number,
): number {
  const cellCount = cellStates.length;
  if (start)
    while (cell < cellCount && integrity[start[cell]] >= MIN_INTACT_INTEGRITY && cellStates[cell] === INTACT)
      cell++;
  else
    while (cell < cellCount && integrity[cell] >= MIN_INTACT_INTEGRITY && cellStates[cell] === INTACT) cell++;
  return cell;
}
