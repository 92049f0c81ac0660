import type { HookeLaw } from './hooke-law.js';
import { instantiateKernels } from '../kernels.js';
import type { AssemblyInputs } from './assembly-types.js';
import { createStrainOperator } from './strain-operator.js';

/** Kernel memory for one cell: its gradients, its weighted gradients, its weights and its matrix. */
let workspace:
  (ReturnType<typeof instantiateKernels> & { nodeCapacity: number; pointCapacity: number }) | undefined;

/**
 * The blocks on and below the diagonal of Σ w BᵀCB under Hooke's law in 3D. With S = Σ w ∇N_a ⊗ ∇N_b, a block is λ S
 * + μ Sᵀ + μ (tr S) I, which takes far fewer operations than a general C. Valid until the next call.
 * @param offset The offset of the cell's gradients in B.
 * @param weights One for each of the `pointCount` points.
 */
export function computeSolidStiffness(
  B: Float64Array,
  offset: number,
  nodeCount: number,
  weights: Float64Array,
  pointCount: number,
  { lambda, mu }: HookeLaw,
): Float64Array {
  if (!workspace || nodeCount > workspace.nodeCapacity || pointCount > workspace.pointCapacity) {
    const nodeCapacity = Math.max(nodeCount, workspace?.nodeCapacity ?? 0);
    const pointCapacity = Math.max(pointCount, workspace?.pointCapacity ?? 0);
    const gradientCount = 3 * nodeCapacity * pointCapacity;
    const lengths = [gradientCount, gradientCount, pointCapacity, (3 * nodeCapacity) ** 2];
    workspace = { ...instantiateKernels(lengths), nodeCapacity, pointCapacity };
  }
  const { kernels, arrays } = workspace;
  const { 0: gradients, 1: weighted, 2: weightBuffer, 3: matrix } = arrays;
  if (pointCount > 1) gradients.set(B.subarray(offset, offset + 3 * nodeCount * pointCount));
  else for (let k = 0; k < 3 * nodeCount; k++) gradients[k] = B[offset + k];
  for (let q = 0; q < pointCount; q++) weightBuffer[q] = weights[q];
  kernels.solidStiffness(
    gradients.byteOffset,
    weighted.byteOffset,
    nodeCount,
    weightBuffer.byteOffset,
    pointCount,
    lambda,
    mu,
    matrix.byteOffset,
  );
  return matrix;
}

/** W = λ/2 (tr ε)² + μ ε : ε at every point of a solid with no thermal strain. */
export function computeSolidEnergyDensity(
  { space, materials }: AssemblyInputs,
  u: Float64Array,
  out: Float64Array,
): void {
  const B = createStrainOperator(space);
  const strain = new Float64Array(6);
  for (let cell = 0, i = 0; cell < space.mesh.cellCount; cell++) {
    const { pointCount, hasConstantGradients } = space.getElementTable(cell);
    const { lambda, mu } = materials.getHookeLaw(cell);
    B.selectCell(cell);
    for (let q = 0; q < pointCount; q++, i++) {
      if (q === 0 || !hasConstantGradients) B.computeStrain(q, u, strain);
      const trace = strain[0] + strain[1] + strain[2];
      const shear = strain[3] * strain[3] + strain[4] * strain[4] + strain[5] * strain[5];
      out[i] =
        (lambda * trace * trace + mu * shear) / 2 +
        mu * (strain[0] * strain[0] + strain[1] * strain[1] + strain[2] * strain[2]);
    }
  }
}
