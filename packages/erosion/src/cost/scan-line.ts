import type { Vector } from '@eigenfracture/core';

/** An edge or a face across which the weight falls by `jump`, along its normal. Outside the body the weight is 0. */
export interface Border {
  readonly corners: readonly Vector[];
  readonly jump: number;
}

export interface Step {
  readonly position: number;
  readonly jump: number;
}

/** Most lines just enter and leave, and a general sort would cost more than all else about them. */
function inOrder(steps: readonly Step[]): readonly Step[] {
  if (steps.length !== 2) return steps.toSorted((a, b) => a.position - b.position);
  return steps[0].position <= steps[1].position ? steps : [steps[1], steps[0]];
}

/** A straight line through the body, with a weight along it and the intervals that are covered so far. */
export class ScanLine {
  /** The first `count` are the ends of the covered intervals, ascending. */
  readonly covered = [NaN, NaN];
  count = 0;
  /** Where a journal last recorded it. */
  entry = -1;
  /** For each step in order: its position, the weight after it, and the weight's integral up to it. */
  private readonly table: number[];

  /** The weight is 0 far back along the line, and changes by `jump` at each position. */
  constructor(steps: readonly Step[]) {
    // Lines are many, and a list that grows would reserve several times the room.
    const table = (this.table = new Array<number>(3 * steps.length));
    let weight = 0;
    let integral = 0;
    let at = 0;
    const ordered = inOrder(steps);
    for (let k = 0; k < ordered.length; k++) {
      const { position, jump } = ordered[k];
      if (at > 0) integral += weight * (position - table[at - 3]);
      weight += jump;
      table[at++] = position;
      table[at++] = weight;
      table[at++] = integral;
    }
  }

  /** The integral of the weight over the part of [low, high] that is not yet covered. */
  uncovered(low: number, high: number): number {
    const { covered, count } = this;
    let sum = 0;
    for (let k = 0; k < count && covered[k] < high; k += 2) {
      if (covered[k] > low) sum += this.integral(covered[k]) - this.integral(low);
      if (covered[k + 1] > low) low = covered[k + 1];
    }
    if (low < high) sum += this.integral(high) - this.integral(low);
    return Math.max(sum, 0);
  }

  cover(low: number, high: number): void {
    const { covered, count } = this;
    let first = 0;
    while (first < count && covered[first + 1] < low) first += 2;
    let end = first;
    for (; end < count && covered[end] <= high; end += 2) {
      low = Math.min(low, covered[end]);
      high = Math.max(high, covered[end + 1]);
    }
    // One interval takes the place of those from `first` to `end`.
    this.count += first + 2 - end;
    if (this.count > covered.length) covered.push(low, high);
    if (end < count && end !== first + 2) covered.copyWithin(first + 2, end, count);
    covered[first] = low;
    covered[first + 1] = high;
  }

  private integral(position: number): number {
    const { table } = this;
    let before = -1;
    for (let after = table.length / 3; after - before > 1;) {
      const middle = (before + after) >> 1;
      if (table[3 * middle] <= position) before = middle;
      else after = middle;
    }
    const at = 3 * before;
    return at < 0 ? 0 : table[at + 2] + table[at + 1] * (position - table[at]);
  }
}
