import { formatPoint } from '../format.js';
import { InputError } from '../../base/errors.js';
import { getCellCentre, getNodePoint } from '../geometry.js';
import { getSignedMeasure } from '../measure.js';
import { nodesOfCell, type Mesh } from '../mesh.js';
import { getCellShape } from '../shapes.js';
import * as vec from '../vector.js';

/** Splits a quadrilateral at its lowest node index, so that both its cells agree. Edges and triangles are unchanged. */
export function triangulateFacet(facet: readonly number[]): number[][] {
  if (facet.length < 4) return [[...facet]];
  return splitQuadrilateral(facet, facet.indexOf(Math.min(...facet)));
}

/** Splits a quadrilateral along its shorter diagonal, and a hexahedron into a fan about its lowest node index. */
export function splitIntoSimplices(mesh: Mesh, cell: number): number[][] {
  const { dimension, coordinates } = mesh;
  const nodes = Array.from(nodesOfCell(mesh, cell));
  if (nodes.length === dimension + 1) return [nodes];
  if (dimension === 2) {
    const [a, b, c, d] = nodes.map((node) => getNodePoint(mesh, node));
    return splitQuadrilateral(nodes, Number(vec.distance(b, d) < 0.999 * vec.distance(a, c)));
  }
  const apex = Math.min(...nodes);
  const tetrahedra = getCellShape(mesh, cell)
    .facets.map((corners) => corners.map((a) => nodes[a]))
    .flatMap((face) => (face.includes(apex) ? [] : triangulateFacet(face)))
    .map((triangle) => [apex, ...triangle]);
  if (tetrahedra.every((tetrahedron) => getSignedMeasure(dimension, coordinates, tetrahedron) > 0))
    return tetrahedra;
  throw new InputError(
    `The hexahedron at ${formatPoint(mesh, getCellCentre(mesh, cell))} is too warped to be split into tetrahedra, which ` +
      'refinement requires. Mesh that region with tetrahedra, or remove "adapt".',
    ['adapt'],
  );
}

function splitQuadrilateral(corners: readonly number[], first: number): number[][] {
  return [1, 2].map((k) => [corners[first], corners[(first + k) % 4], corners[(first + k + 1) % 4]]);
}
