import type { Element } from './element.js';

/** An element's shape functions, tabulated at the points of a quadrature rule. */
export interface ElementTable {
  readonly nodeCount: number;
  readonly pointCount: number;
  /** Whether the gradients are equal at all points. */
  readonly hasConstantGradients: boolean;
  readonly weights: Float64Array;
  /** N_a at point q is `values[q * nodeCount + a]`. */
  readonly values: Float64Array;
  /** ∂N_a/∂ξ_i at point q is `derivatives[(q * nodeCount + a) * dimension + i]`. */
  readonly derivatives: Float64Array;
}

const cache = new WeakMap<Element, ElementTable[]>();

/** @param order The number of Gauss points per axis. */
export function tabulateElement(element: Element, order: number): ElementTable {
  const byOrder = cache.getOrInsert(element, []);
  if (byOrder[order]) return byOrder[order];
  const { points, weights } = element.getQuadratureRule(order);
  return (byOrder[order] = {
    nodeCount: element.nodeEntities.length,
    pointCount: points.length,
    hasConstantGradients: element.hasConstantGradients ?? false,
    weights: Float64Array.from(weights),
    values: Float64Array.from(points.flatMap((xi) => element.evaluateShapeFunctions(xi))),
    derivatives: Float64Array.from(points.flatMap((xi) => element.evaluateGradients(xi).flat())),
  });
}
