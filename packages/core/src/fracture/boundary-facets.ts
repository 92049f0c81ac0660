import type { Body } from '../fem/body.js';
import { Topology } from '../mesh/topology.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import type { CrackFace, SharpCrack } from './sharp-crack.js';
import type { Slice } from './slices.js';

/** A facet that bounds the intact material: on the surface of the body, or on a crack band. */
export interface BoundaryFacet {
  /** The owner cell, and the adjacent cell or −1. */
  readonly cell: number;
  readonly neighbour: number;
  readonly nodes: readonly number[];
  readonly centre: Vector;
  /** ∫ n ds and the unit normal n, both outward. */
  readonly area: Vector;
  readonly normal: Vector;
  /** The mean surface gradient of each node's shape function. */
  readonly shapeGradients: readonly Vector[];
  /** Bit i is set if all its nodes are constrained along axis i. */
  readonly constrainedAxes: number;
  readonly face?: CrackFace;
  /** The slice in `neighbour` when the facet was created. A different slice invalidates the facet. */
  readonly slice?: Slice;
}

/** Caches the boundary facets of the latest integration domains, since an advancing tip reuses most of them. */
export class BoundaryFacetCache {
  private current = new Map<number, BoundaryFacet>();
  private previous = new Map<number, BoundaryFacet>();

  constructor(private readonly crack: SharpCrack) {}

  /** Evicts the facets that were not requested since the previous call. */
  evictUnused(): void {
    this.previous = this.current;
    this.current = new Map();
  }

  get(facet: number): BoundaryFacet {
    const { crack } = this;
    let boundary = this.current.get(facet) ?? this.previous.get(facet);
    if (!boundary || boundary.slice !== crack.getSlice(boundary.neighbour))
      boundary = createBoundaryFacet(crack, facet);
    this.current.set(facet, boundary);
    return boundary;
  }
}

function createBoundaryFacet(crack: SharpCrack, facet: number): BoundaryFacet {
  const { body } = crack;
  const topology = Topology.of(body.mesh);
  const nodes = topology.getFacetNodes(facet);
  const corners = topology.getFacetCorners(facet);
  const area = vec.area(corners);
  const measure = vec.norm(area);
  const normal = vec.unit(area);
  const centre = vec.mean(corners);
  const shapeGradients: Vector[] = [];
  let constrainedAxes = 0b111;
  for (let a = 0, count = nodes.length; a < count; a++) {
    const next = corners[(a + 1) % count];
    shapeGradients.push(
      count === 2
        ? vec.scaled(vec.minus(corners[a], next), measure ** -2)
        : vec.scaled(vec.cross(vec.minus(next, corners[(a + count - 1) % count]), normal), 0.5 / measure),
    );
    constrainedAxes &= getConstrainedAxes(body, nodes[a]);
  }
  const neighbour = topology.neighbour[facet];
  const face = crack.findFace(facet, nodes, centre);
  const slice = crack.getSlice(neighbour);
  const cell = topology.owner[facet];
  return { cell, neighbour, nodes, centre, area, normal, shapeGradients, constrainedAxes, face, slice };
}

/** A bit mask: bit i is set if the node is constrained along axis i. */
export function getConstrainedAxes({ held, rigid, mesh: { dimension } }: Body, node: number): number {
  let axes = 0;
  for (let axis = 0; axis < dimension; axis++)
    if (rigid[node] !== 0 || held[dimension * node + axis] !== 0) axes |= 1 << axis;
  return axes;
}
