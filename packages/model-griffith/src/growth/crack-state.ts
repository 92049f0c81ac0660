import { ComputationError, vec, type ElasticSolution, type Mesh, type Vector } from '@eigenfracture/core';
import { meshOutline, type Point } from '@eigenfracture/mesher';
import { QuadraticMesh, type QuadraticEdge } from '../elasticity/quadratic-mesh.js';
import { RemeshedSystem } from '../elasticity/remeshed-system.js';
import {
  formatPoint,
  getDirection,
  getLeftNormal,
  getLength,
  getMidpoint,
  type Segment,
} from '../geometry/segments.js';
import { createRefinementPoint } from '../geometry/body-geometry.js';
import { createIntensityExtractor } from './intensity.js';
import type { StressIntensity } from './kink.js';
import type { CrackPattern, TipGeometry } from './crack-pattern.js';

/** K is fitted over this fraction of a tip's clearance. */
const FIT_RADIUS_FRACTION = 0.1;
const CELLS_PER_FIT_RADIUS = 30;
const CELLS_PER_WIDTH = 4;
/** The mesher's minimum cell size, relative to the body's extent, with a margin. */
export const MIN_RELATIVE_CELL_SIZE = 1.1e-6;

export interface Tip extends TipGeometry {
  /** Its index in `tipPaths`. */
  readonly pathIndex: number;
}

export interface CrackSolution extends ElasticSolution {
  /** For each tip. */
  readonly intensities: readonly StressIntensity[];
}

/** One crack pattern, meshed and factored. */
export class CrackState {
  readonly tips: Tip[];
  readonly mesh: QuadraticMesh;
  readonly fractureEnergy: number;
  private readonly system: RemeshedSystem;
  private readonly intensityExtractors: ((u: Float64Array) => StressIntensity)[];
  /** The pairs of coincident edges on opposite crack faces. */
  private readonly facePairs: QuadraticEdge[][];
  private cached?: { t: number; solution?: CrackSolution };

  constructor(
    readonly pattern: CrackPattern,
    readonly refinement: number,
  ) {
    const { geometry } = pattern;
    this.tips = pattern.tipPaths.flatMap((tipPath, pathIndex) => {
      if (tipPath.hasEnded) return [];
      const tipGeometry = pattern.computeTipGeometry(tipPath);

      if (
        FIT_RADIUS_FRACTION * tipGeometry.clearance <
        (CELLS_PER_FIT_RADIUS / 3) * MIN_RELATIVE_CELL_SIZE * geometry.extent
      ) {
        throw new ComputationError(
          `The tip at ${formatPoint(tipGeometry.position)} is too near a border between materials, a support or a bend of its crack ` +
            'for the model griffith to find its K. Move it, or use another model.',
        );
      }
      return { ...tipGeometry, pathIndex };
    });
    const mesh = (this.mesh = new QuadraticMesh(geometry, generateMesh(pattern, this.tips, refinement)));
    this.system = new RemeshedSystem(mesh, pattern.symmetryCracks);
    this.fractureEnergy = pattern.computeFractureEnergy();
    this.intensityExtractors = this.tips.map((tip) =>
      createIntensityExtractor(mesh, tip, FIT_RADIUS_FRACTION * tip.clearance),
    );
    const edgesByMidpoint = Map.groupBy(mesh.surfaceEdges, ({ nodes }) =>
      String(mesh.dofMap.getNodePoint(nodes[2])),
    );
    this.facePairs = [...edgesByMidpoint.values()].filter(({ length }) => length === 2);
  }

  /** Undefined if there is no equilibrium. */
  solveAt(t: number): CrackSolution | undefined {
    if (this.cached?.t !== t) {
      const solution = this.system.solve(t);
      const intensities =
        solution && this.intensityExtractors.map((extract) => extract(solution.displacement));
      this.cached = { t, solution: intensities && { ...solution, intensities } };
    }
    return this.cached.solution;
  }

  /** The point of deepest penetration of the crack faces, and ∫ penetration / ∫ |displacement jump|. */
  measurePenetration(u: Float64Array): { position?: Vector; fraction: number } {
    let [penetrationIntegral, jumpIntegral, maxDepth] = [0, 0, 0];
    let position: Vector | undefined;
    for (const [other, { nodes, segment }] of this.facePairs) {
      const jump = vec.from([0, 1].map((axis) => u[2 * nodes[2] + axis] - u[2 * other.nodes[2] + axis]));
      const depth = -vec.dot(jump, getLeftNormal(getDirection(segment)));
      penetrationIntegral += Math.max(0, depth) * getLength(segment);
      jumpIntegral += vec.norm(jump) * getLength(segment);
      if (depth > maxDepth) [maxDepth, position] = [depth, getMidpoint(segment)];
    }
    return { position, fraction: penetrationIntegral / jumpIntegral || 0 };
  }
}

function generateMesh(pattern: CrackPattern, tips: readonly Tip[], refinement: number): Mesh {
  const { loops, constrainedEdges, refinementPoints, width, extent } = pattern.geometry;
  const toPlanePoints = (points: readonly Vector[]): Point[] => points.map(([x, y]) => [x, y]);
  const toNamedPolylines = (segments: readonly Segment[]): Record<string, Point[]> =>
    Object.fromEntries(segments.map((segment, i) => [i, toPlanePoints(segment)]));
  const [outline, ...holes] = loops.map((loop) => ({ polygon: toPlanePoints(loop) }));
  const tipRefinements = tips.map(({ position, clearance }) =>
    createRefinementPoint(position, (FIT_RADIUS_FRACTION * clearance) / CELLS_PER_FIT_RADIUS / refinement),
  );
  return meshOutline({
    outline,
    holes: Object.fromEntries(holes.entries()),
    slits: toNamedPolylines(pattern.slits),
    lines: toNamedPolylines([...constrainedEdges, ...pattern.symmetryCracks]),
    spots: [...refinementPoints, ...tipRefinements].map(({ point, size }) => ({
      point,
      size: Math.max(size, MIN_RELATIVE_CELL_SIZE * extent),
    })),
    size: width / CELLS_PER_WIDTH / refinement,
  });
}
