import { BoxTree, LEAF_SIZE } from './box-tree.js';
import * as vec from './vector.js';
import type { Vector } from './vector.js';

/** A spatial index for radius and nearest-neighbour queries on points. */
export class PointTree extends BoxTree {
  constructor(private readonly points: readonly Vector[]) {
    const boxes = new Float64Array(6 * points.length);
    for (let k = 0; k < points.length; k++)
      for (let i = 0; i < 3; i++) boxes[6 * k + i] = boxes[6 * k + i + 3] = points[k][i];
    super(boxes);
  }

  hasPointWithin(radius: number, point: Vector): boolean {
    return this.searchRadius(radius * radius, point, 1, 0, this.points.length);
  }

  /**
   * The nearest point. Ties are averaged, so the result is independent of the point order. Requires a non-empty tree.
   */
  findNearest(point: Vector): Vector {
    const { boxes, bounds, order, points } = this;
    let [closest, low, high]: [Vector[], number, number] = [[], Infinity, Infinity];
    const visitBranch = (branch: number, start: number, end: number, boxSquared: number): void => {
      if (boxSquared > high) return;
      if (end - start <= LEAF_SIZE) {
        for (let k = start; k < end; k++) {
          const squared = getSquaredDistance(boxes, order[k], point);
          if (squared < low) [closest, low, high] = [[], (1 - 1e-6) * squared, (1 + 1e-6) * squared];
          if (squared <= high) closest.push(points[order[k]]);
        }
        return;
      }
      const middle = (start + end) >> 1;
      const left = getSquaredDistance(bounds, 2 * branch, point);
      const right = getSquaredDistance(bounds, 2 * branch + 1, point);
      if (left <= right) visitBranch(2 * branch, start, middle, left);
      visitBranch(2 * branch + 1, middle, end, right);
      if (left > right) visitBranch(2 * branch, start, middle, left);
    };
    visitBranch(1, 0, points.length, 0);
    return vec.mean(closest);
  }

  /** @param r2 The squared radius. */
  private searchRadius(r2: number, point: Vector, branch: number, start: number, end: number): boolean {
    if (getSquaredDistance(this.bounds, branch, point) > r2) return false;
    if (end - start <= LEAF_SIZE) {
      for (let k = start; k < end; k++)
        if (getSquaredDistance(this.boxes, this.order[k], point) <= r2) return true;
      return false;
    }
    const middle = (start + end) >> 1;
    return (
      this.searchRadius(r2, point, 2 * branch, start, middle) ||
      this.searchRadius(r2, point, 2 * branch + 1, middle, end)
    );
  }
}

/** The squared distance from `point` to the box at `index`. */
function getSquaredDistance(boxes: Float64Array, index: number, point: Vector): number {
  let squared = 0;
  for (let i = 0, offset = 6 * index; i < 3; i++, offset++) {
    const distance = Math.max(0, boxes[offset] - point[i], point[i] - boxes[offset + 3]);
    squared += distance * distance;
  }
  return squared;
}
