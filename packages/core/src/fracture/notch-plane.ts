import type { Body } from '../fem/body.js';
import { getCellCentre, getCellCorners, getNodePoint } from '../mesh/geometry.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import type { MeshedNotch } from './notches.js';
import { intersectWithFacet, hasSignChange } from './slices.js';
import type { FrontSegment } from './tips.js';

/** A meshed notch as an initial crack, which grows along the mid-plane of the notch. */
export class NotchPlane {
  /** The signed distance of its surface nodes from the future crack plane. */
  readonly levelSet = new Map<number, number>();
  readonly segments: FrontSegment[] = [];
  readonly facets: Set<number>;
  /** The cells beside the notch that the first band includes only to release the nodes at the notch root. */
  readonly flankCells = new Set<number>();
  private readonly origin: Vector;

  constructor(
    { mesh }: Body,
    readonly notch: MeshedNotch,
    readonly crack: number,
  ) {
    const { normal, rootNodes, upper, lower, rootFacets, symmetryPlane } = notch;
    const topology = Topology.of(mesh);
    const { owner } = topology;
    this.origin = vec.mean(Array.from(rootNodes, (node) => getNodePoint(mesh, node)));
    this.facets = new Set([...upper, ...lower, ...rootFacets]);
    const getHalfWidth = (facet: number): number =>
      vec.getExtentAlong(getCellCorners(mesh, owner[facet]), normal) / 2;

    // A node on the plane counts as negative, so the band starts in the cell above it; else the node would tie the
    // faces.
    const distances = new Map<number, number>();
    for (const facet of this.facets) {
      const halfWidth = getHalfWidth(facet);
      for (const node of topology.getFacetNodes(facet)) {
        const distance = vec.dot(vec.minus(getNodePoint(mesh, node), this.origin), normal);
        const side = rootNodes.has(node) ? 0 : Number(upper.has(facet)) - Number(lower.has(facet));
        if (side !== 0) distances.set(node, side * Math.max(side * distance, halfWidth));
        else if (!distances.has(node)) distances.set(node, Math.abs(distance) < halfWidth / 2 ? 0 : distance);
      }
    }
    distances.forEach((distance, node) => this.levelSet.set(node, distance));

    for (const facet of this.facets) {
      const nodes = topology.getFacetNodes(facet);
      const [corners, values] = [nodes.map((_, a) => a), nodes.map((node) => distances.get(node) ?? 0)];
      const isAtRoot = rootFacets.has(facet) || nodes.some((node) => rootNodes.has(node));
      if (!isAtRoot || !hasSignChange(corners, values)) continue;
      const normalOffset = !symmetryPlane && values.includes(0) ? getHalfWidth(facet) : 0;
      nodes.forEach((node, a) => values[a] === 0 && this.levelSet.set(node, -normalOffset));
      const points = topology.getFacetCorners(facet);
      const { point, direction: outward } = intersectWithFacet(corners, points, values, normal);
      const direction = vec.scaled(outward, -1);
      this.segments.push({ crack, cell: owner[facet], nodes, point, direction, normal, normalOffset });
      const planeNodes = nodes.filter((_, a) => values[a] === 0);
      for (const cell of planeNodes.flatMap((node) => topology.getNodeCells(node)))
        if (vec.dot(vec.minus(getCellCentre(mesh, cell), point), outward) > 0) this.flankCells.add(cell);
    }
  }

  /** The orthogonal projection of a point onto the mid-plane. */
  projectPoint(point: Vector): Vector {
    return vec.plus(this.origin, vec.projectOntoPlane(vec.minus(point, this.origin), this.notch.normal));
  }
}
