import type { Element } from './element.js';
import { createSimplexRule } from './quadrature-rules.js';
import { linearSegment } from './multilinear.js';

/** The 3-node triangle. Its shape functions are the barycentric coordinates. */
export const linearTriangle: Element = {
  name: 'linear triangle',
  dimension: 2,
  vertices: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  nodeEntities: [[0], [1], [2]],
  facetElements: [linearSegment],
  hasConstantGradients: true,
  evaluateShapeFunctions: ([x, y]) => [1 - x - y, x, y],
  evaluateGradients: () => [
    [-1, -1],
    [1, 0],
    [0, 1],
  ],
  getQuadratureRule: () => createSimplexRule(2),
};
