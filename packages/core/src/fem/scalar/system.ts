import type { LinearOperator, LinearSolver } from '@eigenfracture/sparse';
import type { Body } from '../body.js';
import type { FunctionSpace } from '../elements/function-space.js';
import type { TriangleKernels } from '../elements/triangle-kernels.js';
import type { Formulations, GridFormulation } from '../solvers/solver-selector.js';
import { areEqual } from '../../base/arrays.js';
import type { TensorForms } from './tensor-forms.js';

/** The matrix of ∫ r N_a N_b + k ∇N_a·A∇N_b. */
export interface ScalarSystem {
  /** Whether r may also be given for each cell. */
  readonly acceptsCellValues?: true;
  /** @param reaction r at the quadrature points. Pass it if r or k has changed. */
  update(fixed: Uint8Array, reaction?: Float64Array): void;
  readonly solver: LinearOperator;
}

export function getScalarFormulations(
  space: FunctionSpace,
  diffusion: Float64Array,
  body: Pick<Body, 'thickness'>,
  anisotropy?: TensorForms,
): Formulations<ScalarSystem> {
  const isUniform = !anisotropy || anisotropy.uniformTensor;
  return {
    assembled: (solver) =>
      space.triangles && !anisotropy
        ? createTriangleSystem(solver, space.triangles, diffusion)
        : createCellSystem(solver, space, diffusion, anisotropy),
    matrixFree: () =>
      isUniform ? getGridFormulation(space, diffusion, body.thickness, anisotropy?.uniformTensor) : undefined,
  };
}

function createCellSystem(
  solver: LinearSolver,
  space: FunctionSpace,
  diffusion: Float64Array,
  anisotropy?: TensorForms,
): ScalarSystem {
  const matrix = new Float64Array(4 ** space.mesh.dimension);
  const assembledReaction = new Float64Array(space.size).fill(NaN);
  const assembledDiffusion = diffusion.slice();
  const isotropic = anisotropy ? new Float64Array(diffusion.length) : diffusion;
  const assemble = (): void => {
    const forms = space.scalarForms;
    for (let cell = 0; cell < diffusion.length; cell++) {
      forms.writeCellMatrix(cell, assembledReaction, isotropic, matrix);
      anisotropy?.addMatrix(cell, diffusion[cell], matrix);
      solver.setCell(cell, matrix);
    }
  };
  return {
    solver,
    update(fixed, reaction) {
      if (reaction && !(areEqual(reaction, assembledReaction) && areEqual(diffusion, assembledDiffusion))) {
        assembledDiffusion.set(diffusion);
        assembledReaction.set(reaction);
        assemble();
      }
      solver.setFixed(fixed);
    },
  };
}

/** An r that is constant on each triangle is a mass term, so the diffusion part needs no reassembly. */
function createTriangleSystem(
  solver: LinearSolver,
  triangles: TriangleKernels,
  diffusion: Float64Array,
): ScalarSystem {
  /** The k passed to `setTriangles`, while those matrices exclude r. */
  let masslessDiffusion: Float64Array | undefined;
  return {
    solver,
    acceptsCellValues: true,
    update(fixed, reaction) {
      if (reaction?.length === diffusion.length) {
        if (!masslessDiffusion || !areEqual(diffusion, masslessDiffusion)) {
          masslessDiffusion = diffusion.slice();
          solver.setTriangles(triangles.computeMatrices(new Float64Array(3 * diffusion.length), diffusion));
        }
        solver.setTriangleMasses(triangles.computeMasses(reaction));
      } else if (reaction) {
        if (masslessDiffusion) solver.setTriangleMasses(masslessDiffusion.fill(0));
        masslessDiffusion = undefined;
        solver.setTriangles(triangles.computeMatrices(reaction, diffusion));
      }
      solver.setFixed(fixed);
    },
  };
}

/** @param tensor The A of every cell. */
function getGridFormulation(
  space: FunctionSpace,
  diffusion: Float64Array,
  thickness: number,
  tensor?: Float64Array,
): GridFormulation<ScalarSystem> {
  const size = 1 + space.mesh.dimension;
  const [massMatrix, diffusionMatrix] = [0, 1].map(() => new Float64Array(size * size));
  massMatrix[0] = thickness;
  for (let i = 1, offset = 0; i < size; i++)
    for (let j = 1; j < size; j++)
      diffusionMatrix[i * size + j] = thickness * (tensor?.[offset++] ?? Number(i === j));
  let lastReaction: Float64Array = new Float64Array();
  return {
    terms: [
      { matrix: massMatrix, order: space.order },
      { matrix: diffusionMatrix, order: 1 },
    ],
    create: (solver) => ({
      solver,
      update(fixed, reaction = lastReaction) {
        solver.update([(lastReaction = reaction), diffusion], fixed);
      },
    }),
  };
}
