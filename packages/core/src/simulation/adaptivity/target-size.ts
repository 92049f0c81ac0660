import { InputError, type Warn } from '../../base/errors.js';
import { MAX_WASM_MEMORY_BYTES, formatBytes } from '../../base/memory.js';
import { getCellSize, getCellCorners, getNodePoint } from '../../mesh/geometry.js';
import { cellMeasures } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { Topology } from '../../mesh/topology.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import type { Crack, Problem } from '../../fem/problem.js';
import type { Bisection } from '../../mesh/refinement/bisection.js';

/** By dimension: the increase of the allowed edge length per unit distance from the fine region. */
const EDGE_GRADIENT = { 2: 0.6, 3: 0.7 };
/** For `adapt: true`: the minimum number of cells across the body's width, and along its largest declared crack. */
const CELLS_ACROSS_BODY = { 2: 200, 3: 32 };
const CELLS_ALONG_CRACK = { 2: 25, 3: 8 };
/** With fewer cells across the body's width, the size gets a warning. */
const MIN_CELLS_ACROSS_BODY = 3;
/** Measured: the mesh's cells per target-size cell of crack length or area, and the memory per cell. */
const CELLS_PER_CRACK_CELL = { 2: 60, 3: 70 };
const BYTES_PER_CELL = { 2: 3500, 3: 5000 };

/** The size that cells are refined to. */
export class TargetSize {
  /** A simplex is fine if no edge is longer than this. */
  readonly maxEdge: number;
  /** The size divided by the default for this body's width, and at most 1. */
  readonly relativeSize: number;
  private readonly dimension: 2 | 3;
  private readonly width: number;

  constructor(
    mesh: Mesh,
    readonly size: number,
  ) {
    if (!(size > 0 && Number.isFinite(size)))
      throw new InputError(`The target cell size must be positive, not ${size}.`, ['adapt']);
    this.dimension = mesh.dimension;
    this.width = computeBodyWidth(mesh);
    this.relativeSize = Math.min(1, (size * CELLS_ACROSS_BODY[mesh.dimension]) / this.width);
    this.maxEdge = (1 + 1e-6) * size * (mesh.dimension === 2 ? computeEdgeRatio(mesh) : Math.sqrt(3));
  }

  /** Warns if the size is too close to the body's width to resolve a crack. */
  checkResolution(warn: Warn): void {
    if (this.size <= this.width / MIN_CELLS_ACROSS_BODY) return;
    warn(
      `The target cell size ${Number(this.size.toPrecision(3))} is too coarse for a body that is about ` +
        `${Number(this.width.toPrecision(2))} wide, so the critical load will be inaccurate. Check the units of "adapt" and of the model's length.`,
    );
  }

  /** The distance from the fine region at which edges may have this length. */
  getGradingDistance(edge: number): number {
    return (edge - this.maxEdge) / EDGE_GRADIENT[this.dimension];
  }

  /** Refines the cells that `cracks` intersect to the target size. */
  refineAlongCracks(cracks: readonly Crack[], bisection: Bisection): void {
    const distanceFunctions = cracks.map(({ points }) =>
      createDistanceFunction(points.map(vec.from), this.dimension),
    );
    bisection.refine(
      (edge, centre) =>
        edge > this.maxEdge &&
        distanceFunctions.some(
          (getDistance) => getDistance(centre) < Math.max(edge, this.size + this.getGradingDistance(edge)),
        ),
    );
  }

  /** Refuses a size at which the declared cracks and one across the body would exceed `memory`. */
  checkMemory({ cracks = [] }: Problem, memory = Infinity): void {
    const { dimension, size } = this;
    const declaredMeasure = cracks.reduce(
      (sum, { points }) => sum + computeCrackMeasure(points.map(vec.from), dimension),
      0,
    );
    const cells =
      (CELLS_PER_CRACK_CELL[dimension] * (declaredMeasure + this.width ** (dimension - 1))) /
      size ** (dimension - 1);
    const [bytes, limit] = [BYTES_PER_CELL[dimension] * cells, Math.min(memory, 2 * MAX_WASM_MEMORY_BYTES)];
    if (!(bytes > limit)) return;
    const minimum = size * (bytes / limit) ** (1 / (dimension - 1));
    throw new InputError(
      `At a cell size of ${Number(size.toPrecision(3))}, a crack across this body needs about ${Number(cells.toPrecision(2))} cells and ` +
        `${formatBytes(bytes)} of memory, and the limit is ${formatBytes(limit)}. Give "adapt" a size of ` +
        `${Number((1.1 * minimum).toPrecision(2))} or more, with a model's length to match.`,
      ['adapt'],
    );
  }
}

/** The size for `adapt: true`, unless the model gives a `cellSize`. */
export function getDefaultSize({ mesh, cracks = [] }: Problem): number {
  const { dimension } = mesh;
  const extents = cracks.map(
    ({ points }) => computeCrackMeasure(points.map(vec.from), dimension) ** (1 / (dimension - 1)),
  );
  const longest = extents.reduce((a, b) => Math.max(a, b), 0) || Infinity;
  return Number(
    Math.min(
      computeBodyWidth(mesh) / CELLS_ACROSS_BODY[dimension],
      longest / CELLS_ALONG_CRACK[dimension],
    ).toPrecision(2),
  );
}

/** The side of a square or cube that has the body's ratio of volume to surface. */
function computeBodyWidth(mesh: Mesh): number {
  const topology = Topology.of(mesh);
  let surface = 0;
  for (const facet of topology.boundaryFacets)
    surface += vec.norm(vec.area(topology.getFacetNodes(facet).map((node) => getNodePoint(mesh, node))));
  return (2 * mesh.dimension * cellMeasures(mesh).reduce((sum, measure) => sum + measure)) / surface;
}

/** The longest edge or diagonal of the median cell, divided by its size: √2 for squares, and 1.07 for equilateral triangles. */
function computeEdgeRatio(mesh: Mesh): number {
  const count = Math.min(mesh.cellCount, 1000);
  const ratios = Float64Array.from({ length: count }, (_, k) => {
    const cell = Math.floor((k * mesh.cellCount) / count);
    const corners = getCellCorners(mesh, cell);
    return (
      Math.max(...corners.flatMap((a) => corners.map((b) => vec.distance(a, b)))) / getCellSize(mesh, cell)
    );
  });
  return Math.min(ratios.sort()[count >> 1], Math.SQRT2);
}

function computeCrackMeasure(points: readonly Vector[], dimension: number): number {
  if (dimension === 3) return points.length < 3 ? 0 : vec.norm(vec.area(points));
  return points.slice(1).reduce((sum, point, k) => sum + vec.distance(point, points[k]), 0);
}

/** The distance from a polyline in 2D, or from a plane polygon in 3D. */
function createDistanceFunction(points: readonly Vector[], dimension: number): (point: Vector) => number {
  const ends = dimension === 3 ? [...points.slice(1), points[0]] : points.slice(1);
  const normal = dimension === 3 && points.length > 2 ? vec.unit(vec.area(points)) : undefined;
  return (point) => {
    let [minimum, winding] = [Infinity, 0];
    ends.forEach((to, k) => {
      minimum = Math.min(minimum, vec.distance(vec.projectOntoSegment(point, points[k], to), point));
      if (!normal) return;
      const [a, b] = [points[k], to].map((end) => vec.projectOntoPlane(vec.minus(end, point), normal));
      winding += Math.atan2(vec.dot(vec.cross(a, b), normal), vec.dot(a, b));
    });
    return normal && Math.abs(winding) > Math.PI
      ? Math.abs(vec.dot(vec.minus(point, points[0]), normal))
      : minimum;
  };
}
