import { getNodePoint } from './geometry.js';
import type { Mesh } from './mesh.js';
import { getCellShape } from './shapes.js';
import type { Vector } from './vector.js';

/**
 * Cell adjacency. Facets are half-facets: each cell has its own, numbered cell by cell in the order of its `CellShape`.
 * In 2D a facet index is therefore also an index into `mesh.cellNodes`: the half-edge that starts at that node, with
 * its cell on the left.
 */
export class Topology {
  private static readonly cache = new WeakMap<Mesh, Topology>();
  /** Cell c owns the facets f with `facetStart[c]` ≤ f < `facetStart[c + 1]`. */
  readonly facetStart: Int32Array;
  /** The cell that owns each facet. */
  readonly owner: Int32Array;
  /**
   * CSR incidence: node n is in the cells `nodeCells[k]`, ascending, for `nodeCellStart[n]` ≤ k < `nodeCellStart[n +
   * 1]`.
   */
  readonly nodeCellStart: Int32Array;
  readonly nodeCells: Int32Array;
  private cachedNeighbour?: Int32Array;
  private cachedEdgeEnd?: Int32Array;
  private cachedBoundary?: Int32Array;

  static of(mesh: Mesh): Topology {
    return Topology.cache.get(mesh) ?? Topology.cache.getOrInsert(mesh, new Topology(mesh));
  }

  private constructor(private readonly mesh: Mesh) {
    this.facetStart = mesh.dimension === 2 ? mesh.cellStart : computeFacetStart(mesh);
    this.owner = computeOwners(this.facetStart);
    [this.nodeCellStart, this.nodeCells] = computeNodeCells(mesh);
  }

  /** The adjacent cell of each facet, or −1 on the boundary. */
  get neighbour(): Int32Array {
    return (this.cachedNeighbour ??= this.matchFacets());
  }

  /** In 2D, the end node of each half-edge. */
  get edgeEnd(): Int32Array {
    const { cellStart, cellNodes } = this.mesh;
    return (this.cachedEdgeEnd ??= this.owner.map(
      (cell, edge) => cellNodes[edge + 1 < cellStart[cell + 1] ? edge + 1 : cellStart[cell]],
    ));
  }

  /** The facets without an adjacent cell, ascending. */
  get boundaryFacets(): Int32Array {
    if (this.cachedBoundary) return this.cachedBoundary;
    const { neighbour } = this;
    const facets: number[] = [];
    for (let facet = 0; facet < neighbour.length; facet++) if (neighbour[facet] < 0) facets.push(facet);
    return (this.cachedBoundary = Int32Array.from(facets));
  }

  /** The nodes of a facet, ordered so that its normal points out of the owner cell. */
  getFacetNodes(facet: number): number[] {
    const { mesh } = this;
    const cell = this.owner[facet];
    const corners = getCellShape(mesh, cell).facets[facet - this.facetStart[cell]];
    return corners.map((a) => mesh.cellNodes[mesh.cellStart[cell] + a]);
  }

  /** The coordinates of `getFacetNodes`. */
  getFacetCorners(facet: number): Vector[] {
    return this.getFacetNodes(facet).map((node) => getNodePoint(this.mesh, node));
  }

  getNodeCells(node: number): number[] {
    const cells: number[] = [];
    for (let k = this.nodeCellStart[node]; k < this.nodeCellStart[node + 1]; k++)
      cells.push(this.nodeCells[k]);
    return cells;
  }

  /** The adjacent cell of each facet of a cell, or −1. */
  getCellNeighbours(cell: number): Int32Array {
    return this.neighbour.subarray(this.facetStart[cell], this.facetStart[cell + 1]);
  }

  /** The adjacent cell is the other cell incident to both ends of an edge, or to three corners of a face. */
  private matchFacets(): Int32Array {
    const { mesh, nodeCellStart: start, nodeCells } = this;
    const { cellCount, cellStart, cellNodes } = mesh;
    const neighbour = new Int32Array(this.owner.length).fill(-1);
    for (let cell = 0, facet = 0; cell < cellCount; cell++) {
      const first = cellStart[cell];
      const { facets } = getCellShape(mesh, cell);
      for (let side = 0; side < facets.length; side++, facet++) {
        const corners = facets[side];
        const a = cellNodes[first + corners[0]];
        const b = cellNodes[first + corners[1]];
        const c = cellNodes[first + corners[corners.length - 1]];
        for (let i = start[a], j = start[b], k = start[c]; i < start[a + 1]; i++) {
          const other = nodeCells[i];
          while (j + 1 < start[b + 1] && nodeCells[j] < other) j++;
          if (other === cell || nodeCells[j] !== other) continue;
          while (k + 1 < start[c + 1] && nodeCells[k] < other) k++;
          if (nodeCells[k] === other) neighbour[facet] = other;
        }
      }
    }
    return neighbour;
  }
}

function computeFacetStart(mesh: Mesh): Int32Array {
  const start = new Int32Array(mesh.cellCount + 1);
  for (let cell = 0; cell < mesh.cellCount; cell++)
    start[cell + 1] = start[cell] + getCellShape(mesh, cell).facets.length;
  return start;
}

function computeOwners(facetStart: Int32Array): Int32Array {
  const owner = new Int32Array(facetStart[facetStart.length - 1]);
  for (let cell = 0, facet = 0; facet < owner.length; cell++)
    while (facet < facetStart[cell + 1]) owner[facet++] = cell;
  return owner;
}

function computeNodeCells({ cellStart, cellNodes, cellCount, nodeCount }: Mesh): [Int32Array, Int32Array] {
  const start = new Int32Array(nodeCount + 1);
  const nodeCells = new Int32Array(cellNodes.length);
  for (let k = 0; k < cellNodes.length; k++) start[cellNodes[k]]++;
  for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
  for (let cell = cellCount - 1; cell >= 0; cell--) {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) nodeCells[--start[cellNodes[k]]] = cell;
  }
  return [start, nodeCells];
}
