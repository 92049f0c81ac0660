import type { Element } from './element.js';
import { createSimplexRule } from './quadrature-rules.js';
import { linearTriangle } from './linear-triangle.js';
import { quadraticSegment } from './quadratic-segment.js';

/** The 6-node triangle. In barycentric coordinates, N = L_a (2 L_a − 1) at a vertex and 4 L_a L_b on an edge. */
export const quadraticTriangle: Element = {
  name: 'quadratic triangle',
  dimension: 2,
  vertices: linearTriangle.vertices,
  nodeEntities: [[0], [1], [2], [0, 1], [1, 2], [2, 0]],
  facetElements: [quadraticSegment],
  evaluateShapeFunctions([x, y]) {
    const w = 1 - x - y;
    return [w * (2 * w - 1), x * (2 * x - 1), y * (2 * y - 1), 4 * w * x, 4 * x * y, 4 * y * w];
  },
  evaluateGradients([x, y]) {
    const w = 1 - x - y;
    return [
      [1 - 4 * w, 1 - 4 * w],
      [4 * x - 1, 0],
      [0, 4 * y - 1],
      [4 * (w - x), -4 * x],
      [4 * y, 4 * x],
      [-4 * y, 4 * (w - y)],
    ];
  },
  getQuadratureRule: () => createSimplexRule(2),
};
