import { interpolateField, LinearElasticSystem, vec } from '@eigenfracture/core';
import type { CellPoint, ElasticSolution, MaterialFields, Vector } from '@eigenfracture/core';
import { getDirection, type Segment } from '../geometry/segments.js';
import { hasSupportOrLoad } from '../geometry/selection.js';
import { transferSelection } from './boundary-transfer.js';
import type { QuadraticMesh } from './quadratic-mesh.js';

/** Loads that balance on the problem's mesh may have this relative resultant on another, from quadrature error. */
const BALANCE_TOLERANCE = 1e-4;

/** The problem's materials, supports and loads on the mesh of one cracked geometry. */
export class RemeshedSystem {
  private readonly system: LinearElasticSystem;

  /** @param symmetryCracks The cracks on symmetry planes. */
  constructor(
    private readonly mesh: QuadraticMesh,
    symmetryCracks: readonly Segment[],
  ) {
    const { dofMap, geometry } = mesh;
    const { analysis, thickness, boundary, bodyForce, temperature } = geometry.problem;
    const materials = { material: geometry.body.material(0), materialFields: transferMaterials(mesh) };
    this.system = new LinearElasticSystem(
      { mesh: dofMap.mesh, analysis, thickness, boundary, bodyForce, temperature, ...materials },
      dofMap,
      {
        selections: geometry.selections.map((selection) =>
          transferSelection(mesh, selection, symmetryCracks),
        ),
        balanceTolerance: BALANCE_TOLERANCE,
        createSolver: (connectivity, components) => geometry.body.createSolver(connectivity, components),
      },
    );
  }

  /** Undefined if a force acts on an unconstrained component. */
  solve(t: number): ElasticSolution | undefined {
    const { mesh } = this;
    const { problem } = mesh.geometry;
    const solution = this.system.solve(t);
    if (!solution) return undefined;
    const getDisplacement = (location: CellPoint): Vector =>
      interpolateField(mesh.dofMap, location, solution.displacement);
    // The mesh does not conform to an entry that only reports, so that is sampled at its original nodes.
    const boundary = problem.boundary.map((entry, index) => {
      if (hasSupportOrLoad(entry)) return solution.boundary[index];
      const samples = Array.from(entry.nodes, (node) => getDisplacement(mesh.locateProblemNode(node)));
      return { ...solution.boundary[index], displacement: vec.mean(samples).slice(0, 2) };
    });
    // The engine rejects a gauge point on a slit, but a crack may grow through one.
    const gauges = problem.gauges?.map(({ name, points }) => {
      const [a, b] = points.map((point) => vec.from(point));
      const [from, to] = [a, b].map((point) => getDisplacement(mesh.locatePoint(point)));
      return { name, opening: vec.dot(vec.minus(to, from), getDirection([a, b])) };
    });
    return { ...solution, boundary, gauges };
  }
}

function transferMaterials(mesh: QuadraticMesh): MaterialFields | undefined {
  const { body, interfaces } = mesh.geometry;
  if (interfaces.length === 0) return undefined;
  const materials = mesh.findParentCells().map((cell) => body.material(cell));
  return {
    E: materials.map(({ E }) => E),
    nu: materials.map(({ nu }) => nu),
    expansion: materials.map(({ expansion = 0 }) => expansion),
  };
}
