import type { Element } from './element.js';
import { createSimplexRule } from './quadrature-rules.js';
import { linearTriangle } from './linear-triangle.js';

/** The 4-node tetrahedron. Its shape functions are the barycentric coordinates. */
export const linearTetrahedron: Element = {
  name: 'linear tetrahedron',
  dimension: 3,
  vertices: [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  nodeEntities: [[0], [1], [2], [3]],
  facetElements: [linearTriangle],
  hasConstantGradients: true,
  evaluateShapeFunctions: ([x, y, z]) => [1 - x - y - z, x, y, z],
  evaluateGradients: () => [
    [-1, -1, -1],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  getQuadratureRule: () => createSimplexRule(3),
};
