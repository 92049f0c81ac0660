import { getCellCentre } from '../mesh/geometry.js';
import * as vec from '../mesh/vector.js';
import { findConnectedCells } from '../mesh/flood-fill.js';
import type { SharpCrack } from './sharp-crack.js';
import type { Tip } from './tips.js';

/** In cells: the length of a candidate, and the length of the wake that defines the direction of the crack path. */
export const LOOKAHEAD_CELLS = 3;
const LOOKBACK_CELLS = 6;
/** The candidate angles, by increasing magnitude. */
const KINK_ANGLES = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5].map((k) => (k * Math.PI) / 12);
/** The maximum angle to the crack path. Successive kinks could otherwise turn a tip back into its own damage. */
const MAX_PATH_DEVIATION = (4 * Math.PI) / 9;

/** A straight trial extension of a crack. */
export interface KinkCandidate {
  readonly kink: number;
  /** The cells that it would crack, nearest first. */
  readonly cells: readonly number[];
}

/** The candidates within `nearbyCells` that do not turn back along the crack. */
export function findKinkCandidates(crack: SharpCrack, tip: Tip, nearbyCells: Set<number>): KinkCandidate[] {
  const pathAngle = tip.isOnSymmetryPlane ? 0 : getPathAngle(crack, tip);
  const length = LOOKAHEAD_CELLS * tip.cellSize;
  return (tip.isOnSymmetryPlane ? [0] : KINK_ANGLES).flatMap((kink) => {
    if (Math.abs(kink - pathAngle) > MAX_PATH_DEVIATION) return [];
    const slices = crack.createExtensionSlices([{ tip, kink, length }], (cell) => nearbyCells.has(cell));
    return { kink, cells: slices.map(({ cell }) => cell) };
  });
}

/** The mean direction of the crack path behind a tip, as a kink angle. */
function getPathAngle(crack: SharpCrack, tip: Tip): number {
  const { mesh } = crack.body;
  const isOnCrack = (cell: number): boolean => crack.getSlice(cell)?.crack === tip.crack;
  const radius = LOOKBACK_CELLS * tip.cellSize;
  const wakeCells = [...findConnectedCells(mesh, tip.cells, tip.point, radius, isOnCrack)].filter(isOnCrack);
  if (wakeCells.length < LOOKBACK_CELLS) return 0;
  const pathDirection = vec.minus(tip.point, vec.mean(wakeCells.map((cell) => getCellCentre(mesh, cell))));
  return Math.atan2(vec.dot(pathDirection, tip.normal), vec.dot(pathDirection, tip.direction));
}
