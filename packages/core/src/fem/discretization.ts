import { InputError, type Warn } from '../base/errors.js';
import { cellMeasures } from '../mesh/measure.js';
import { getBoundingBox, type Mesh } from '../mesh/mesh.js';
import type { Body } from './body.js';
import { DofMap } from './elements/dof-map.js';
import { FunctionSpace } from './elements/function-space.js';
import { Materials } from './materials.js';
import type { Analysis, Problem } from './problem.js';

/** What assembly and loads need of a problem: its validated analysis, elements, quadrature and materials. */
export class Discretization {
  readonly mesh: Mesh;
  readonly analysis: Analysis;
  readonly materials: Materials;
  /** In axisymmetry, the nodes on the axis, where u_x = 0. */
  readonly axisNodes: number[];
  /** Empty unless a subclass locates the declared cracks. */
  readonly cuts: Body['cuts'] = [];
  readonly crackedCells: Int32Array = new Int32Array();
  private readonly spaces: Partial<Record<2 | 3, FunctionSpace>> = {};
  private readonly depth: number | 'ring';
  private cachedMeasures?: Float64Array;
  private cachedVolumes?: Float64Array;

  constructor(
    problem: Problem,
    readonly warn: Warn,
    readonly dofMap: DofMap = new DofMap(problem.mesh),
  ) {
    const { mesh, analysis, thickness = 1 } = problem;
    validateAnalysis(problem);
    this.mesh = mesh;
    this.analysis = analysis;
    this.depth = analysis === 'axisymmetric' ? 'ring' : thickness;
    this.materials = new Materials(problem, warn);
    this.axisNodes = this.depth === 'ring' ? findAxisNodes(dofMap) : [];
  }

  get thickness(): number {
    if (this.depth !== 'ring') return this.depth;
    throw new InputError(
      'The model asks for a thickness, and an axisymmetric body has none. Use another model, or a 3D mesh. ' +
        'A plug-in supports axisymmetry by using body.volumes and body.depthAt(point) in place of body.thickness.',
      ['analysis'],
    );
  }

  get volumes(): Float64Array {
    const { depth } = this;
    return (this.cachedVolumes ??= this.measures.map((measure, cell) =>
      depth === 'ring' ? this.quadrature(2).getCellVolume(cell) : depth * measure,
    ));
  }

  get measures(): Float64Array {
    return (this.cachedMeasures ??= cellMeasures(this.mesh));
  }

  depthAt(point: ArrayLike<number>): number {
    return this.depth === 'ring' ? 2 * Math.PI * point[0] : this.depth;
  }

  quadrature(order: 2 | 3): FunctionSpace {
    return (this.spaces[order] ??= new FunctionSpace(this.dofMap, this.depth, order));
  }
}

function validateAnalysis({ mesh, analysis, thickness = 1 }: Problem): void {
  const supported = mesh.dimension === 3 ? ['solid'] : ['plane-strain', 'plane-stress', 'axisymmetric'];
  if (!supported.includes(analysis)) {
    throw new InputError(
      `A ${mesh.dimension}D mesh needs the analysis ${supported.join(' or ')}, not ${analysis}.`,
      ['analysis'],
    );
  }
  if (!(thickness > 0 && Number.isFinite(thickness)) || (mesh.dimension === 3 && thickness !== 1)) {
    throw new InputError(`A thickness must be positive, and is for 2D only; ${thickness} was given.`, [
      'thickness',
    ]);
  }
  if (analysis === 'axisymmetric' && thickness !== 1) {
    throw new InputError(
      'An axisymmetric body has no thickness: its forces are those of the whole ring. Remove it.',
      ['thickness'],
    );
  }
}

/** Throws if the mesh crosses the axis. */
function findAxisNodes({ mesh, nodeCount, coordinates }: DofMap): number[] {
  const { from, to } = getBoundingBox(mesh);
  // Allows for coordinates stored in single precision.
  const tolerance = 1e-7 * Math.abs(to[0]);
  if (from[0] < -tolerance) {
    throw new InputError(
      `In axisymmetry x is the radius and y the axis, but the mesh reaches x = ${from[0]}. Mesh only the half ` +
        'of the section with x ≥ 0.',
      ['analysis'],
    );
  }
  const nodes: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (coordinates[2 * node] <= tolerance) nodes.push(node);
  return nodes;
}
