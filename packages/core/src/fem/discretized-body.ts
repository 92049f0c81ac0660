import type { Body, ElasticLaw, FieldSolver } from './body.js';
import { CrackLocator } from '../mesh/cracks/crack-locator.js';
import { Discretization } from './discretization.js';
import type { Warn } from '../base/errors.js';
import { findSymmetryPlanes, type SymmetryPlane } from './symmetry-planes.js';
import type { Crack, Material, Problem } from './problem.js';
import { ScalarField } from './scalar/field.js';
import type { Adaptation } from './adaptation.js';
import { SolverSelector, type SolverOptions } from './solvers/solver-selector.js';

/** The `Body` that models receive: a discretization with its cracks, supports and solvers. */
export class DiscretizedBody extends Discretization implements Body {
  readonly cracks: readonly Crack[];
  override readonly crackedCells: Int32Array;
  override readonly cuts: Body['cuts'];
  readonly held: Uint8Array;
  readonly rigid: Uint8Array;
  readonly mirrors: readonly SymmetryPlane[];
  readonly solvers: SolverSelector;
  private locator?: CrackLocator;

  constructor(
    problem: Problem,
    warn: Warn,
    options: SolverOptions = {},
    readonly adaptation?: Adaptation,
    cuts?: Body['cuts'],
  ) {
    super(problem, warn);
    const { mesh, analysis, cracks = [] } = problem;
    // Axisymmetric cell matrices depend on the radius, so a grid is treated as an unstructured mesh.
    const solverMesh = analysis === 'axisymmetric' ? { ...mesh, grid: undefined } : mesh;
    this.solvers = new SolverSelector(solverMesh, options);
    this.cracks = cracks;
    this.solvers.reserveMemory(this.materials.bytes);
    this.held = new Uint8Array(this.dofMap.dofCount);
    for (const node of this.axisNodes) this.held[2 * node] = 1;
    this.rigid = new Uint8Array(mesh.nodeCount);
    for (const { nodes, displacement, rigid } of problem.boundary) {
      for (let k = 0; k < nodes.length; k++) {
        if (rigid) this.rigid[nodes[k]] = 1;
        for (let axis = 0; !rigid && axis < mesh.dimension; axis++)
          if (displacement?.[axis] !== undefined) this.held[mesh.dimension * nodes[k] + axis] = 1;
      }
    }
    this.mirrors = findSymmetryPlanes(problem, this.held);
    this.cuts = cuts ?? (this.locator = new CrackLocator(mesh, cracks)).findCuts();
    this.crackedCells = Int32Array.from(new Set(this.cuts.map(({ cell }) => cell))).sort();
  }

  get homogeneous(): boolean {
    return this.materials.isHomogeneous;
  }

  material(cell: number): Material {
    return this.materials.getMaterial(cell);
  }

  elasticLaw(cell: number): ElasticLaw {
    return this.materials.getHookeLaw(cell);
  }

  nodesOnCracks(): Int32Array {
    return (this.locator ??= new CrackLocator(this.mesh, this.cracks)).findCrackNodes();
  }

  createSolver(...args: Parameters<Body['createSolver']>): ReturnType<Body['createSolver']> {
    return this.solvers.createSolver(...args);
  }

  fieldSolver(...[{ order }, ...terms]: Parameters<Body['fieldSolver']>): FieldSolver {
    return new ScalarField(this, this.quadrature(order), ...terms);
  }
}

/** Creates a problem's body without its loads, on which a model can evaluate fracture energies without a solve. */
export function createBody(problem: Problem, warn: Warn = () => undefined): Body {
  return new DiscretizedBody(problem, warn);
}
