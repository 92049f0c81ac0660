import type { Mesh } from './mesh.js';
import type { Vector } from './vector.js';

export const LEAF_SIZE = 4;

/** A bounding volume hierarchy of axis-aligned boxes. A box is [xMin, yMin, zMin, xMax, yMax, zMax]. */
export class BoxTree {
  protected readonly boxes: Float64Array;
  protected readonly order: Int32Array;
  /** The box of each branch. Branch b has the children 2b and 2b + 1, which halve its range of `order`. */
  protected readonly bounds: Float64Array;

  /** @param boxes A list of boxes, or one flat array with six values per box. */
  constructor(boxes: readonly (readonly number[])[] | Float64Array) {
    this.boxes = boxes instanceof Float64Array ? boxes : Float64Array.from(boxes.flat());
    const count = this.boxes.length / 6;
    this.order = new Int32Array(count).map((_, i) => i);
    this.bounds = new Float64Array(6 * 2 ** Math.ceil(Math.log2(Math.max(count / LEAF_SIZE, 1)) + 1));
    this.buildBranch(1, 0, count);
  }

  /** The indices of the boxes that intersect `box`, in unspecified order. */
  findIntersecting(box: readonly number[]): number[] {
    const hits: number[] = [];
    this.search(box, hits, 1, 0, this.order.length);
    return hits;
  }

  private search(box: readonly number[], hits: number[], branch: number, start: number, end: number): void {
    if (!intersectsBox(box, this.bounds, branch)) return;
    if (end - start <= LEAF_SIZE) {
      for (let k = start; k < end; k++)
        if (intersectsBox(box, this.boxes, this.order[k])) hits.push(this.order[k]);
      return;
    }
    this.search(box, hits, 2 * branch, start, (start + end) >> 1);
    this.search(box, hits, 2 * branch + 1, (start + end) >> 1, end);
  }

  private buildBranch(branch: number, start: number, end: number): void {
    const { boxes, order, bounds } = this;
    let [axis, maxExtent] = [0, 0];
    for (let i = 0; i < 3; i++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = start; k < end; k++) {
        low = Math.min(low, boxes[6 * order[k] + i]);
        high = Math.max(high, boxes[6 * order[k] + i + 3]);
      }
      bounds[6 * branch + i] = low;
      bounds[6 * branch + i + 3] = high;
      if (high - low > maxExtent) [axis, maxExtent] = [i, high - low];
    }
    if (end - start <= LEAF_SIZE) return;
    this.partitionAtMedian(axis, start, end);
    this.buildBranch(2 * branch, start, (start + end) >> 1);
    this.buildBranch(2 * branch + 1, (start + end) >> 1, end);
  }

  /** Quickselect (Hoare): moves the boxes with the lower centres along `axis` into the first half of the range. */
  private partitionAtMedian(axis: number, start: number, end: number): void {
    const { boxes, order } = this;
    const getCentre = (k: number): number => boxes[6 * order[k] + axis] + boxes[6 * order[k] + axis + 3];
    const middle = (start + end) >> 1;
    for (let low = start, high = end - 1; low < high;) {
      const pivot = getCentre(middle);
      let i = low;
      let j = high;
      while (i <= j) {
        while (getCentre(i) < pivot) i++;
        while (getCentre(j) > pivot) j--;
        if (i > j) break;
        const swapped = order[i];
        order[i++] = order[j];
        order[j--] = swapped;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }
}

function intersectsBox(box: readonly number[], boxes: Float64Array, index: number): boolean {
  const k = 6 * index;
  for (let i = 0; i < 3; i++) if (box[i] > boxes[k + i + 3] || box[i + 3] < boxes[k + i]) return false;
  return true;
}

/** The bounding box of `points`, expanded by `margin`. */
export function getEnclosingBox(points: readonly Vector[], margin = 0): number[] {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let i = 0; i < 3; i++) {
      box[i] = Math.min(box[i], point[i] - margin);
      box[i + 3] = Math.max(box[i + 3], point[i] + margin);
    }
  }
  return box;
}

/** Writes a cell's bounding box into `box`. It allocates nothing, for loops over the entire mesh. */
export function writeCellBox(mesh: Mesh, cell: number, box: number[]): number[] {
  const { dimension, cellStart, cellNodes, coordinates } = mesh;
  for (let i = 0; i < dimension; i++) {
    let low = Infinity;
    let high = -Infinity;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      const x = coordinates[dimension * cellNodes[k] + i];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    box[i] = low;
    box[i + 3] = high;
  }
  return box;
}
