import type { FunctionSpace } from '../elements/function-space.js';
import { InputError } from '../../base/errors.js';
import { areEqual } from '../../base/arrays.js';

/** The form ∫ ∇N_a·A∇N_b of each cell, for a tensor A that is constant in it. */
export class TensorForms {
  /** A, if every cell has the same. */
  readonly uniformTensor?: Float64Array;
  /** The row-major lower triangles of all cells, or of one cell if all are equal. */
  private readonly forms: Float64Array;
  private readonly stride: number;

  constructor(
    private readonly space: FunctionSpace,
    getTensor: (cell: number) => ArrayLike<number>,
  ) {
    const { dimension, cellCount } = space.mesh;
    const tensors = new Float64Array(cellCount * dimension ** 2);
    const getTensorView = (cell: number): Float64Array =>
      tensors.subarray(cell * dimension ** 2, (cell + 1) * dimension ** 2);
    let [isUniform, maxNodeCount] = [true, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      getTensorView(cell).set(validateTensor(getTensor(cell), dimension, cell));
      isUniform &&= areEqual(getTensorView(cell), getTensorView(0));
      maxNodeCount = Math.max(maxNodeCount, space.getElementTable(cell).nodeCount);
    }
    if (isUniform) this.uniformTensor = getTensorView(0).slice();
    const size = (maxNodeCount * (maxNodeCount + 1)) / 2;
    const formCount = isUniform && space.isUniform ? 1 : cellCount;
    this.stride = formCount > 1 ? size : 0;
    this.forms = new Float64Array(size * formCount);
    for (let cell = 0; cell < formCount; cell++) this.integrateCell(cell, getTensorView(cell));
  }

  /** Adds k times a cell's form to the lower triangle of its matrix. */
  addMatrix(cell: number, k: number, out: Float64Array): void {
    const { nodeCount } = this.space.getElementTable(cell);
    for (let a = 0, offset = cell * this.stride; a < nodeCount; a++)
      for (let b = 0; b <= a; b++) out[a * nodeCount + b] += k * this.forms[offset++];
  }

  /** ∫ k ∇v·A∇v. The rows of a form sum to zero, so it follows from the differences between nodes. */
  integrate(v: Float64Array, k: Float64Array): number {
    const { cellCount, cellStart, cellNodes } = this.space.mesh;
    let sum = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      for (let a = cellStart[cell], offset = cell * this.stride; a < cellStart[cell + 1]; a++, offset++) {
        for (let b = cellStart[cell]; b < a; b++)
          sum -= k[cell] * this.forms[offset++] * (v[cellNodes[a]] - v[cellNodes[b]]) ** 2;
      }
    }
    return sum;
  }

  private integrateCell(cell: number, A: Float64Array): void {
    const { space, forms } = this;
    const { dimension } = space.mesh;
    const { nodeCount, pointCount } = space.getElementTable(cell);
    const B = space.gradients;
    for (let q = 0; q < pointCount; q++) {
      const w = space.getWeight(cell, q);
      const first = space.getGradientOffset(cell, q);
      for (let a = 0, offset = cell * this.stride; a < nodeCount; a++) {
        for (let b = 0; b <= a; b++, offset++) {
          for (let i = 0; i < dimension; i++)
            for (let j = 0; j < dimension; j++)
              forms[offset] +=
                w * B[first + a * dimension + i] * A[i * dimension + j] * B[first + b * dimension + j];
        }
      }
    }
  }
}

/** Sylvester's criterion. */
function validateTensor(A: ArrayLike<number>, dimension: number, cell: number): ArrayLike<number> {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] =
    dimension === 3 ? Array.from(A) : [A[0], A[1], 0, A[2], A[3], 0, 0, 0, A[0]];
  const asymmetry = Math.abs(xy - yx) + Math.abs(xz - zx) + Math.abs(yz - zy);
  const minor = xx * yy - xy * xy;
  const determinant = zz * minor + 2 * xy * yz * xz - xx * yz * yz - yy * xz * xz;
  const isSymmetric = A.length === dimension ** 2 && asymmetry <= 1e-12 * (xx + yy + zz);
  if (isSymmetric && xx > 0 && minor > 0 && determinant > 0) return A;
  throw new InputError(
    `The anisotropy of cell ${cell} is [${Array.from(A).join(', ')}]. It must be a symmetric, positive definite ` +
      `${dimension} × ${dimension} matrix, row by row.`,
  );
}
