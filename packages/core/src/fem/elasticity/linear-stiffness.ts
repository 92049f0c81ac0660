import type { LinearSolver, SolveStatus, SolveTolerance } from '@eigenfracture/sparse';
import type { SolverSelector } from '../solvers/solver-selector.js';
import { areEqual, dotLargeArrays } from '../../base/arrays.js';
import type { Assembly } from './assembly.js';
import type { RigidLinkSolver } from '../constraints/rigid-link-solver.js';
import { PlanePoints } from './plane-points.js';
import type { Stiffness } from './stiffness.js';

/** Creates the fastest implementation for this mesh. */
export function createLinearStiffness(
  assembly: Assembly,
  solver: LinearSolver,
  links: RigidLinkSolver,
  solvers: SolverSelector,
): Stiffness {
  const { space, isIntegrityAtPoints } = assembly;
  const { dimension, cellNodes, cellCount } = space.mesh;
  if (space.isTriangles) {
    solvers.reserveMemory(PlanePoints.estimateBytes(space));
    return new TriangleStiffness(assembly, solver, links);
  }
  if (isIntegrityAtPoints && dimension === 3 && cellNodes.length === 4 * cellCount) {
    solvers.reserveMemory(solver.estimateScaledCellBytes());
    return new TetrahedronStiffness(assembly, solver, links);
  }
  return new LinearStiffness(assembly, solver, links);
}

/** Hooke's law, with the matrix stored in a `LinearSolver`. */
abstract class HookeStiffness implements Stiffness {
  readonly needsPins = true;

  constructor(
    protected readonly assembly: Assembly,
    protected readonly solver: LinearSolver,
    private readonly links: RigidLinkSolver,
  ) {}

  abstract update(integrity: Float64Array, cellStates: Uint8Array, fixed: Uint8Array): void;
  abstract computeDrivingEnergy(u: Float64Array, out: Float64Array): void;

  solve(forces: Float64Array, u: Float64Array, tolerance: SolveTolerance): SolveStatus {
    return this.links.solve(this.solver, forces, u, tolerance);
  }

  computeInternalForces(u: Float64Array, out: Float64Array): number {
    this.solver.multiply(u, out);
    return Math.max(0, dotLargeArrays(u, out) / 2);
  }
}

/** On any mesh. Only cells whose integrity changed are assembled again. */
class LinearStiffness extends HookeStiffness {
  private readonly assembledIntegrity = new Float64Array(this.assembly.integrityLength);

  update(integrity: Float64Array, _cellStates: Uint8Array, fixed: Uint8Array): void {
    const { assembledIntegrity, solver } = this;
    solver.setFixed(fixed);
    if (areEqual(assembledIntegrity, integrity)) return;
    this.assembleChanged(integrity);
    assembledIntegrity.set(integrity);
  }

  /** A separate method, because V8 deoptimises an OSR-compiled loop on reaching code after it that has not run. */
  private assembleChanged(integrity: Float64Array): void {
    const { assembly, assembledIntegrity, solver } = this;
    for (let cell = 0, i = 0; i < assembledIntegrity.length; cell++) {
      let hasChanged = false;
      for (const end = assembly.getIntegrityOffset(cell + 1); i < end; i++)
        hasChanged ||= assembledIntegrity[i] !== integrity[i];
      if (hasChanged) solver.setCell(cell, assembly.computeCellStiffness(cell, integrity));
    }
  }

  computeDrivingEnergy(u: Float64Array, out: Float64Array): void {
    this.assembly.evaluateFields(u, this.assembledIntegrity, { drivingEnergy: out });
  }
}

/** On tetrahedra with an integrity at each of their four points. Each is its intact matrix times the mean of those. */
class TetrahedronStiffness extends HookeStiffness {
  private readonly means = new Float64Array(this.assembly.space.mesh.cellCount);
  private integrity: Float64Array = new Float64Array();

  update(integrity: Float64Array, _cellStates: Uint8Array, fixed: Uint8Array): void {
    const { assembly, means, solver } = this;
    this.integrity = integrity;
    solver.setFixed(fixed);
    averageGroupsOfFour(integrity, means);
    solver.setScaledCells(means, (cell) => assembly.computeCellStiffness(cell));
  }

  computeDrivingEnergy(u: Float64Array, out: Float64Array): void {
    this.assembly.evaluateFields(u, this.integrity, { drivingEnergy: out });
  }
}

function averageGroupsOfFour(values: Float64Array, out: Float64Array): void {
  for (let cell = 0, i = 0; cell < out.length; cell++, i += 4)
    out[cell] = (values[i] + values[i + 1] + values[i + 2] + values[i + 3]) / 4;
}

/** On triangles, each of which is its intact matrix times its mean integrity. */
class TriangleStiffness extends HookeStiffness {
  private readonly points: PlanePoints;

  constructor(assembly: Assembly, solver: LinearSolver, links: RigidLinkSolver) {
    super(assembly, solver, links);
    this.points = new PlanePoints(assembly);
    solver.setTriangles(this.points.computeTangents(1));
  }

  update(integrity: Float64Array, _cellStates: Uint8Array, fixed: Uint8Array): void {
    const { points, solver } = this;
    solver.setFixed(fixed);
    points.mapIntegrity(integrity, points.arrays.g);
    solver.setTriangleFactors(points.arrays.g);
  }

  computeDrivingEnergy(u: Float64Array, out: Float64Array): void {
    this.points.computeStrains(u);
    this.points.computeDrivingEnergy(false, out);
  }
}
