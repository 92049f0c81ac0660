import {
  getCellSize,
  nodesOfCell,
  getNodePoint,
  SharpCrack,
  Topology,
  vec,
  type Body,
  type Tip,
  type Vector,
} from '@eigenfracture/core';

/** The share of the cells that are finer than the size taken for a body with no crack. */
const FINE_SHARE = 0.1;
/** A face bounds the ligament unless its normal is within 45° of the front, which runs out through such faces. */
const ALONG_FRONT = Math.SQRT1_2;
/**
 * σ² ε / E′Gc for a new crack. An edge crack of length ε frees (π/2) (1.12 σ ε)² / E′, and its neighbourhood costs
 * (1 + π/4) Gc ε. One inside the body needs more.
 */
const STRENGTH = (1 + Math.PI / 4) / ((Math.PI / 2) * 1.12 ** 2);

/** σ² ε, for the stress σ at which a new crack starts in a cell. */
function strengthConstant(body: Body, cell: number): number {
  const { E, nu, Gc } = body.material(cell);
  return (STRENGTH * E * Gc) / (body.analysis === 'plane-stress' ? 1 : 1 - nu ** 2);
}

/** 0.95 √(E′Gc/ε) */
export function strengthAt(body: Body, cell: number, epsilon: number): number {
  return Math.sqrt(strengthConstant(body, cell) / epsilon);
}

/** The least ε at which each material that has a strength can crack at it. */
export function epsilonFromStrength(body: Body): number | undefined {
  let epsilon = 0;
  for (let cell = 0; cell < body.mesh.cellCount; cell++) {
    const { strength } = body.material(cell);
    if (strength) epsilon = Math.max(epsilon, strengthConstant(body, cell) / strength ** 2);
  }
  return epsilon || undefined;
}

/** √(hL/π), the paper's best ε for a crack of length L, and at least two cells. */
function intermediateLength(h: number, L: number): number {
  return Math.max(Math.sqrt((h * L) / Math.PI), 2 * h);
}

/**
 * At a tip, L is the lesser of the crack's length and its ligament. A front has the median of its tips, and the one
 * with the greatest L leads. Without a crack, L is about half the body's width, and h is where the mesh is fine.
 */
export function epsilonFromMesh(body: Body): number {
  const { mesh, measures } = body;
  const topology = Topology.of(mesh);
  const surface = Array.from(topology.boundaryFacets, (facet) => {
    const corners = topology.getFacetCorners(facet);
    return { facet, corners, area: vec.area(corners), centre: vec.mean(corners) };
  });
  const extent = surface.reduce((sum, { area }) => sum + vec.norm(area), 0);
  const halfWidth = (mesh.dimension * measures.reduce((sum, measure) => sum + measure)) / extent;
  const crack = new SharpCrack(body, (h) => intermediateLength(h, halfWidth));
  const { notches } = crack;
  const flanks = notches.map(({ upper, lower }) => [...upper, ...lower]);
  const ownFacets = new Set([...flanks.flat(), ...notches.flatMap(({ rootFacets }) => [...rootFacets])]);
  const others = surface.filter(
    ({ facet, corners }) =>
      !ownFacets.has(facet) &&
      !body.mirrors.some(({ getDistance }) => corners.every((x) => getDistance(x) === 0)),
  );

  const ligamentAt = ({ point, direction, normal }: Tip): number =>
    others.reduce((least, { corners, area, centre }) => {
      const isSide = Math.abs(vec.dot(vec.unit(area), vec.cross(direction, normal))) > ALONG_FRONT;
      if (isSide || vec.dot(vec.minus(centre, point), area) <= 0) return least;
      const nearest = corners.length === 2 ? vec.projectOntoSegment(point, corners[0], corners[1]) : centre;
      return Math.min(least, vec.distance(nearest, point));
    }, Infinity);

  const pointsOf = (number: number): Vector[] => {
    const flank = flanks[number - body.cracks.length];
    if (!flank && mesh.dimension === 2) return body.cracks[number].points.map(vec.from);
    const nodes =
      flank?.flatMap((facet) => topology.getFacetNodes(facet)) ??
      crack.declared.flatMap((slice) => (slice.crack === number ? [...nodesOfCell(mesh, slice.cell)] : []));
    return Array.from(new Set(nodes), (node) => getNodePoint(mesh, node));
  };

  const scales = crack.fronts.map((tips) => {
    const points = pointsOf(tips[0].crack);
    const lengths = tips.map((tip) => Math.min(vec.getExtentAlong(points, tip.direction), ligamentAt(tip)));
    return { h: median(tips.map((tip) => tip.cellSize)), L: median(lengths) };
  });
  const [leading] = scales.filter(({ h, L }) => L > h).sort((a, b) => b.L - a.L);
  if (leading) return intermediateLength(leading.h, leading.L);
  if (body.adaptation) return intermediateLength(body.adaptation.size, halfWidth);
  const sizes = measures.map((measure, cell) => getCellSize(mesh, cell, measure)).sort();
  return intermediateLength(sizes[Math.floor(FINE_SHARE * sizes.length)], halfWidth);
}

const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];
