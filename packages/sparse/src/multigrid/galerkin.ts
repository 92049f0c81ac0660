import type { Element, ElementReader } from './elements.js';
import type { Interpolation } from './interpolation.js';
import type { Patch } from './level.js';

/** Forms the patches Σ Pᵀ K P of coarse cells. P has zero rows for the fixed unknowns. */
export class Galerkin {
  private halfProduct = new Float64Array(0);
  /** Pᵀ K P of regular cells, by their K and the pattern of P, of which there are few. */
  private readonly products = new Map<Float64Array, Map<string, Float64Array>>();

  constructor(
    private readonly reader: ElementReader,
    private readonly interpolation: Interpolation,
  ) {
    for (const { nodal } of reader.level.forms) this.products.set(nodal, new Map());
  }

  /** One patch for each set of coarse nodes that the elements of a coarse cell depend on. */
  computePatches(elements: readonly Element[]): Patch[] {
    const { components } = this.reader.level;
    const patches: Patch[] = [];
    for (const element of elements) {
      const nodes = this.getCoarseNodes(element);
      const { isCracked } = element;
      const hasSameNodes = (other: Patch): boolean =>
        other.nodes.length === nodes.length && nodes.every((node) => other.nodes.includes(node));
      let patch = patches.find((other) => other.isCracked === isCracked && hasSameNodes(other));
      if (!patch) {
        patch = { nodes, isCracked, matrix: new Float64Array((nodes.length * components) ** 2) };
        patches.push(patch);
      }
      this.addElement(element, patch);
    }
    return patches;
  }

  private getCoarseNodes(element: Element): number[] {
    const nodes: number[] = [];
    for (const child of element.nodes) {
      for (const { node } of this.interpolation.getParents(child))
        if (!nodes.includes(node)) nodes.push(node);
    }
    return nodes;
  }

  private addElement(element: Element, patch: Patch): void {
    const cache = this.products.get(element.matrix);
    if (!cache) return this.addTripleProduct(element, patch);
    const pattern = this.getPatternKey(element, patch);
    let product = cache.get(pattern);
    if (!product) {
      product = new Float64Array(patch.matrix.length);
      this.addTripleProduct({ ...element, scale: 1 }, { ...patch, matrix: product });
      cache.set(pattern, product);
    }
    const [sum, scale] = [patch.matrix, element.scale];
    for (let k = 0; k < sum.length; k++) sum[k] += scale * product[k];
  }

  /** Encodes for each node its parent count, its free unknowns, and its parents' indices in the patch. */
  private getPatternKey({ nodes }: Element, patch: Patch): string {
    const { components, stride } = this.reader.level;
    const codes: number[] = [];
    for (const child of nodes) {
      const parents = this.interpolation.getParents(child);
      let code = parents.length;
      for (let c = 0; c < components; c++) code = 2 * code + Number(this.reader.isFree(c * stride + child));
      codes.push(code);
      for (const { node } of parents) codes.push(patch.nodes.indexOf(node));
    }
    return String.fromCharCode(...codes);
  }

  private addTripleProduct({ nodes, matrix, scale }: Element, patch: Patch): void {
    const { components, stride } = this.reader.level;
    const rows: number[] = [];
    const columns: number[] = [];
    const weights: number[] = [];
    nodes.forEach((child, index) => {
      for (const { node, weight } of this.interpolation.getParents(child)) {
        const column = patch.nodes.indexOf(node) * components;
        for (let c = 0; c < components; c++) {
          if (!this.reader.isFree(c * stride + child)) continue;
          rows.push(index * components + c);
          columns.push(column + c);
          weights.push(weight);
        }
      }
    });
    const n = nodes.length * components;
    const m = patch.nodes.length * components;
    if (this.halfProduct.length < n * m) this.halfProduct = new Float64Array(n * m);
    const halfProduct = this.halfProduct.fill(0, 0, n * m);
    const sum = patch.matrix;
    // halfProduct = K P, then sum += scale Pᵀ halfProduct
    for (let entry = 0; entry < rows.length; entry++) {
      const from = rows[entry] * n;
      const to = columns[entry];
      const weight = weights[entry];
      for (let i = 0; i < n; i++) halfProduct[i * m + to] += weight * matrix[from + i];
    }
    for (let entry = 0; entry < rows.length; entry++) {
      const from = rows[entry] * m;
      const to = columns[entry] * m;
      const weight = scale * weights[entry];
      for (let j = 0; j < m; j++) sum[to + j] += weight * halfProduct[from + j];
    }
  }
}
