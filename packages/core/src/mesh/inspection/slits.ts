import { DisjointSets } from '../disjoint-sets.js';
import type { Mesh } from '../mesh.js';
import * as vec from '../vector.js';
import { getMaxComponentRange } from './displacement.js';
import type { SurfacePair, SurfacePoint } from './surface-pairs.js';
import { formatPoint } from '../format.js';

/** Allowed penetration, as discretisation error, relative to the largest displacement jump across the slit. */
const JUMP_TOLERANCE = 0.1;
/** Allowed penetration relative to the body's displacement range, for a slit that is not loaded. */
const DISPLACEMENT_TOLERANCE = 0.01;

/** Groups the surface pairs whose facets are connected. */
export function groupIntoSlits(mesh: Mesh, pairs: readonly SurfacePair[]): SurfacePair[][] {
  const sets = new DisjointSets(pairs.length > 0 ? mesh.nodeCount : 0);
  for (const { from, to } of pairs)
    for (const node of [...from.face.nodes, ...to.face.nodes]) sets.union(node, from.face.nodes[0]);
  return [...Map.groupBy(pairs, ({ from }) => sets.find(from.face.nodes[0])).values()];
}

/** Returns a warning if the faces of a meshed slit interpenetrate. The text is identical at every step. */
export function checkInterpenetration(
  mesh: Mesh,
  slit: readonly SurfacePair[],
  u: Readonly<Float64Array>,
): string | undefined {
  const { dimension } = mesh;
  const interpolate = ({ face, weights }: SurfacePoint, axis: number): number => {
    let sum = 0;
    for (let a = 0; a < weights.length; a++) sum += weights[a] * u[dimension * face.nodes[a] + axis];
    return sum;
  };
  let [maxJump, penetration] = [0, 0];
  for (let k = 0; k < slit.length; k++) {
    const { from, to, gap } = slit[k];
    let jumpSquared = 0;
    let closure = 0;
    for (let i = 0; i < dimension; i++) {
      const jump = interpolate(from, i) - interpolate(to, i);
      jumpSquared += jump * jump;
      closure += jump * from.face.normal[i];
    }
    maxJump = Math.max(maxJump, Math.sqrt(jumpSquared));
    penetration = Math.max(penetration, closure - Math.max(gap, 0));
  }
  if (
    penetration <= JUMP_TOLERANCE * maxJump ||
    penetration <= DISPLACEMENT_TOLERANCE * getMaxComponentRange(u, dimension)
  )
    return undefined;
  return (
    `The faces of the meshed slit around ${formatPoint(mesh, vec.mean(slit.map(({ position }) => position)))} pass through each ` +
    'other, because a slit has no contact. The stiffness is underestimated, and a crack may grow under compression. ' +
    'Mesh the body without the slit, declare it under "cracks", and use a model with crack closure.'
  );
}
