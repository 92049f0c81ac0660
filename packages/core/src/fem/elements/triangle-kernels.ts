import type { Quadrature } from '../body.js';
import { KernelMemory } from '../kernel-memory.js';
import { viewWords } from '../kernels.js';
import type { ShapeTables } from './shape-tables.js';

/**
 * The per-iteration loops for a mesh of linear triangles. Unrolled for three nodes and three points, they are several
 * times faster than the generic ones. Point q of a cell is the one near its vertex q.
 */
export class TriangleKernels {
  /** `nodes` and `records` have the layout of kernels/core/triangles.ts. The others are staging buffers. */
  private readonly memory: KernelMemory<'nodes' | 'records' | 'byNode' | 'byCell' | 'byPoint' | 'output'>;
  /** At point q, N_a = offDiagonalValue + diagonalExcess δ_aq. */
  private readonly shape: readonly [offDiagonalValue: number, diagonalExcess: number];

  constructor(space: ShapeTables) {
    const { values } = space.getElementTable(0);
    const { cellCount, nodeCount, cellNodes } = space.dofMap;
    this.memory = new KernelMemory({
      nodes: 2 * cellCount,
      records: 4 * cellCount,
      byNode: nodeCount,
      byCell: cellCount,
      byPoint: 3 * cellCount,
      output: 6 * cellCount,
    });
    this.shape = [values[1], values[0] - values[1]];
    viewWords(this.memory.arrays.nodes).set(cellNodes);
    writeRecords(space.weights, space.gradients, this.memory.arrays.records);
  }

  interpolate(v: Float64Array, out: Float64Array): void {
    const { nodes, byNode, byCell, byPoint } = this.memory.arrays;
    byNode.set(v.subarray(0, byNode.length));
    this.memory.runKernel('interpolateTriangles', nodes, byCell.length, ...this.shape, byNode, byPoint);
    out.set(byPoint);
  }

  integrate(v: Float64Array, coefficient: Float64Array): ReturnType<Quadrature['integrate']> {
    const { nodes, records, byNode, byCell, output } = this.memory.arrays;
    byNode.set(v.subarray(0, byNode.length));
    byCell.set(coefficient.subarray(0, byCell.length));
    this.memory.runKernel('integrateTriangles', nodes, byCell.length, records, byCell, byNode, output);
    return { linear: output[0], square: output[1], gradient: output[2] };
  }

  /**
   * The lower triangles of ∫ r N_a N_b + k ∇N_a·∇N_b, six numbers a cell, with r given at the points and k by cell.
   * Valid until the next call of any method.
   */
  computeMatrices(r: Float64Array, k: Float64Array): Float64Array {
    const { records, byPoint, byCell, output } = this.memory.arrays;
    byPoint.set(r);
    byCell.set(k);
    this.memory.runKernel('triangleMatrices', records, byCell.length, ...this.shape, byPoint, byCell, output);
    return output;
  }

  /** ∫ r over each cell, with r given by cell. Valid until the next call of any method. */
  computeMasses(r: Float64Array): Float64Array {
    const { records, byCell } = this.memory.arrays;
    byCell.set(r);
    this.memory.runKernel('triangleMasses', records, byCell.length, byCell);
    return byCell;
  }
}

function writeRecords(weights: Float64Array, B: Float64Array, out: Float64Array): void {
  for (let i = 0, offset = 0, k = 0; i < weights.length; i += 3, offset += 6, k += 4) {
    const volume = 3 * weights[i];
    out[k] = weights[i];
    out[k + 1] = volume * (B[offset + 2] * B[offset] + B[offset + 3] * B[offset + 1]);
    out[k + 2] = volume * (B[offset + 4] * B[offset] + B[offset + 5] * B[offset + 1]);
    out[k + 3] = volume * (B[offset + 4] * B[offset + 2] + B[offset + 5] * B[offset + 3]);
  }
}
