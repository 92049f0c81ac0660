import type { Quadrature } from '../body.js';
import type { ShapeTables } from './shape-tables.js';

/** Integrals of a nodal field and of its shape functions, cell by cell. */
export class ScalarForms {
  /** The offset of each cell's entries in `mass` and `laplace`. */
  private readonly start: Int32Array;
  /** The lower triangles of ∫ N_a N_b and ∫ ∇N_a·∇N_b, row by row. On its diagonal, `mass` has ∫ N_a instead. */
  private readonly mass: Float64Array;
  private readonly laplace: Float64Array;
  /** By element index. */
  private readonly products: Float64Array[] = [];
  private readonly weighted: Float64Array;

  constructor(private readonly space: ShapeTables) {
    const { dimension, cellCount } = space.mesh;
    this.weighted = new Float64Array(space.maxPointCount);
    const distinctCellCount = space.isUniform ? 1 : cellCount;
    const start = (this.start = new Int32Array(distinctCellCount + 1));
    for (let cell = 0; cell < distinctCellCount; cell++) {
      const { nodeCount } = space.getElementTable(cell);
      start[cell + 1] = start[cell] + (nodeCount * (nodeCount + 1)) / 2;
    }
    const mass = (this.mass = new Float64Array(start[distinctCellCount]));
    const laplace = (this.laplace = new Float64Array(start[distinctCellCount]));
    const { gradients: B } = space;
    for (let cell = 0; cell < distinctCellCount; cell++) {
      const { nodeCount, pointCount, values: N } = space.getElementTable(cell);
      for (let q = 0; q < pointCount; q++) {
        const w = space.getWeight(cell, q);
        const first = space.getGradientOffset(cell, q);
        for (let a = 0, offset = start[cell]; a < nodeCount; a++) {
          for (let b = 0; b <= a; b++, offset++) {
            mass[offset] += w * N[q * nodeCount + a] * (a === b ? 1 : N[q * nodeCount + b]);
            for (let i = 0; i < dimension; i++)
              laplace[offset] += w * B[first + a * dimension + i] * B[first + b * dimension + i];
          }
        }
      }
    }
  }

  /** As Σ N_a = 1, the quadratic forms follow from the differences between nodes, with no cancellation. */
  integrate(v: Float64Array, c: Float64Array): ReturnType<Quadrature['integrate']> {
    const { start, mass, laplace, space } = this;
    const { cellCount, cellStart, cellNodes } = space.dofMap;
    let linear = 0;
    let square = 0;
    let gradient = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      const first = cellStart[cell];
      const weight = c[cell];
      let offset = space.isUniform ? 0 : start[cell];
      for (let a = first, end = cellStart[cell + 1]; a < end; a++) {
        const value = v[cellNodes[a]];
        for (let b = first; b < a; b++, offset++) {
          const difference = value - v[cellNodes[b]];
          square -= weight * mass[offset] * difference * difference;
          gradient -= weight * laplace[offset] * difference * difference;
        }
        const lumped = weight * mass[offset++] * value;
        linear += lumped;
        square += lumped * value;
      }
    }
    return { linear, square, gradient };
  }

  /** The lower triangle of ∫ r N_a N_b + k ∇N_a·∇N_b over a cell, with r given at the points and k by cell. */
  writeCellMatrix(cell: number, r: Float64Array, k: Float64Array, out: Float64Array): void {
    const { space, laplace } = this;
    const { nodeCount, pointCount, hasConstantGradients, values: N } = space.getElementTable(cell);
    const first = space.start[cell];
    let offset = space.isUniform ? 0 : this.start[cell];
    if (hasConstantGradients && !space.radii) {
      // At the point near vertex q, N_a = offDiagonalValue + diagonalExcess δ_aq, and all weights are equal.
      const w = space.weights[space.getWeightOffset(cell)];
      const offDiagonalValue = N[1];
      const diagonalExcess = N[0] - offDiagonalValue;
      const sum = r[first] + r[first + 1] + r[first + 2] + (pointCount > 3 ? r[first + 3] : 0);
      const common = offDiagonalValue * offDiagonalValue * sum;
      for (let a = 0; a < nodeCount; a++) {
        for (let b = 0; b <= a; b++) {
          out[a * nodeCount + b] =
            w * (common + offDiagonalValue * diagonalExcess * (r[first + a] + r[first + b])) +
            k[cell] * laplace[offset++];
        }
        out[a * nodeCount + a] += w * diagonalExcess * diagonalExcess * r[first + a];
      }
      return;
    }
    const { weighted } = this;
    const weightOffset = space.getWeightOffset(cell);
    for (let q = 0; q < pointCount; q++) weighted[q] = space.weights[weightOffset + q] * r[first + q];
    const elementIndex = space.dofMap.elementIndices[cell];
    const products = (this.products[elementIndex] ??= tabulatePairProducts(N, nodeCount));
    for (let a = 0, p = 0; a < nodeCount; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = k[cell] * laplace[offset++];
        for (let q = 0; q < pointCount; q++) sum += weighted[q] * products[p++];
        out[a * nodeCount + b] = sum;
      }
    }
  }
}

/** N_a N_b at each point, for b ≤ a. */
function tabulatePairProducts(N: ArrayLike<number>, nodeCount: number): Float64Array {
  const products: number[] = [];
  for (let a = 0; a < nodeCount; a++)
    for (let b = 0; b <= a; b++)
      for (let offset = 0; offset < N.length; offset += nodeCount)
        products.push(N[offset + a] * N[offset + b]);
  return Float64Array.from(products);
}
