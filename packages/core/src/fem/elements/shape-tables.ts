import { computeCofactors } from '../../base/small-matrices.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { DofMap } from './dof-map.js';
import { tabulateElement, type ElementTable } from './element-table.js';

/** The shape functions of a `DofMap` at the quadrature points. The cells of a grid share one set of tables. */
export class ShapeTables {
  readonly mesh: Mesh;
  readonly size: number;
  readonly start: Int32Array;
  /** Each point's quadrature weight, including the thickness. A cell's weights start at `getWeightOffset(cell)`. */
  readonly weights: Float64Array;
  /** ∂N_a/∂x_i by point, node and axis, from `getGradientOffset(cell)`. Constant gradients are stored once per cell. */
  readonly gradients: Float64Array;
  /** One for each element of the `DofMap`. */
  private readonly elementTables: ElementTable[];
  /** The maxima over those, for sizing buffers. */
  readonly maxNodeCount: number;
  readonly maxPointCount: number;
  private readonly gradientStart: Int32Array;
  /** Whether all cells share the tables of cell 0. */
  readonly isUniform: boolean;
  /** In axisymmetry, the radius at each point. */
  readonly radii?: Float64Array;

  /** @param thickness `ring` in axisymmetry, where it is 2πx. */
  constructor(
    readonly dofMap: DofMap,
    thickness: number | 'ring',
    readonly order: 2 | 3,
  ) {
    const { mesh, dimension, cellCount, elements } = dofMap;
    this.mesh = mesh;
    this.elementTables = elements.map((element) => tabulateElement(element, order));
    this.maxNodeCount = Math.max(...this.elementTables.map(({ nodeCount }) => nodeCount));
    this.maxPointCount = Math.max(...this.elementTables.map(({ pointCount }) => pointCount));
    this.start = this.computeOffsets(cellCount, ({ pointCount }) => pointCount);
    this.size = this.start[cellCount];

    this.isUniform = mesh.grid !== undefined && thickness !== 'ring';
    const distinctCellCount = this.isUniform ? 1 : cellCount;
    this.gradientStart = this.computeOffsets(
      distinctCellCount,
      ({ hasConstantGradients, pointCount, nodeCount }) =>
        (hasConstantGradients ? 1 : pointCount) * nodeCount * dimension,
    );
    this.weights = new Float64Array(this.start[distinctCellCount]);
    this.gradients = new Float64Array(this.gradientStart[distinctCellCount]);
    const depth = thickness === 'ring' ? 2 * Math.PI : thickness;
    const [J, cofactor] = [new Float64Array(9), new Float64Array(9)];
    if (dimension === 2) for (let cell = 0; cell < distinctCellCount; cell++) this.mapPlaneCell(cell, depth);
    else for (let cell = 0; cell < distinctCellCount; cell++) this.mapSolidCell(cell, depth, J, cofactor);
    if (thickness === 'ring') this.radii = this.applyRadialWeights();
  }

  getElementTable(cell: number): ElementTable {
    return this.elementTables[this.dofMap.elementIndices[cell]];
  }

  getWeightOffset(cell: number): number {
    return this.isUniform ? 0 : this.start[cell];
  }

  /** The weight of point q of a cell. */
  getWeight(cell: number, q: number): number {
    return this.weights[this.getWeightOffset(cell) + q];
  }

  /** The offset in `gradients` of point q of a cell. */
  getGradientOffset(cell: number, q = 0): number {
    const first = this.isUniform ? 0 : this.gradientStart[cell];
    if (q === 0) return first;
    const { hasConstantGradients, nodeCount } = this.getElementTable(cell);
    return hasConstantGradients ? first : first + q * nodeCount * this.dofMap.dimension;
  }

  /** The number of points with equal strain and weight, which are evaluated once: all, if B is constant, and else 1. */
  getMergedPointCount({ hasConstantGradients, pointCount }: ElementTable): number {
    return hasConstantGradients && !this.radii ? pointCount : 1;
  }

  getCellVolume(cell: number): number {
    let sum = 0;
    for (let q = 0; q < this.getElementTable(cell).pointCount; q++) sum += this.getWeight(cell, q);
    return sum;
  }

  /** Writes the coordinates of point q of a cell. */
  writePosition(cell: number, q: number, out: Float64Array): void {
    const { dimension, coordinates, cellStart, cellNodes } = this.dofMap;
    const { nodeCount, values: N } = this.getElementTable(cell);
    for (let i = 0; i < dimension; i++) {
      out[i] = 0;
      for (let a = 0; a < nodeCount; a++)
        out[i] += N[q * nodeCount + a] * coordinates[cellNodes[cellStart[cell] + a] * dimension + i];
    }
  }

  /** Multiplies each weight by its point's radius, and returns the radii. */
  private applyRadialWeights(): Float64Array {
    const { start, weights } = this;
    const [radii, position] = [new Float64Array(this.size), new Float64Array(2)];
    for (let cell = 0, k = 0; cell < this.mesh.cellCount; cell++) {
      for (; k < start[cell + 1]; k++) {
        this.writePosition(cell, k - start[cell], position);
        weights[k] *= radii[k] = position[0];
      }
    }
    return radii;
  }

  /** The offset of each of the first `cellCount` cells, followed by the total length. */
  private computeOffsets(cellCount: number, countEntries: (table: ElementTable) => number): Int32Array {
    const lengths = Int32Array.from(this.elementTables, countEntries);
    return computePrefixSums(this.dofMap.elementIndices, lengths, new Int32Array(cellCount + 1));
  }

  /** ∇N = J⁻ᵀ ∂N/∂ξ with J = ∂x/∂ξ. */
  private mapPlaneCell(cell: number, thickness: number): void {
    const { coordinates, cellStart, cellNodes } = this.dofMap;
    const { nodeCount, pointCount, hasConstantGradients, weights, derivatives } = this.getElementTable(cell);
    const first = cellStart[cell];
    const origin = 2 * cellNodes[first];
    let determinant = 0;
    for (let q = 0, offset = 0; q < pointCount; q++, offset += 2 * nodeCount) {
      if (q === 0 || !hasConstantGradients) {
        let xXi = 0;
        let xEta = 0;
        let yXi = 0;
        let yEta = 0;
        for (let a = 1; a < nodeCount; a++) {
          const x = coordinates[2 * cellNodes[first + a]] - coordinates[origin];
          const y = coordinates[2 * cellNodes[first + a] + 1] - coordinates[origin + 1];
          xXi += x * derivatives[offset + 2 * a];
          xEta += x * derivatives[offset + 2 * a + 1];
          yXi += y * derivatives[offset + 2 * a];
          yEta += y * derivatives[offset + 2 * a + 1];
        }
        determinant = xXi * yEta - xEta * yXi;
        for (let k = offset, out = this.gradientStart[cell] + offset; k < offset + 2 * nodeCount; k += 2) {
          this.gradients[out++] = (yEta * derivatives[k] - yXi * derivatives[k + 1]) / determinant;
          this.gradients[out++] = (xXi * derivatives[k + 1] - xEta * derivatives[k]) / determinant;
        }
      }
      this.weights[this.start[cell] + q] = weights[q] * determinant * thickness;
    }
  }

  private mapSolidCell(cell: number, thickness: number, J: Float64Array, cofactor: Float64Array): void {
    const { coordinates, cellStart, cellNodes } = this.dofMap;
    const { nodeCount, pointCount, hasConstantGradients, weights, derivatives } = this.getElementTable(cell);
    const first = cellStart[cell];
    const origin = 3 * cellNodes[first];
    let determinant = 0;
    for (let q = 0, offset = 0; q < pointCount; q++, offset += 3 * nodeCount) {
      if (q === 0 || !hasConstantGradients) {
        for (let i = 0; i < 3; i++) {
          let dxDXi = 0;
          let dxDEta = 0;
          let dxDZeta = 0;
          for (let a = 1; a < nodeCount; a++) {
            const x = coordinates[3 * cellNodes[first + a] + i] - coordinates[origin + i];
            dxDXi += x * derivatives[offset + 3 * a];
            dxDEta += x * derivatives[offset + 3 * a + 1];
            dxDZeta += x * derivatives[offset + 3 * a + 2];
          }
          J[3 * i] = dxDXi;
          J[3 * i + 1] = dxDEta;
          J[3 * i + 2] = dxDZeta;
        }
        determinant = computeCofactors(J, cofactor);
        for (let k = offset, out = this.gradientStart[cell] + offset; k < offset + 3 * nodeCount; k += 3) {
          for (let i = 0; i < 9; i += 3) {
            const sum =
              cofactor[i] * derivatives[k] +
              cofactor[i + 1] * derivatives[k + 1] +
              cofactor[i + 2] * derivatives[k + 2];
            this.gradients[out++] = sum / determinant;
          }
        }
      }
      this.weights[this.start[cell] + q] = weights[q] * determinant * thickness;
    }
  }
}

/** @param lengths The number of entries per cell, by element index. */
function computePrefixSums(elementIndices: Uint8Array, lengths: Int32Array, sums: Int32Array): Int32Array {
  for (let k = 1; k < sums.length; k++) sums[k] = sums[k - 1] + lengths[elementIndices[k - 1]];
  return sums;
}
