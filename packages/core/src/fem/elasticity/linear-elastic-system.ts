import { DirectSolver, type LinearSolver, type LinearSolverFactory } from '@eigenfracture/sparse';
import { addScaled, dotLargeArrays } from '../../base/arrays.js';
import { InputError, type Warn } from '../../base/errors.js';
import { RigidLinkSolver } from '../constraints/rigid-link-solver.js';
import { findConnectedComponents } from '../constraints/connected-components.js';
import { RigidBodyModes } from '../constraints/rigid-body-modes.js';
import { Discretization } from '../discretization.js';
import { evaluateStrain, interpolateField, type CellPoint } from '../elements/cell-mapping.js';
import { DofMap } from '../elements/dof-map.js';
import type { Loads } from '../body.js';
import { LoadAssembler, type BoundaryMeasurements } from '../loads/load-assembler.js';
import type { BoundarySelection } from '../loads/boundary-region.js';
import type { Problem } from '../problem.js';
import { Assembly } from './assembly.js';

const SOLVE_TOLERANCE = { relative: 1e-8, absolute: 0 };

export interface LinearElasticOptions {
  /** One for each boundary entry, to replace the nodes and facets that it lists. */
  readonly selections?: readonly BoundarySelection[];
  /** The largest resultant along a rigid-body mode that is discarded, relative to Σ |f|; 1e-6 by default. */
  readonly balanceTolerance?: number;
  /** By default sparse Cholesky. */
  readonly createSolver?: LinearSolverFactory;
  readonly warn?: Warn;
}

/** Equilibrium at one value of the load parameter t. */
export interface ElasticSolution extends BoundaryMeasurements {
  /** By degree of freedom of the `DofMap`. */
  readonly displacement: Float64Array;
  /** The strain energy. */
  readonly elastic: number;
  /** The strain energy minus the product of the applied forces and the displacement. */
  readonly potential: number;
  /** σ at a point: xx, yy, zz, xy, yz and xz. */
  getStress(point: CellPoint): number[];
}

/** K u = f(t) for an undamaged body with any elements. K is assembled and factored once. */
export class LinearElasticSystem {
  private readonly body: Discretization;
  private readonly loadAssembler: LoadAssembler;
  private readonly assembly: Assembly;
  private readonly solver: LinearSolver;
  private readonly linkSolver: RigidLinkSolver;
  private readonly rigidBodyModes: RigidBodyModes;
  private readonly strain = new Float64Array(6);
  /** The M-orthogonal rigid-body modes r, each with M r / (r · M r), where M is the lumped volume matrix. */
  private readonly modes: { vector: Float64Array; dual: Float64Array }[] = [];

  constructor(
    problem: Problem,
    readonly dofMap: DofMap = new DofMap(problem.mesh),
    private readonly options: LinearElasticOptions = {},
  ) {
    const { selections, warn = () => undefined, createSolver } = options;
    if (dofMap.mesh !== problem.mesh) throw new InputError('dofMap.mesh must be problem.mesh.');
    if (problem.cracks?.length)
      throw new InputError(
        'LinearElasticSystem does not support problem.cracks. Mesh each crack as a slit.',
        ['cracks'],
      );
    const body = (this.body = new Discretization(problem, warn, dofMap));
    const { links, fixed } = (this.loadAssembler = new LoadAssembler(problem, body, selections));
    this.assembly = new Assembly(body, {});
    this.solver = createSolver?.(dofMap, dofMap.dimension, 1) ?? new DirectSolver(dofMap, dofMap.dimension);
    let maxDiagonal = 0;
    for (let cell = 0; cell < dofMap.cellCount; cell++) {
      const matrix = this.assembly.computeCellStiffness(cell);
      maxDiagonal = Math.max(maxDiagonal, matrix[0]);
      this.solver.setCell(cell, matrix);
    }

    const { components } = findConnectedComponents(dofMap, undefined, links);
    this.rigidBodyModes = new RigidBodyModes(body, components, this.loadAssembler.getSupportMask(), links);
    const solverFixed = fixed.slice();
    for (const dof of new RigidBodyModes(body, components, fixed, []).selectAuxiliaryDofs())
      solverFixed[dof] = 1;
    this.solver.setFixed(solverFixed);
    this.linkSolver = new RigidLinkSolver(links, dofMap.dofCount, maxDiagonal);
    this.linkSolver.precomputeModes(this.solver);
    if (this.rigidBodyModes.floatingCount > 0) this.orthogonaliseModes();
  }

  /** Undefined if the loads drive a rigid-body mode or a mechanism. */
  solve(t: number): ElasticSolution | undefined {
    const { assembly, loadAssembler, linkSolver, solver, modes } = this;
    const load = loadAssembler.assembleLoad(t);
    const [u, applied, internal] = [0, 1, 2].map(() => new Float64Array(this.dofMap.dofCount));
    for (const forces of [load.surfaceForces, load.bodyForces]) if (forces) addScaled(applied, 1, forces);
    if (this.rigidBodyModes.findDrivenMode(applied, this.options.balanceTolerance)) return undefined;
    for (const { vector, dual } of modes) addScaled(applied, -dotLargeArrays(vector, applied), dual);
    const rightHandSide = applied.slice();
    assembly.temperatures = load.temperatures;
    assembly.addThermalForces(undefined, rightHandSide);

    linkSolver.applyPrescribedValues(u, load.fixedDofs, load.prescribed);
    const status = linkSolver.solve(solver, rightHandSide, u, SOLVE_TOLERANCE);
    if (status !== 'converged' || linkSolver.isMechanismDriven(applied)) return undefined;
    // With rigid entries, their redundant motions stay at zero, which already determines the modes.
    if (loadAssembler.links.length === 0)
      for (const { vector, dual } of modes) addScaled(u, -dotLargeArrays(dual, u), vector);

    let elastic: number;
    if (load.temperatures)
      elastic = assembly.evaluate(u, undefined, { force: internal }) + assembly.getOutOfPlaneEnergy();
    else {
      solver.multiply(u, internal);
      elastic = Math.max(0, dotLargeArrays(u, internal) / 2);
    }
    return {
      displacement: u,
      elastic,
      potential: elastic - dotLargeArrays(u, applied),
      ...loadAssembler.computeMeasurements(load, u, internal),
      getStress: (point) => this.computeStress(point, u, load.fields.temperature),
    };
  }

  /** σ = C (ε − ΔT α) */
  private computeStress(point: CellPoint, u: Float64Array, temperature: Loads['temperature']): number[] {
    const { dofMap, body, strain } = this;
    evaluateStrain(dofMap, point, u, body.analysis === 'axisymmetric', strain);
    const temperatureChange = !temperature
      ? 0
      : dofMap.isLinear
        ? temperature.ofCells[point.cell]
        : temperature.at(interpolateField(dofMap, point, dofMap.coordinates));
    const { matrix: C, expansion, outOfPlaneStress } = body.materials.getHookeLaw(point.cell);
    const stress = [0, 0, temperatureChange * outOfPlaneStress, 0, 0, 0];
    for (let j = 0; j < 6; j++) {
      const elasticStrain = strain[j] - temperatureChange * expansion[j];
      for (let i = 0; elasticStrain !== 0 && i < 6; i++) stress[i] += C[6 * i + j] * elasticStrain;
    }
    return stress;
  }

  private orthogonaliseModes(): void {
    const { dofCount, cellCount, dimension } = this.dofMap;
    const volumes = this.assembly.space.assembleSourceVector(new Float64Array(cellCount).fill(1));
    for (const vector of this.rigidBodyModes.getModeVectors(dofCount)) {
      for (const other of this.modes) addScaled(vector, -dotLargeArrays(other.dual, vector), other.vector);
      const weighted = vector.map((value, dof) => value * volumes[Math.floor(dof / dimension)]);
      const squaredNorm = dotLargeArrays(vector, weighted);
      this.modes.push({ vector, dual: weighted.map((value) => value / squaredNorm) });
    }
  }
}
