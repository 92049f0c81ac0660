import {
  ComputationError,
  DofMap,
  getCellCentre,
  getNodePoint,
  PointLocator,
  quadraticTriangle,
  Topology,
  vec,
} from '@eigenfracture/core';
import type { CellPoint, Mesh, Vector } from '@eigenfracture/core';
import { formatPoint, isOnSegments, type Segment } from '../geometry/segments.js';
import type { BodyGeometry } from '../geometry/body-geometry.js';

/** An edge, directed so that its cell is on the left. */
export interface QuadraticEdge {
  /** The start, the end and the midpoint. */
  readonly nodes: readonly number[];
  readonly segment: Segment;
}

/** The model's own mesh of a cracked geometry, with quadratic triangles. */
export class QuadraticMesh {
  readonly dofMap: DofMap;
  /** Includes both faces of each crack. */
  readonly surfaceEdges: QuadraticEdge[];
  private readonly locator: PointLocator;

  constructor(
    readonly geometry: BodyGeometry,
    mesh: Mesh,
  ) {
    this.dofMap = new DofMap(mesh, [quadraticTriangle]);
    this.locator = new PointLocator(this.dofMap, geometry.tolerance);
    this.surfaceEdges = Array.from(Topology.of(mesh).boundaryFacets, (facet) => this.createEdge(facet));
  }

  /** Each edge once, on the surface or inside. */
  getAllEdges(): QuadraticEdge[] {
    const { neighbour: across, owner } = Topology.of(this.dofMap.mesh);
    return Array.from(across).flatMap((neighbour, facet) =>
      neighbour < 0 || neighbour > owner[facet] ? this.createEdge(facet) : [],
    );
  }

  /** For each cell, the cell of the problem's mesh that contains its centre. */
  findParentCells(): number[] {
    const { mesh, cellCount } = this.dofMap;
    return Array.from({ length: cellCount }, (_, cell) => this.geometry.findCell(getCellCentre(mesh, cell)));
  }

  /** @param probe Selects the side of a slit. */
  locatePoint(point: Vector, probe = point): CellPoint {
    const location = this.locator.locate(point, probe);
    if (location) return location;
    throw new ComputationError(
      `The point ${formatPoint(point)} lies outside the mesh of the model griffith.`,
    );
  }

  /** Locates a node of the problem's mesh. One on a slit is located on its own face. */
  locateProblemNode(node: number): CellPoint {
    const { body, slits, tolerance } = this.geometry;
    const point = getNodePoint(body.mesh, node);
    if (!isOnSegments(slits, point, tolerance)) return this.locatePoint(point);
    const [cell] = Topology.of(body.mesh).getNodeCells(node);
    const inward = vec.unit(vec.minus(getCellCentre(body.mesh, cell), point));
    return this.locatePoint(point, vec.plus(point, inward, 10 * tolerance));
  }

  private createEdge(facet: number): QuadraticEdge {
    const { dofMap } = this;
    const { nodes } = dofMap.getFacet(Topology.of(dofMap.mesh).getFacetNodes(facet));
    return { nodes, segment: [dofMap.getNodePoint(nodes[0]), dofMap.getNodePoint(nodes[1])] };
  }
}
