import { findMeshedNotches, Topology, type Body } from '@eigenfracture/core';

/** A slit, a sharp notch, or a slot so narrow that it acts as a crack. */
export interface Notch {
  /** The nodes at its tip. */
  readonly tips: readonly number[];
  /** The nodes of each surface edge, or in 3D each surface face, on its two sides. */
  readonly faces: readonly (readonly number[])[];
}

/** The notches that look like cracks from a distance ε. */
export function findNotches(body: Body, epsilon: number): Notch[] {
  return findMeshedNotches(body, () => epsilon).map(({ rootNodes, upper, lower }) => ({
    tips: [...rootNodes],
    faces: [...upper, ...lower].map((facet) => Topology.of(body.mesh).getFacetNodes(facet)),
  }));
}
