import { getNodePoint, vec, type Body, type Loads } from '@eigenfracture/core';
import type { Family } from './family.js';

/** A warning if a force acts on broken material, which gives way under a small part of what the body would bear. */
export function loadedCrack(
  { mesh }: Body,
  family: Family,
  v: Float64Array,
  loads: Loads,
): string | undefined {
  for (const facet of loads.facets()) {
    const node = facet.nodes.find((node) => 1 - v[node] >= family.brokenFrom);
    if (node === undefined) continue;
    const point = getNodePoint(mesh, node);
    if (vec.norm(facet.traction(point)) === 0) continue;
    const place = point.slice(0, mesh.dimension).map((x) => Number(x.toPrecision(3)));
    return (
      `A force or pressure acts on the crack at (${place.join(', ')}). A phase field's material has no stiffness there, ` +
      'so it may give way at a small part of the load that the body would bear. Mesh a notch as a slit, keep the ' +
      'load two lengths away from the crack, or use an eroding model.'
    );
  }
  return undefined;
}
