import {
  findMeshedNotches,
  getNodePoint,
  Topology,
  vec,
  type Body,
  type MeshedNotch,
} from '@eigenfracture/core';

/** Further behind a tip than this many ℓ, the damage of a flank no longer reaches it. */
const REACH = 4;
/** Rollers on less of their side than this are a bearing, and no mirror plane. */
const LEAST_LIGAMENT = 0.05;

/**
 * The nodes on the flanks of the mesh's slits and sharp notches, near their tips. From sound flanks a crack must first
 * build its damage zone, and that takes a share more than Griffith's load however small ℓ is.
 */
export function flanksOf(body: Body, length: number): number[] {
  const { mesh } = body;
  const topology = Topology.of(mesh);
  const notches = findMeshedNotches(body, () => 0).filter((notch) => !isBearing(body, notch));
  return notches.flatMap(({ rootNodes, upper, lower }) => {
    const ends = Array.from(rootNodes, (node) => getNodePoint(mesh, node));
    return [...upper, ...lower]
      .flatMap((facet) => topology.getFacetNodes(facet))
      .filter((node) => ends.some((end) => vec.distance(end, getNodePoint(mesh, node)) <= REACH * length));
  });
}

function isBearing({ mesh, held }: Body, { symmetryPlane }: MeshedNotch): boolean {
  if (!symmetryPlane) return false;
  const topology = Topology.of(mesh);
  let [side, ligament] = [0, 0];
  for (const facet of topology.boundaryFacets) {
    const nodes = topology.getFacetNodes(facet);
    const corners = topology.getFacetCorners(facet);
    if (corners.some((corner) => symmetryPlane.getDistance(corner) !== 0)) continue;
    const area = vec.norm(vec.area(corners));
    side += area;
    if (nodes.every((node) => held[mesh.dimension * node + symmetryPlane.axis])) ligament += area;
  }
  return ligament < LEAST_LIGAMENT * side;
}
