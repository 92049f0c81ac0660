import type { Discretization } from '../discretization.js';
import type { ElementFacet } from '../elements/dof-map.js';
import { linearSegment } from '../elements/multilinear.js';
import { tabulateElement } from '../elements/element-table.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';

/** Writes up to `VALUES_PER_NODE` values at a position with the given outward unit normal. */
export type SurfaceField = (position: Vector, normal: Vector, values: Float64Array) => void;

export const VALUES_PER_NODE = 4;
const MAX_BISECTION_DEPTH = 30;
const Z_AXIS: Vector = [0, 0, 1];
/** A linear edge has two nodes. */
const VALUES_PER_EDGE = 2 * VALUES_PER_NODE;
/** The number of Gauss points along an edge, and along each axis of a face. */
const [EDGE_ORDER, FACE_ORDER] = [8, 4];

/** ∫ N_a over some facets and the body's depth, for each of their nodes. */
export function computeNodalAreas(
  body: Discretization,
  facets: readonly ElementFacet[],
): Map<number, number> {
  const { dofMap } = body;
  const integrator = new FacetIntegrator(body, (_, __, values) => (values[0] = 1), false);
  const areas = new Map<number, number>();
  const addArea = (node: number, area: number): unknown => areas.set(node, (areas.get(node) ?? 0) + area);
  for (const facet of facets) {
    const { element, nodes } = facet;
    if (element !== linearSegment) {
      const sums = integrator.integrateFacet(facet);
      nodes.forEach((node, a) => addArea(node, sums[VALUES_PER_NODE * a]));
      continue;
    }
    const from = dofMap.getNodePoint(nodes[0]);
    const to = dofMap.getNodePoint(nodes[1]);
    const halfLength = vec.distance(from, to) / 2;
    addArea(nodes[0], halfLength * body.depthAt(vec.lerp(from, to, 1 / 3)));
    addArea(nodes[1], halfLength * body.depthAt(vec.lerp(from, to, 2 / 3)));
  }
  return areas;
}

/** Integrates one field against the shape functions of facets, and over the body's depth. */
export class FacetIntegrator {
  private readonly edgeTable = tabulateElement(linearSegment, EDGE_ORDER);
  private readonly values = new Float64Array(VALUES_PER_NODE);
  /** The result, followed by the integrals over both halves of an interval at each bisection depth. */
  private readonly sums = new Float64Array(VALUES_PER_EDGE * (2 * MAX_BISECTION_DEPTH + 3));
  /** The current edge: its start, its vector and its length. */
  private readonly edge = new Float64Array(5);
  private readonly position: [number, number, number] = [NaN, NaN, 0];
  private readonly normal: [number, number, number] = [NaN, NaN, 0];

  /** @param isAdaptive Whether to bisect linear edges adaptively until the integral converges. */
  constructor(
    private readonly body: Discretization,
    private readonly field: SurfaceField,
    private readonly isAdaptive: boolean,
  ) {}

  /** ∫ N_a f_i is at index `VALUES_PER_NODE` a + i, valid until the next call. */
  integrateFacet(facet: ElementFacet): Float64Array {
    if (facet.element === linearSegment) this.integrateLinearEdge(facet.nodes[0], facet.nodes[1]);
    else this.integrateIsoparametric(facet);
    return this.sums;
  }

  private integrateIsoparametric({ element, nodes: facetNodes }: ElementFacet): void {
    const { body, sums, values } = this;
    const { dimension } = element;
    const nodePoints = facetNodes.map((node) => body.dofMap.getNodePoint(node));
    const table = tabulateElement(element, dimension === 1 ? EDGE_ORDER : FACE_ORDER);
    const { nodeCount, pointCount, weights, values: N, derivatives } = table;
    sums.fill(0, 0, VALUES_PER_NODE * nodeCount);
    for (let q = 0; q < pointCount; q++) {
      const offset = dimension * q * nodeCount;
      const tangent = combinePoints(nodePoints, derivatives, offset, dimension);
      const secondTangent = dimension === 1 ? Z_AXIS : combinePoints(nodePoints, derivatives, offset + 1, 2);
      const area = vec.cross(tangent, secondTangent);
      const position = combinePoints(nodePoints, N, q * nodeCount, 1);
      const weight = weights[q] * vec.norm(area) * body.depthAt(position);
      this.field(position, vec.unit(area), values);
      for (let a = 0; a < nodeCount; a++)
        for (let i = 0; i < VALUES_PER_NODE; i++)
          sums[VALUES_PER_NODE * a + i] += weight * N[q * nodeCount + a] * values[i];
    }
  }

  private integrateLinearEdge(from: number, to: number): void {
    const { edge, normal, sums } = this;
    const { coordinates } = this.body.dofMap;
    for (let i = 0; i < 2; i++) edge[2 + i] = coordinates[2 * to + i] - (edge[i] = coordinates[2 * from + i]);
    edge[4] = Math.sqrt(edge[2] * edge[2] + edge[3] * edge[3]);
    normal[0] = edge[3] / (edge[4] || 1);
    normal[1] = -edge[2] / (edge[4] || 1);
    this.integrateInterval(0, 1, 0);
    if (!this.isAdaptive) return;
    let magnitude = 0;
    for (let k = 0; k < VALUES_PER_EDGE; k++) magnitude = Math.max(magnitude, Math.abs(sums[k]));
    this.refineInterval(0, 1, 0, 1e-12 * magnitude, 0);
  }

  /** Refines the integrals at `offset`, which cover the edge parameter from `from` to `to`. */
  private refineInterval(from: number, to: number, offset: number, tolerance: number, depth: number): void {
    const middle = (from + to) / 2;
    const halvesOffset = VALUES_PER_EDGE * (2 * depth + 1);
    this.integrateInterval(from, middle, halvesOffset);
    this.integrateInterval(middle, to, halvesOffset + VALUES_PER_EDGE);
    if (!(this.mergeHalves(halvesOffset, offset) > tolerance) || depth === MAX_BISECTION_DEPTH) return;
    // The tolerance grows with the depth, so that noise in the field cannot refine every branch.
    this.refineInterval(from, middle, halvesOffset, 1.5 * tolerance, depth + 1);
    this.refineInterval(middle, to, halvesOffset + VALUES_PER_EDGE, 1.5 * tolerance, depth + 1);
    this.mergeHalves(halvesOffset, offset);
  }

  /** Replaces an interval's integrals by those from its halves, and returns the largest change. */
  private mergeHalves(halvesOffset: number, offset: number): number {
    const { sums } = this;
    let change = 0;
    for (let k = 0; k < VALUES_PER_EDGE; k++) {
      const midpointSum =
        sums[halvesOffset + VALUES_PER_NODE + (k % VALUES_PER_NODE)] +
        sums[halvesOffset + VALUES_PER_EDGE + (k % VALUES_PER_NODE)];
      const value = sums[halvesOffset + k + (k < VALUES_PER_NODE ? 0 : VALUES_PER_EDGE)] + midpointSum / 2;
      change = Math.max(change, Math.abs(value - sums[offset + k]));
      sums[offset + k] = value;
    }
    return change;
  }

  private integrateInterval(from: number, to: number, offset: number): void {
    const { edge, position, sums, values } = this;
    const { pointCount, weights, values: N } = this.edgeTable;
    for (let k = 0; k < VALUES_PER_EDGE; k++) sums[offset + k] = 0;
    for (let q = 0; q < pointCount; q++) {
      const fraction = from + (to - from) * N[2 * q + 1];
      position[0] = edge[0] + fraction * edge[2];
      position[1] = edge[1] + fraction * edge[3];
      this.field(position, this.normal, values);
      const weight = weights[q] * (to - from) * edge[4] * this.body.depthAt(position);
      for (let i = 0; i < VALUES_PER_NODE; i++) {
        sums[offset + i] += weight * N[2 * q] * values[i];
        sums[offset + VALUES_PER_NODE + i] += weight * N[2 * q + 1] * values[i];
      }
    }
  }
}

/** Σ weight × point, with the weights read from `table`. */
function combinePoints(
  nodePoints: readonly Vector[],
  table: Float64Array,
  first: number,
  stride: number,
): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let a = 0; a < nodePoints.length; a++) {
    const weight = table[first + a * stride];
    x += weight * nodePoints[a][0];
    y += weight * nodePoints[a][1];
    z += weight * nodePoints[a][2];
  }
  return [x, y, z];
}
