import type { Element } from './element.js';
import { createTensorRule } from './quadrature-rules.js';

/** The vertices of the unit cube in Gmsh's order, which begins with those of the square and of the segment. */
const CUBE_VERTICES = ['000', '100', '110', '010', '001', '101', '111', '011'];

/** N_a = Π_i (ξ_i if vertex a has coordinate 1 on axis i, else 1 − ξ_i) */
function createMultilinearElement(name: string, dimension: 1 | 2 | 3, facetElements: Element[]): Element {
  const vertices = CUBE_VERTICES.slice(0, 2 ** dimension).map((bits) =>
    Array.from(bits.slice(0, dimension), Number),
  );
  const evaluate = (vertex: number[], xi: readonly number[], derivativeAxis = -1): number =>
    xi.reduce(
      (product, x, i) => product * (i === derivativeAxis ? 2 * vertex[i] - 1 : vertex[i] ? x : 1 - x),
      1,
    );
  return {
    name,
    dimension,
    vertices,
    nodeEntities: vertices.map((_, a) => [a]),
    facetElements,
    evaluateShapeFunctions: (xi) => vertices.map((vertex) => evaluate(vertex, xi)),
    evaluateGradients: (xi) => vertices.map((vertex) => xi.map((_, axis) => evaluate(vertex, xi, axis))),
    getQuadratureRule: (order) => createTensorRule(dimension, order),
  };
}

/** The 2-node segment. */
export const linearSegment: Element = createMultilinearElement('linear segment', 1, []);
/** The 4-node bilinear quadrilateral. */
export const linearQuadrilateral: Element = createMultilinearElement('linear quadrilateral', 2, [
  linearSegment,
]);
/** The 8-node trilinear hexahedron. */
export const linearHexahedron: Element = createMultilinearElement('linear hexahedron', 3, [
  linearQuadrilateral,
]);
