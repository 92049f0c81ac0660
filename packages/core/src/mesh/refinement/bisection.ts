import { getSignedMeasure } from '../measure.js';
import { getNodeSetKey, type Arc, type Mesh } from '../mesh.js';
import type { Vector } from '../vector.js';
import { splitIntoSimplices } from './simplices.js';

/** A new node is not projected onto its arc if a child would have less than this fraction of its parent's area. */
const MIN_CHILD_AREA_FRACTION = 0.15;

/**
 * A simplicial mesh refined by longest-edge bisection (Rivara), which keeps it conforming with bounded angles. Node and
 * cell indices are stable: the second child of a cell is appended. Only edges at least as long as the longest edge of
 * an oversized cell are bisected, so a cell that meets the size target is never modified again.
 */
export class Bisection {
  readonly dimension: 2 | 3;
  /** The cell of `baseMesh` that contains each cell. */
  readonly rootCells: number[] = [];
  /** The end nodes of the edge that each new node bisected. With `flippedCells`, they determine the refined mesh. */
  readonly splits: number[] = [];
  /** Pairs from `findFlippablePairs` whose shared edge `createMesh` flips. They must never be bisected again. */
  readonly flippedCells: number[] = [];
  private readonly coordinates: number[];
  private readonly corners: number[] = [];
  /** The parent of each cell, or its own index if it has none. */
  private readonly parents: number[] = [];
  private readonly nodeCells: number[][];
  private readonly arcs = new Map<string, Arc>();

  constructor(readonly baseMesh: Mesh) {
    this.dimension = baseMesh.dimension;
    this.coordinates = Array.from(baseMesh.coordinates);
    this.nodeCells = Array.from({ length: baseMesh.nodeCount }, () => []);
    for (let cell = 0; cell < baseMesh.cellCount; cell++)
      for (const nodes of splitIntoSimplices(baseMesh, cell)) this.addCell(nodes, cell, this.cellCount);
    for (const arc of baseMesh.arcs ?? [])
      for (const [a, b] of arc.edges) this.arcs.set(getEdgeKey(a, b), arc);
  }

  get cellCount(): number {
    return this.rootCells.length;
  }

  /** Creates the refined mesh, without groups. */
  createMesh(): Mesh {
    const { dimension, cellCount } = this;
    const cellNodes = new Int32Array(this.corners);
    for (let k = 0; k < this.flippedCells.length; k += 2) {
      const [cell, other] = [this.flippedCells[k], this.flippedCells[k + 1]];
      const { a, b } = this.getLongestEdge(cell);
      cellNodes[this.corners.indexOf(a, 3 * cell)] = this.getOppositeNode(other, a, b);
      cellNodes[this.corners.indexOf(b, 3 * other)] = this.getOppositeNode(cell, a, b);
    }
    return {
      dimension,
      nodeCount: this.nodeCells.length,
      cellCount,
      coordinates: new Float64Array(this.coordinates),
      cellStart: new Int32Array(cellCount + 1).map((_, cell) => (dimension + 1) * cell),
      cellNodes,
      groups: [],
      lineage: { splits: new Int32Array(this.splits), parents: new Int32Array(this.parents) },
    };
  }

  /**
   * Bisects until `isTooLarge` is false for every cell.
   * @param isTooLarge Receives a cell's longest edge length, its centre, and its ancestor at the start of this call.
   * @param minLength A cell with no edge longer than this is never too large.
   */
  refine(isTooLarge: (edgeLength: number, centre: Vector, origin: number) => boolean, minLength = 0): void {
    const initialCount = this.cellCount;
    const origins: number[] = [];
    for (let cell = 0; cell < this.cellCount; cell++) {
      origins.push(cell < initialCount ? cell : origins[this.parents[cell]]);
      for (;;) {
        const edge = this.getLongestEdge(cell);
        const length = Math.sqrt(edge.lengthSquared);
        if (!(length > minLength && isTooLarge(length, this.getCentre(cell), origins[cell]))) break;
        const { a, b } = this.findTerminalEdge(edge);
        this.splitEdge(a, b);
      }
    }
  }

  /** Bisects the edge ab and all its incident cells. */
  splitEdge(a: number, b: number): void {
    const { dimension, coordinates: x, nodeCells, corners } = this;
    const cells = this.getEdgeCells(a, b).sort((m, n) => m - n);
    const midNode = nodeCells.push([]) - 1;
    for (let i = 0; i < dimension; i++) x.push((x[dimension * a + i] + x[dimension * b + i]) / 2);
    this.splits.push(a, b);
    if (this.arcs.size > 0) this.projectOntoArc(a, b, midNode, cells);
    for (const cell of cells) {
      const nodes = this.getCellNodes(cell);
      this.addCell(nodes.with(nodes.indexOf(a), midNode), this.rootCells[cell], cell);
      corners[(dimension + 1) * cell + nodes.indexOf(b)] = midNode;
      nodeCells[b].splice(nodeCells[b].indexOf(cell), 1);
      nodeCells[midNode].push(cell);
    }
  }

  /**
   * Yields the pairs of candidate triangles within one base cell that share their longest edge, of at most `maxLength`.
   * `corners` holds the ends of that edge, then the two opposite corners.
   */
  *findFlippablePairs(
    maxLength: number,
    isCandidate: (cell: number) => boolean,
  ): Iterable<{ cells: number[]; corners: Vector[] }> {
    const { coordinates: x, rootCells } = this;
    for (let cell = 0; cell < this.cellCount; cell++) {
      if (!isCandidate(cell)) continue;
      const { a, b, lengthSquared } = this.getLongestEdge(cell);
      const twin = lengthSquared <= maxLength ** 2 && this.getEdgeCells(a, b).find((other) => other > cell);
      if (!twin || rootCells[twin] !== rootCells[cell] || !isCandidate(twin)) continue;
      const twinEdge = this.getLongestEdge(twin);
      if (twinEdge.a !== a || twinEdge.b !== b) continue;
      const nodes = [a, b, this.getOppositeNode(cell, a, b), this.getOppositeNode(twin, a, b)];
      yield { cells: [cell, twin], corners: nodes.map((node) => [x[2 * node], x[2 * node + 1], 0]) };
    }
  }

  /** The node of a triangle opposite the edge ab. */
  private getOppositeNode(cell: number, a: number, b: number): number {
    const { corners } = this;
    return corners[3 * cell] + corners[3 * cell + 1] + corners[3 * cell + 2] - a - b;
  }

  /** Follows the longest-edge propagation path to an edge that is the longest of all its incident cells. */
  private findTerminalEdge(start: Edge): Edge {
    for (let edge = start; ;) {
      const from = edge;
      for (const cell of this.getEdgeCells(from.a, from.b)) {
        const other = this.getLongestEdge(cell);
        if (isLonger(other.lengthSquared, other.a, other.b, edge)) edge = other;
      }
      if (edge === from) return edge;
    }
  }

  private getLongestEdge(cell: number): Edge {
    const { dimension, coordinates: x, corners } = this;
    const longest = { a: 0, b: 0, lengthSquared: 0 };
    for (let first = (dimension + 1) * cell, j = first + 1; j <= first + dimension; j++) {
      for (let k = first; k < j; k++) {
        const a = Math.min(corners[j], corners[k]);
        const b = Math.max(corners[j], corners[k]);
        let lengthSquared = 0;
        for (let i = 0; i < dimension; i++)
          lengthSquared += (x[dimension * a + i] - x[dimension * b + i]) ** 2;
        if (!isLonger(lengthSquared, a, b, longest)) continue;
        longest.a = a;
        longest.b = b;
        longest.lengthSquared = lengthSquared;
      }
    }
    return longest;
  }

  /** Projects the new node of the edge ab onto the arc that the edge approximates, if any. */
  private projectOntoArc(a: number, b: number, midNode: number, cells: readonly number[]): void {
    const { coordinates: x, arcs } = this;
    const arc = arcs.get(getEdgeKey(a, b));
    if (!arc) return;
    arcs.set(getEdgeKey(a, midNode), arc).set(getEdgeKey(b, midNode), arc);
    const [cx, cy, radius] = arc.circle;
    const midpoint = x.slice(2 * midNode);
    const scale = radius / Math.hypot(midpoint[0] - cx, midpoint[1] - cy);
    x.splice(2 * midNode, 2, cx + scale * (midpoint[0] - cx), cy + scale * (midpoint[1] - cy));
    const isValid = cells.every((cell) => {
      const nodes = this.getCellNodes(cell);
      const minArea = MIN_CHILD_AREA_FRACTION * getSignedMeasure(2, x, nodes);
      return [a, b].every((end) => getSignedMeasure(2, x, nodes.with(nodes.indexOf(end), midNode)) > minArea);
    });
    if (!isValid) x.splice(2 * midNode, 2, ...midpoint);
  }

  private addCell(nodes: readonly number[], root: number, parent: number): void {
    for (const node of nodes) this.nodeCells[node].push(this.cellCount);
    this.corners.push(...nodes);
    this.parents.push(parent);
    this.rootCells.push(root);
  }

  private getEdgeCells(a: number, b: number): number[] {
    const cellsOfB = this.nodeCells[b];
    return this.nodeCells[a].filter((cell) => cellsOfB.includes(cell));
  }

  private getCellNodes(cell: number): number[] {
    const cornerCount = this.dimension + 1;
    return this.corners.slice(cornerCount * cell, cornerCount * (cell + 1));
  }

  private getCentre(cell: number): Vector {
    const { dimension, coordinates, corners } = this;
    const centre: [number, number, number] = [0, 0, 0];
    for (let k = (dimension + 1) * cell; k < (dimension + 1) * (cell + 1); k++)
      for (let i = 0; i < dimension; i++)
        centre[i] += coordinates[dimension * corners[k] + i] / (dimension + 1);
    return centre;
  }
}

interface Edge {
  readonly a: number;
  readonly b: number;
  readonly lengthSquared: number;
}

/** Ties are broken by node index, so that all cells incident to an edge agree on the order. */
const isLonger = (lengthSquared: number, a: number, b: number, other: Edge): boolean =>
  lengthSquared > other.lengthSquared ||
  (lengthSquared === other.lengthSquared && (a < other.a || (a === other.a && b < other.b)));

const getEdgeKey = (a: number, b: number): string => getNodeSetKey([a, b]);
