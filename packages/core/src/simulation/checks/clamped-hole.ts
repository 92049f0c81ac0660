import type { Discretization } from '../../fem/discretization.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';
import { formatPoint } from '../../mesh/format.js';
import { getNodePoint } from '../../mesh/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import { findSurfaceFacets, type Facet } from '../../mesh/surface-facets.js';
import type { BoundaryRegion } from '../../fem/loads/boundary-region.js';

/** A set of facets is closed if its area vectors sum to less than this fraction of its area. A semicircle has 0.64. */
const CLOSURE_TOLERANCE = 0.05;

/** Warns if an entry prescribes one displacement at all nodes of a hole, which also constrains its rotation. */
export function warnIfHoleIsClamped(body: Discretization, { entry, nodes, facets }: BoundaryRegion): void {
  const { mesh, dofMap } = body;
  if (entry.rigid || body.analysis === 'axisymmetric' || 2 * nodes.length > dofMap.nodeCount) return;
  const isUniform = (field: NonNullable<typeof entry.displacement>[number]): boolean => {
    if (typeof field !== 'function') return field !== undefined;
    const first = field(...dofMap.getNodePoint(nodes[0]), 1);
    return nodes.every((node) => field(...dofMap.getNodePoint(node), 1) === first);
  };
  const prescribed = entry.displacement?.filter((field) => field !== undefined) ?? [];
  if (prescribed.length === 0 || !prescribed.every(isUniform)) return;
  const surface = facets.length > 0 ? facets : [...findSurfaceFacets(mesh, nodes, false).values()];
  for (const patch of groupConnectedFacets(surface)) {
    const centre = findHoleCentre(mesh, patch);
    if (!centre) continue;
    return body.warn(
      `The boundary entry "${entry.name}" holds every node of the hole at ${formatPoint(mesh, centre)}, ` +
        'so the body cannot rotate there, and may be far too stiff and strong. For a pin, add "rigid: true". If the ' +
        'hole is meant to be clamped, add "rigid: true" and a rotation of 0.',
    );
  }
}

/** The connected sets of facets. */
function groupConnectedFacets(facets: readonly Facet[]): Iterable<Facet[]> {
  const sets = new DisjointSets(facets.length);
  const firstFacetByNode = new Map<number, number>();
  for (const [index, facet] of facets.entries())
    for (const node of facet) sets.union(index, firstFacetByNode.getOrInsert(node, index));
  return Map.groupBy(facets, (_, index) => sets.find(index)).values();
}

/** Facets bound a hole if they are closed, and their outward normals point towards their centroid. */
function findHoleCentre(mesh: Mesh, patch: readonly Facet[]): Vector | undefined {
  const corners = patch.map((facet) => facet.map((node) => getNodePoint(mesh, node)));
  const [centroids, normals] = [corners.map(vec.mean), corners.map(vec.area)];
  const area = normals.reduce((sum, normal) => sum + vec.norm(normal), 0);
  if (vec.norm(vec.mean(normals)) * patch.length > CLOSURE_TOLERANCE * area) return undefined;
  const centre = centroids.reduce(
    (sum, centroid, k) => vec.plus(sum, centroid, vec.norm(normals[k]) / area),
    vec.ZERO,
  );
  let [normalMoment, distanceMoment] = [0, 0];
  centroids.forEach((centroid, k) => {
    normalMoment += vec.dot(vec.minus(centroid, centre), normals[k]);
    distanceMoment += vec.distance(centroid, centre) * vec.norm(normals[k]);
  });
  return normalMoment < -CLOSURE_TOLERANCE * distanceMoment ? centre : undefined;
}
