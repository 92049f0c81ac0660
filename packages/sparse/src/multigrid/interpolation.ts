import { DisjointSetNode } from './disjoint-set.js';
import type { Element } from './elements.js';
import type { Grid } from './grid.js';
import type { Level } from './level.js';

/** An entry of P: the weight with which a fine node depends on the coarse node at `position`, or on a copy of it. */
export class InterpolationEntry extends DisjointSetNode {
  node: number;

  constructor(
    readonly position: number,
    readonly weight: number,
  ) {
    super();
    this.node = position;
  }
}

/** Multilinear interpolation from the next coarser grid, where a node has a copy for each side of a crack. */
export class Interpolation {
  /** For x, y and z: 1 if the axis is coarsened, else 0. */
  readonly shifts: readonly number[];
  /** The position of each copy. Copies are numbered after the grid's nodes. */
  readonly copies: number[] = [];
  private readonly parentCache = new Map<number, InterpolationEntry[]>();
  private readonly childOffsets: readonly number[];

  constructor(
    private readonly fine: Level,
    private readonly coarse: Grid,
  ) {
    this.shifts = coarse.nodes.map((count, axis) => Number(count < fine.grid.nodes[axis]));
    this.childOffsets = fine.grid.getIndexBlock(this.shifts);
  }

  /** The coarse cell around a fine one. */
  getEnclosingCell(cell: number): number {
    let index = 0;
    for (let axis = 0; axis < 3; axis++) {
      index += (this.fine.grid.getCoordinate(cell, axis) >> this.shifts[axis]) * this.coarse.strides[axis];
    }
    return index;
  }

  /** The fine indices in a coarse cell. Where it overhangs the grid, some are not cells. */
  getChildren(cell: number): number[] {
    let first = 0;
    for (let axis = 0; axis < 3; axis++) {
      first += (this.coarse.getCoordinate(cell, axis) << this.shifts[axis]) * this.fine.grid.strides[axis];
    }
    return this.childOffsets.map((offset) => first + offset);
  }

  getParents(node: number): readonly InterpolationEntry[] {
    let parents = this.parentCache.get(node);
    if (parents) return parents;
    const position = this.fine.getPosition(node);
    const positions = [this.getEnclosingCell(position)];
    for (let axis = 0; axis < 3; axis++) {
      if (!(this.fine.grid.getCoordinate(position, axis) & this.shifts[axis])) continue;
      for (let i = 0, count = positions.length; i < count; i++) {
        positions.push(positions[i] + this.coarse.strides[axis]);
      }
    }
    parents = positions.map((parentPosition) => new InterpolationEntry(parentPosition, 1 / positions.length));
    this.parentCache.set(node, parents);
    return parents;
  }

  /**
   * Gives each connected component of a shape function's support a separate node, for the coarse nodes at `positions`.
   * `elements` must cover these supports.
   */
  splitNodes(positions: ReadonlySet<number>, elements: Iterable<Element>): void {
    const linked = new Set<InterpolationEntry>();
    for (const { nodes, isCracked } of elements) {
      if (isCracked) continue;
      const representatives: InterpolationEntry[] = [];
      for (const node of nodes) {
        for (const parent of this.getParents(node)) {
          if (!positions.has(parent.position)) continue;
          linked.add(parent);
          const first = representatives.find(({ position }) => position === parent.position);
          if (first) first.union(parent);
          else representatives.push(parent);
        }
      }
    }
    const componentNodes = new Map<DisjointSetNode, number>();
    const usedPositions = new Set<number>();
    for (const parent of linked) {
      const { position } = parent;
      parent.node =
        componentNodes.get(parent.findRoot()) ??
        (usedPositions.has(position) ? this.coarse.nodeCount + this.copies.push(position) - 1 : position);
      componentNodes.set(parent.findRoot(), parent.node);
      usedPositions.add(position);
    }
  }

  /** The difference between P and plain multilinear interpolation, as [fine node, coarse node, weight]. */
  *listCorrections(): Generator<[number, number, number]> {
    const { nodeCount } = this.fine.grid;
    for (let copy = nodeCount; copy < this.fine.nodeCount; copy++) {
      for (const { node, weight } of this.getParents(copy)) yield [copy, node, weight];
    }
    for (const [child, parents] of this.parentCache) {
      for (const { position, node, weight } of parents) {
        if (child >= nodeCount || node === position) continue;
        yield [child, position, -weight];
        yield [child, node, weight];
      }
    }
  }
}
