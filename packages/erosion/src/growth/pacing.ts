import type { Zone } from '@eigenfracture/core';
import type { ErodedCells } from '../crack/eroded-cells.js';
import { greatestRatio, type Drive } from './criterion.js';

/** The longest advance between two solves, in cells, and the same for a tip that turns by more than `TURNING`. */
export const LONGEST = { straight: 4, turning: 2 };
export const TURNING = Math.PI / 90;
/** A crack races while G/R is above `ratio` and it turns by less than `kink`. It advances by a share of its growth. */
const RACING = { ratio: 1.5, kink: 2 * TURNING, share: 0.1 };
/** By dimension, in cells: more than a tip advances between two solves. The ring from which G is taken may be graded. */
const TIP_MARGIN = { 2: 5, 3: 6 };

/** Where a mesh that adapts must be fine about the cracks' tips. */
export function tipZone({ body, crack }: ErodedCells, margin = TIP_MARGIN[body.mesh.dimension]): Zone {
  const cells = crack.fronts.flat().flatMap((tip) => tip.cells);
  return { cells, margin: margin * (body.adaptation?.size ?? 0) };
}

/** How far cracks go between two solves. On a mesh that adapts they may race, or have to pause for finer cells. */
export class Pacing {
  /** Where the step was paused, if it was. */
  awaited: readonly Zone[] = [];

  constructor(private readonly eroded: ErodedCells) {}

  get isPaused(): boolean {
    return this.awaited.length > 0;
  }

  resume(): void {
    this.awaited = [];
  }

  /** Pauses if the mesh adapts and is not yet fine in these cells, or by default about the tips. */
  pauses(cells?: readonly number[]): boolean {
    const { adaptation } = this.eroded.body;
    if (!adaptation) return false;
    const zones = [cells ? { cells } : tipZone(this.eroded)];
    if (!adaptation.covers(zones)) this.awaited = zones;
    return this.isPaused;
  }

  /** Whether the tips can go on by so many cells without finer ones. */
  hasRoom(cells: number): boolean {
    return this.eroded.body.adaptation?.covers([tipZone(this.eroded, cells)]) ?? true;
  }

  /** Whether an advance by so many cells may enter a cell. A race ends where the fine ones do. */
  admits(cell: number, cells: number): boolean {
    return cells <= LONGEST.straight || (this.eroded.body.adaptation?.covers([{ cells: [cell] }]) ?? true);
  }

  /** Whether an advance by so many cells, which led to these drives, ended in arrest or ended a race. */
  mayHaveOverrun(drives: readonly Drive[][], cells: number): boolean {
    return cells > LONGEST.straight ? !isRacing(drives) : cells > 1 && greatestRatio(drives) < 1;
  }

  /** Where the mesh adapts, a crack may be thousands of cells long, and G changes on the scale of that length. */
  nextAdvance(drives: readonly Drive[][], last: number): number {
    const { body, crack } = this.eroded;
    const plain = Math.min(2 * last, LONGEST.straight);
    if (!body.adaptation || body.mesh.dimension === 3 || !isRacing(drives)) return plain;
    return Math.max(
      plain,
      Math.min(3 * last, Math.floor((RACING.share * crack.getGrowth()) / body.adaptation.size)),
    );
  }
}

function isRacing(drives: readonly Drive[][]): boolean {
  const isStraight = drives.flat().every(({ ratio, kink }) => ratio < 1 || Math.abs(kink) < RACING.kink);
  return isStraight && greatestRatio(drives) > RACING.ratio;
}
