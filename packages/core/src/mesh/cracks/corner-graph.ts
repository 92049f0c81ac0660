import { getCellCorners } from '../geometry.js';
import { findCorner, type Mesh } from '../mesh.js';
import { getCellShape } from '../shapes.js';
import { Topology } from '../topology.js';
import * as vec from '../vector.js';
import type { Vector } from '../vector.js';
import type { CrackPatch } from './crack-patch.js';

/** A corner is offset into its cell by this fraction. Any small positive value separates the crack faces. */
const INSET_FRACTION = 0.01;
/** Weights of the interior point that corners are offset towards; irregular, to avoid planes through nodes. */
const INTERIOR_WEIGHTS = [1.0913, 0.9377, 1.0271, 0.9659, 1.0587, 0.9043, 1.0139, 0.9811];

const UNIFORM_WEIGHTS = [1, 1, 1, 1];
/** Indexed by corner count. */
const CORNER_INDICES = Array.from({ length: 9 }, (_, length) => Array.from({ length }, (_, a) => a));

/** A point of a cell, as a weighted mean of its corners. */
interface WeightedPoint {
  readonly corners: readonly number[];
  readonly weights: readonly number[];
}

/** Interpolates corner values at `INSET_FRACTION` of the distance from corner a to a point. */
function interpolateInset(values: readonly number[], a: number, { corners, weights }: WeightedPoint): number {
  let total = 0;
  let mean = 0;
  for (let k = 0; k < corners.length; k++) total += weights[k];
  for (let k = 0; k < corners.length; k++) mean += (values[corners[k]] * weights[k]) / total;
  return values[a] + INSET_FRACTION * (mean - values[a]);
}

/** A graph edge, from one corner to `target`, that a crack intersects. */
export interface Barrier {
  readonly target: number;
  readonly crack: number;
  /** Oriented towards the corner that stores this barrier. */
  readonly normal: Vector;
}

/**
 * The connectivity graph of the cell corners, with the edges that cracks block. Its edges follow cell edges, or cross a
 * facet to the corner of the same node in the adjacent cell. A corner is an index into `mesh.cellNodes`. It is offset
 * into its cell, so it has a definite side even if its node lies on a crack.
 */
export class CornerGraph {
  /** The nodes that have a corner with a barrier. */
  readonly nodes = new Set<number>();
  readonly topology: Topology;
  private readonly barriers = new Map<number, Barrier[]>();
  private readonly labels: Int32Array;

  constructor(readonly mesh: Mesh) {
    this.topology = Topology.of(mesh);
    this.labels = new Int32Array(mesh.cellNodes.length);
  }

  getBarriers(corner: number): readonly Barrier[] {
    return this.barriers.get(corner) ?? [];
  }

  /** Blocks the graph edges through a facet that a crack covers. `normal` points into the facet's owner cell. */
  addFacet(facet: number, crack: number, normal: Vector): void {
    const { mesh, topology } = this;
    const [cell, other] = [topology.owner[facet], topology.neighbour[facet]];
    for (const node of other < 0 ? [] : topology.getFacetNodes(facet))
      this.addBarrier(findCorner(mesh, cell, node), findCorner(mesh, other, node), crack, normal);
  }

  /** Blocks the graph edges that a patch intersects within one cell. */
  addPatch(patch: CrackPatch, cell: number): void {
    const { mesh, topology } = this;
    const start = mesh.cellStart[cell];
    const distances: number[] = [];
    for (let i = start; i < mesh.cellStart[cell + 1]; i++)
      distances.push(patch.getSignedDistance(mesh, mesh.cellNodes[i]));
    if (distances.every((distance) => distance > 0) || distances.every((distance) => distance < 0)) return;
    const { edges, facets } = getCellShape(mesh, cell);
    const interior = { corners: CORNER_INDICES[distances.length], weights: INTERIOR_WEIGHTS };
    /** Adds a barrier if the patch intersects the segment from corner a to corner b, with b offset to `towards`. */
    const blockEdge = (a: number, b: number, towards: WeightedPoint, target: number): void => {
      const near = interpolateInset(distances, a, interior);
      const far = interpolateInset(distances, b, towards);
      if (near * far > 0) return;
      const points = getCellCorners(mesh, cell);
      const intersection = [0, 1, 2].map((axis) => {
        const values = points.map((point) => point[axis]);
        const from = interpolateInset(values, a, interior);
        return from + (near / (near - far)) * (interpolateInset(values, b, towards) - from);
      });
      if (patch.containsPoint(vec.from(intersection)))
        this.addBarrier(start + a, target, patch.crack, vec.scaled(patch.normal, Math.sign(near - far)));
    };

    for (const edge of edges) blockEdge(edge[0], edge[1], interior, start + edge[1]);
    facets.forEach((corners, side) => {
      const other = topology.neighbour[topology.facetStart[cell] + side];
      if (other < 0) return;
      const facetCentre = { corners, weights: UNIFORM_WEIGHTS };
      for (const a of corners)
        blockEdge(a, a, facetCentre, findCorner(mesh, other, mesh.cellNodes[start + a]));
    });
  }

  /** Labels the connected components of the corners in a node's cells. The result is valid until the next call. */
  labelComponents(node: number): (corner: number) => number {
    const { labels } = this;
    const { cellStart } = this.mesh;
    const cells = this.topology.getNodeCells(node);
    for (const cell of cells) for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) labels[i] = 0;
    let count = 0;
    for (const cell of cells) {
      for (let corner = cellStart[cell]; corner < cellStart[cell + 1]; corner++) {
        if (labels[corner] > 0) continue;
        labels[corner] = ++count;
        const queue = [cell, corner];
        for (let k = 0; k < queue.length; k += 2) this.visitNeighbours(node, queue[k], queue[k + 1], queue);
      }
    }
    return (corner) => labels[corner];
  }

  /** Follows the graph edges from `corner` that stay within the cells incident to `node`. */
  private visitNeighbours(node: number, cell: number, corner: number, queue: number[]): void {
    const { mesh, topology } = this;
    const start = mesh.cellStart[cell];
    const a = corner - start;
    const nodeCorner = findCorner(mesh, cell, node) - start;
    const { edges, facets } = getCellShape(mesh, cell);
    for (let k = 0; k < edges.length; k++) {
      const edge = edges[k];
      if (edge[0] === a || edge[1] === a)
        this.visitCorner(corner, cell, start + edge[0] + edge[1] - a, queue);
    }
    for (let side = 0; side < facets.length; side++) {
      const other = topology.neighbour[topology.facetStart[cell] + side];
      if (other >= 0 && facets[side].includes(a) && facets[side].includes(nodeCorner))
        this.visitCorner(corner, other, findCorner(mesh, other, mesh.cellNodes[corner]), queue);
    }
  }

  private visitCorner(from: number, cell: number, to: number, queue: number[]): void {
    const { labels } = this;
    if (labels[to] !== 0 || this.barriers.get(from)?.some(({ target }) => target === to)) return;
    labels[to] = labels[from];
    queue.push(cell, to);
  }

  private addBarrier(corner: number, target: number, crack: number, normal: Vector): void {
    if (this.getBarriers(corner).some((barrier) => barrier.target === target)) return;
    this.barriers.getOrInsert(corner, []).push({ target, crack, normal });
    this.barriers.getOrInsert(target, []).push({ target: corner, crack, normal: vec.scaled(normal, -1) });
    this.nodes.add(this.mesh.cellNodes[corner]).add(this.mesh.cellNodes[target]);
  }
}
