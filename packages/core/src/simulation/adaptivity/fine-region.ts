import { getCellCentre } from '../../mesh/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Vector } from '../../mesh/vector.js';
import type { Bisection } from '../../mesh/refinement/bisection.js';
import type { PathPredictor } from './path-predictor.js';
import { PointTree } from '../../mesh/point-tree.js';
import type { TargetSize } from './target-size.js';
import type { Zone } from '../../fem/adaptation.js';

/**
 * In cells, by dimension: how far the fine region extends beyond a zone, and beyond a zone's uncovered part.
 * Larger values give fewer meshes with more cells. Results do not depend on them.
 */
const MARGIN_CELLS = { 2: 1.5, 3: 0.5 };
const LOOKAHEAD_CELLS = { 2: 7, 3: 3 };
/** A zone's cell up to this multiple of the target size is refined to it at once. A larger one is only halved. */
const MAX_DIRECT_RATIO = 2.1;

/** Requirements on a finer mesh, in addition to the zones. */
export interface RefinementOptions {
  /** For each cell, the maximum edge length of its descendants. */
  readonly edgeLimits?: Float64Array;
  /** For the cracks that are growing. */
  readonly predictor?: PathPredictor;
  /** Whether no load has been applied, so that no lookahead is needed. */
  readonly isUnloaded?: boolean;
}

interface Neighbourhood {
  readonly tree: PointTree;
  readonly radius: number;
}

/** The cells of a simplex mesh that have the target size. */
export class FineRegion {
  readonly longestEdges: Float64Array;
  private cachedBoundary?: PointTree;

  constructor(
    private readonly mesh: Mesh,
    readonly target: TargetSize,
  ) {
    this.longestEdges = computeLongestEdges(mesh);
  }

  has(cell: number): boolean {
    return this.longestEdges[cell] <= this.target.maxEdge;
  }

  covers(zones: readonly Zone[]): boolean {
    return zones.every(({ cells, margin = 0 }) => cells.every((cell) => this.coversCell(cell, margin)));
  }

  /** Refines around `zones`. Large cells are only halved, so the zones may need another call to be covered. */
  refine(
    bisection: Bisection,
    zones: readonly Zone[],
    { edgeLimits, predictor, isUnloaded }: RefinementOptions = {},
  ): void {
    const { mesh, target, longestEdges } = this;
    const getCentre = (cell: number): Vector => getCellCentre(mesh, cell);
    const [lookahead, padding] = [isUnloaded ? MARGIN_CELLS : LOOKAHEAD_CELLS, MARGIN_CELLS].map(
      (cells) => cells[mesh.dimension] * target.size,
    );
    const maxLength = edgeLimits?.slice() ?? new Float64Array(longestEdges.length).fill(Infinity);
    const createNeighbourhood = (points: readonly Vector[], radius: number): Neighbourhood => ({
      tree: new PointTree(points),
      radius,
    });
    const neighbourhoods = zones.flatMap(({ cells, margin = 0 }) => {
      const [covered, uncovered]: Vector[][] = [[], []];
      for (const cell of cells) {
        if (longestEdges[cell] > MAX_DIRECT_RATIO * target.maxEdge)
          maxLength[cell] = Math.min(maxLength[cell], 0.51 * longestEdges[cell]);
        else (this.coversCell(cell, margin) ? covered : uncovered).push(getCentre(cell));
      }
      const corridors =
        (uncovered.length > 0 && predictor?.predictCorridors(zones, getCentre, uncovered, lookahead)) || [];
      return [
        createNeighbourhood(uncovered, margin + lookahead),
        createNeighbourhood(covered, margin + padding),
        ...corridors.map(({ axis, halfWidth }) => createNeighbourhood(axis, margin + padding + halfWidth)),
      ];
    });
    bisection.refine(
      (edge, centre, origin) =>
        edge > maxLength[origin] ||
        neighbourhoods.some(({ tree, radius }) =>
          tree.hasPointWithin(radius + target.getGradingDistance(edge), centre),
        ),
      target.maxEdge,
    );
  }

  private coversCell(cell: number, margin: number): boolean {
    return (
      this.has(cell) && !(margin > 0 && this.boundary.hasPointWithin(margin, getCellCentre(this.mesh, cell)))
    );
  }

  /** The centres of the coarse cells that touch fine ones. */
  private get boundary(): PointTree {
    if (this.cachedBoundary) return this.cachedBoundary;
    const { mesh } = this;
    const { cellNodes, cellCount } = mesh;
    const cornerCount = mesh.dimension + 1;
    const touchesFine = new Uint8Array(mesh.nodeCount);
    for (let cell = 0; cell < cellCount; cell++)
      if (this.has(cell))
        for (let a = 0; a < cornerCount; a++) touchesFine[cellNodes[cornerCount * cell + a]] = 1;
    const centres: Vector[] = [];
    for (let cell = 0; cell < cellCount; cell++) {
      let a = this.has(cell) ? cornerCount : 0;
      while (a < cornerCount && !touchesFine[cellNodes[cornerCount * cell + a]]) a++;
      if (a < cornerCount) centres.push(getCellCentre(mesh, cell));
    }
    return (this.cachedBoundary = new PointTree(centres));
  }
}

function computeLongestEdges({ dimension, cellCount, cellNodes, coordinates: x }: Mesh): Float64Array {
  const longestEdges = new Float64Array(cellCount);
  for (let cell = 0, first = 0; cell < cellCount; cell++, first += dimension + 1) {
    let maxLength = 0;
    for (let j = first + 1; j <= first + dimension; j++) {
      for (let k = first; k < j; k++) {
        let square = 0;
        for (let i = 0; i < dimension; i++)
          square += (x[dimension * cellNodes[j] + i] - x[dimension * cellNodes[k] + i]) ** 2;
        maxLength = Math.max(maxLength, square);
      }
    }
    longestEdges[cell] = Math.sqrt(maxLength);
  }
  return longestEdges;
}
