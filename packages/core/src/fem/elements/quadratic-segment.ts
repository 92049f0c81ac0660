import type { Element } from './element.js';
import { linearSegment } from './multilinear.js';

/** The 3-node segment: both ends, then the midpoint. */
export const quadraticSegment: Element = {
  ...linearSegment,
  name: 'quadratic segment',
  nodeEntities: [[0], [1], [0, 1]],
  evaluateShapeFunctions: ([x]) => [(1 - x) * (1 - 2 * x), x * (2 * x - 1), 4 * x * (1 - x)],
  evaluateGradients: ([x]) => [[4 * x - 3], [4 * x - 1], [4 - 8 * x]],
};
