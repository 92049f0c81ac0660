import type { GridSolver, GridTerm, SolveStatus, SolveTolerance } from '@eigenfracture/sparse';
import type { GridFormulation } from '../solvers/solver-selector.js';
import { areEqual, dot, scale } from '../../base/arrays.js';
import type { Assembly } from './assembly.js';
import type { RigidLinkSolver } from '../constraints/rigid-link-solver.js';
import { INTACT } from './cell-states.js';
import type { Stiffness } from './stiffness.js';

/** The matrix-free formulation, which exists for an isotropic linear law. */
export function getGridFormulation(
  assembly: Assembly,
  thickness: number,
  links: RigidLinkSolver,
): GridFormulation<Stiffness> | undefined {
  const { materials, space, isIntegrityAtPoints, crackedLaw } = assembly;
  if (crackedLaw || !materials.isIsotropic) return undefined;
  const { dimension } = space.mesh;
  // (Du)ᵀ M (Du) = λ (tr ε)² + 2μ ε:ε
  const createTerm = (lambda: number, mu: number): GridTerm => {
    const size = dimension * (1 + dimension);
    const matrix = new Float64Array(size * size);
    const getIndex = (component: number, axis: number): number => component * (1 + dimension) + 1 + axis;
    for (let i = 0; i < dimension; i++) {
      for (let j = 0; j < dimension; j++) {
        matrix[getIndex(i, i) * size + getIndex(j, j)] += thickness * lambda;
        matrix[getIndex(i, j) * size + getIndex(i, j)] += thickness * mu;
        matrix[getIndex(i, j) * size + getIndex(j, i)] += thickness * mu;
      }
    }
    return { matrix, order: isIntegrityAtPoints ? space.order : 1 };
  };
  const { matrix: C, mu } = materials.getHookeLaw(0);
  return {
    terms: materials.isUniform ? [createTerm(C[1], mu)] : [createTerm(1, 0), createTerm(-2 / dimension, 1)],
    create: (solver) => new GridStiffness(solver, assembly, thickness, links),
  };
}

/** Isotropic linear elasticity on a grid, by matrix-free multigrid. */
class GridStiffness implements Stiffness {
  readonly needsPins = false;
  /** For a non-uniform material: the bulk and shear moduli, with the layout of the integrity. */
  private readonly moduli?: Float64Array[];
  private readonly coefficients: Float64Array[];
  private readonly isCracked: Uint8Array;
  /** The integrity at the last update, if it is per cell. It is then often unchanged, and the supports always are. */
  private readonly previousIntegrity?: Float64Array;

  constructor(
    private readonly solver: GridSolver,
    assembly: Assembly,
    private readonly thickness: number,
    private readonly links: RigidLinkSolver,
  ) {
    const { materials, space, isIntegrityAtPoints } = assembly;
    const { dimension, cellCount } = space.mesh;
    this.isCracked = new Uint8Array(cellCount);
    if (!isIntegrityAtPoints) this.previousIntegrity = new Float64Array(cellCount).fill(NaN);
    if (!materials.isUniform) {
      const [bulk, shear] = (this.moduli = [0, 1].map(() => new Float64Array(assembly.integrityLength)));
      for (let cell = 0; cell < cellCount; cell++) {
        const { matrix, mu } = materials.getHookeLaw(cell);
        for (let i = assembly.getIntegrityOffset(cell); i < assembly.getIntegrityOffset(cell + 1); i++) {
          bulk[i] = matrix[1] + (2 * mu) / dimension;
          shear[i] = mu;
        }
      }
    }
    this.coefficients = this.moduli?.map((modulus) => modulus.slice()) ?? [];
  }

  update(integrity: Float64Array, cellStates: Uint8Array, fixed: Uint8Array): void {
    const { moduli, coefficients, isCracked, previousIntegrity } = this;
    if (previousIntegrity && areEqual(previousIntegrity, integrity)) return;
    for (let cell = 0; cell < isCracked.length; cell++) isCracked[cell] = cellStates[cell] === INTACT ? 0 : 1;
    moduli?.forEach((modulus, term) => {
      for (let i = 0; i < modulus.length; i++) coefficients[term][i] = modulus[i] * integrity[i];
    });
    this.solver.update(moduli ? coefficients : [integrity], fixed, isCracked);
    previousIntegrity?.set(integrity);
  }

  solve(forces: Float64Array, u: Float64Array, tolerance: SolveTolerance): SolveStatus {
    return this.links.solve(this.solver, forces, u, tolerance);
  }

  computeInternalForces(u: Float64Array, out: Float64Array): number {
    this.solver.multiply(u, out);
    return Math.max(0, dot(u, out) / 2);
  }

  computeDrivingEnergy(u: Float64Array, out: Float64Array): void {
    const factor = 0.5 / this.thickness;
    this.solver.computeDensity(0, u, out);
    if (!this.moduli) return scale(out, factor);
    const [bulk, shear] = this.moduli;
    const deviatoric = new Float64Array(out.length);
    this.solver.computeDensity(1, u, deviatoric);
    for (let i = 0; i < out.length; i++) out[i] = factor * (bulk[i] * out[i] + shear[i] * deviatoric[i]);
  }
}
