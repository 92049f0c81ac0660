import { STRAIN_COMPONENT_INDEX } from '../elements/cell-mapping.js';
import type { ShapeTables } from '../elements/shape-tables.js';

/**
 * The map B from a cell's displacements to the strain at one quadrature point. These loops dominate the run time, and
 * are several times faster when unrolled for each dimension.
 */
export abstract class StrainOperator {
  protected readonly cellNodes: Int32Array;
  protected readonly B: Float64Array;
  /** The selected cell's range in `cellNodes`, and its offset and stride per point in `B`. */
  protected nodeOffset = 0;
  protected nodeCount = 0;
  protected cellOffset = 0;
  protected pointStride = 0;

  constructor(protected readonly tables: ShapeTables) {
    this.cellNodes = tables.dofMap.cellNodes;
    this.B = tables.gradients;
  }

  /** Selects the cell whose point q the other methods use. */
  selectCell(cell: number): void {
    const { tables } = this;
    const { nodeCount, hasConstantGradients } = tables.getElementTable(cell);
    this.nodeOffset = tables.dofMap.cellStart[cell];
    this.nodeCount = nodeCount;
    this.cellOffset = tables.getGradientOffset(cell);
    this.pointStride = hasConstantGradients ? 0 : nodeCount * tables.dofMap.dimension;
  }

  /** ε = B u */
  abstract computeStrain(q: number, u: Float64Array, strain: Float64Array): void;
  /** force += w Bᵀσ */
  abstract addForce(q: number, w: number, stress: Float64Array, force: Float64Array): void;
  /** matrix += w BᵀCB, in the blocks on and below the diagonal. */
  abstract addTangent(q: number, w: number, C: Float64Array, matrix: Float64Array): void;
}

export function createStrainOperator(tables: ShapeTables): StrainOperator {
  if (tables.radii) return new AxisymmetricStrainOperator(tables, tables.radii);
  return tables.mesh.dimension === 2 ? new PlaneStrainOperator(tables) : new SolidStrainOperator(tables);
}

// Displacements are taken relative to the cell's first node, so that a large translation causes no cancellation.

class PlaneStrainOperator extends StrainOperator {
  computeStrain(q: number, u: Float64Array, strain: Float64Array): void {
    const { cellNodes, B, nodeOffset, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    const origin = 2 * cellNodes[nodeOffset];
    let xx = 0;
    let yy = 0;
    let xy = 0;
    for (let a = 1; a < nodeCount; a++) {
      const i = 2 * cellNodes[nodeOffset + a];
      const ux = u[i] - u[origin];
      const uy = u[i + 1] - u[origin + 1];
      xx += ux * B[offset + 2 * a];
      yy += uy * B[offset + 2 * a + 1];
      xy += ux * B[offset + 2 * a + 1] + uy * B[offset + 2 * a];
    }
    strain[0] = xx;
    strain[1] = yy;
    strain[3] = xy;
  }

  addForce(q: number, w: number, stress: Float64Array, force: Float64Array): void {
    const { cellNodes, B, nodeOffset, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    for (let a = 0; a < nodeCount; a++) {
      const i = 2 * cellNodes[nodeOffset + a];
      const x = w * B[offset + 2 * a];
      const y = w * B[offset + 2 * a + 1];
      force[i] += stress[0] * x + stress[3] * y;
      force[i + 1] += stress[3] * x + stress[1] * y;
    }
  }

  addTangent(q: number, w: number, C: Float64Array, matrix: Float64Array): void {
    const { B, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    const size = 2 * nodeCount;
    for (let a = 0; a < size; a += 2) {
      const x = w * B[offset + a];
      const y = w * B[offset + a + 1];
      // The stresses due to a unit displacement of node a: p for one along x, q for one along y.
      const pxx = C[0] * x + C[3] * y;
      const pyy = C[6] * x + C[9] * y;
      const pxy = C[18] * x + C[21] * y;
      const qxx = C[1] * y + C[3] * x;
      const qyy = C[7] * y + C[9] * x;
      const qxy = C[19] * y + C[21] * x;
      for (let b = 0, k = a * size; b <= a; b += 2, k += 2) {
        const bx = B[offset + b];
        const by = B[offset + b + 1];
        matrix[k] += pxx * bx + pxy * by;
        matrix[k + 1] += pxy * bx + pyy * by;
        matrix[k + size] += qxx * bx + qxy * by;
        matrix[k + size + 1] += qxy * bx + qyy * by;
      }
    }
  }
}

/** The plane operator, plus the hoop strain ε_zz = u_x / x. */
class AxisymmetricStrainOperator extends PlaneStrainOperator {
  /** N_a / x in the selected cell, by point and node. */
  private readonly hoop = new Float64Array(this.tables.maxPointCount * this.tables.maxNodeCount);

  constructor(
    tables: ShapeTables,
    private readonly radii: Float64Array,
  ) {
    super(tables);
  }

  override selectCell(cell: number): void {
    super.selectCell(cell);
    const { nodeCount, values: N } = this.tables.getElementTable(cell);
    for (let k = 0, point = this.tables.start[cell]; k < N.length; point++)
      for (const end = k + nodeCount; k < end; k++) this.hoop[k] = N[k] / this.radii[point];
  }

  override computeStrain(q: number, u: Float64Array, strain: Float64Array): void {
    const { cellNodes, nodeOffset, nodeCount } = this;
    super.computeStrain(q, u, strain);
    strain[2] = 0;
    for (let a = 0; a < nodeCount; a++)
      strain[2] += this.hoop[q * nodeCount + a] * u[2 * cellNodes[nodeOffset + a]];
  }

  override addForce(q: number, w: number, stress: Float64Array, force: Float64Array): void {
    const { cellNodes, nodeOffset, nodeCount } = this;
    super.addForce(q, w, stress, force);
    for (let a = 0; a < nodeCount; a++)
      force[2 * cellNodes[nodeOffset + a]] += w * this.hoop[q * nodeCount + a] * stress[2];
  }

  override addTangent(q: number, w: number, C: Float64Array, matrix: Float64Array): void {
    const { hoop, B, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    const size = 2 * nodeCount;
    const first = q * nodeCount;
    super.addTangent(q, w, C, matrix);
    for (let a = 0; a < nodeCount; a++) {
      // The hoop stress due to the in-plane strains of a unit displacement of a node along x or y.
      const ax = C[12] * B[offset + 2 * a] + C[15] * B[offset + 2 * a + 1];
      const ay = C[13] * B[offset + 2 * a + 1] + C[15] * B[offset + 2 * a];
      for (let b = 0, k = 2 * a * size; b <= a; b++, k += 2) {
        const bx = C[12] * B[offset + 2 * b] + C[15] * B[offset + 2 * b + 1];
        const by = C[13] * B[offset + 2 * b + 1] + C[15] * B[offset + 2 * b];
        matrix[k] += w * (hoop[first + a] * (bx + C[14] * hoop[first + b]) + ax * hoop[first + b]);
        matrix[k + 1] += w * hoop[first + a] * by;
        matrix[k + size] += w * ay * hoop[first + b];
      }
    }
  }
}

class SolidStrainOperator extends StrainOperator {
  computeStrain(q: number, u: Float64Array, strain: Float64Array): void {
    const { cellNodes, B, nodeOffset, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    const origin = 3 * cellNodes[nodeOffset];
    for (let i = 0; i < 6; i++) strain[i] = 0;
    for (let a = 1; a < nodeCount; a++) {
      const i = 3 * cellNodes[nodeOffset + a];
      const ux = u[i] - u[origin];
      const uy = u[i + 1] - u[origin + 1];
      const uz = u[i + 2] - u[origin + 2];
      const k = offset + 3 * a;
      strain[0] += ux * B[k];
      strain[1] += uy * B[k + 1];
      strain[2] += uz * B[k + 2];
      strain[3] += ux * B[k + 1] + uy * B[k];
      strain[4] += uy * B[k + 2] + uz * B[k + 1];
      strain[5] += ux * B[k + 2] + uz * B[k];
    }
  }

  addForce(q: number, w: number, stress: Float64Array, force: Float64Array): void {
    const { cellNodes, B, nodeOffset, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    for (let a = 0, k = offset; a < nodeCount; a++, k += 3) {
      const i = 3 * cellNodes[nodeOffset + a];
      force[i] += w * (stress[0] * B[k] + stress[3] * B[k + 1] + stress[5] * B[k + 2]);
      force[i + 1] += w * (stress[3] * B[k] + stress[1] * B[k + 1] + stress[4] * B[k + 2]);
      force[i + 2] += w * (stress[5] * B[k] + stress[4] * B[k + 1] + stress[2] * B[k + 2]);
    }
  }

  addTangent(q: number, w: number, C: Float64Array, matrix: Float64Array): void {
    const { B, nodeCount } = this;
    const offset = this.cellOffset + q * this.pointStride;
    const size = 3 * nodeCount;
    for (let a = 0; a < size; a += 3) {
      const x = w * B[offset + a];
      const y = w * B[offset + a + 1];
      const z = w * B[offset + a + 2];
      for (let i = 0; i < 3; i++) {
        // The stress due to a unit displacement of node a along axis i.
        const rowX = 6 * STRAIN_COMPONENT_INDEX[3 * i];
        const rowY = 6 * STRAIN_COMPONENT_INDEX[3 * i + 1];
        const rowZ = 6 * STRAIN_COMPONENT_INDEX[3 * i + 2];
        const xx = C[rowX] * x + C[rowY] * y + C[rowZ] * z;
        const yy = C[rowX + 1] * x + C[rowY + 1] * y + C[rowZ + 1] * z;
        const zz = C[rowX + 2] * x + C[rowY + 2] * y + C[rowZ + 2] * z;
        const xy = C[rowX + 3] * x + C[rowY + 3] * y + C[rowZ + 3] * z;
        const yz = C[rowX + 4] * x + C[rowY + 4] * y + C[rowZ + 4] * z;
        const xz = C[rowX + 5] * x + C[rowY + 5] * y + C[rowZ + 5] * z;
        for (let b = offset, k = (a + i) * size; b <= offset + a; b += 3, k += 3) {
          matrix[k] += xx * B[b] + xy * B[b + 1] + xz * B[b + 2];
          matrix[k + 1] += xy * B[b] + yy * B[b + 1] + yz * B[b + 2];
          matrix[k + 2] += xz * B[b] + yz * B[b + 1] + zz * B[b + 2];
        }
      }
    }
  }
}
