import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import type { Zone } from '../../fem/adaptation.js';

/** A straight crack segment is extrapolated by this multiple of its length. */
const EXTRAPOLATION_RATIO = 1.5;
/**
 * A segment is straight from this ratio of length to width. A smeared crack is too wide to qualify, and needs so many
 * iterations per cell that the cost of new meshes is negligible.
 */
const MIN_ASPECT_RATIO = 4;
/** The maximum half-width of a straight segment, relative to the lookahead. */
const MAX_HALF_WIDTH = 0.5;

/** A strip through which a crack is predicted to grow. */
export interface Corridor {
  readonly axis: readonly Vector[];
  readonly halfWidth: number;
}

/**
 * Extrapolates crack paths in 2D. While a crack stays straight, each corridor is longer than the previous one, so a
 * long crack needs few meshes. A wrong prediction only adds cells.
 */
export class PathPredictor {
  /** The length of the longest corridor of the last prediction. */
  private maxLength = 0;

  /**
   * @param exitPoints Where the cracks leave the fine region.
   * @param lookahead How far the fine region is extended without a prediction.
   */
  predictCorridors(
    zones: readonly Zone[],
    getCentre: (cell: number) => Vector,
    exitPoints: readonly Vector[],
    lookahead: number,
  ): Corridor[] {
    const crackPoints = Array.from(new Set(zones.flatMap(({ cells }) => cells)), getCentre);
    const radius = this.maxLength + 4 * lookahead;
    this.maxLength = 0;
    return findClusterCentres(exitPoints, 2 * lookahead).flatMap((tip) => {
      // Only the nearly straight end of a curve is fitted. With wider strips the cell count would grow as 1/h², not 1/h.
      let strip = fitStrip(tip, crackPoints, radius);
      for (
        let fitRadius = radius / 2;
        strip.halfWidth > MAX_HALF_WIDTH * lookahead && fitRadius > 2 * lookahead;
        fitRadius /= 2
      )
        strip = fitStrip(tip, crackPoints, fitRadius);
      const { direction, length, halfWidth, overhang } = strip;
      if (!(overhang < lookahead && length >= 2 * MIN_ASPECT_RATIO * halfWidth)) return [];
      this.maxLength = Math.max(this.maxLength, EXTRAPOLATION_RATIO * length);
      const [count, spacing] = [Math.floor((4 * EXTRAPOLATION_RATIO * length) / lookahead), lookahead / 4];
      return {
        axis: Array.from({ length: count }, (_, k) => vec.plus(tip, direction, k * spacing)),
        halfWidth,
      };
    });
  }
}

/** Fits a strip to the points within `radius` of `tip`. A strip of half-width w has the transverse variance w²/3. */
function fitStrip(
  tip: Vector,
  points: readonly Vector[],
  radius: number,
): { direction: Vector; length: number; halfWidth: number; overhang: number } {
  const offsets = points.map((point) => vec.minus(point, tip)).filter((offset) => vec.norm(offset) < radius);
  if (offsets.length === 0) return { direction: vec.ZERO, length: 0, halfWidth: 0, overhang: Infinity };
  const halfAxis = vec.scaled(vec.mean(offsets), -1);
  const direction = vec.unit(halfAxis);
  const squares = offsets.reduce(
    (sum, offset) => sum + vec.norm(vec.projectOntoPlane(offset, direction)) ** 2,
    0,
  );
  return {
    direction,
    length: 2 * vec.norm(halfAxis),
    halfWidth: Math.sqrt((3 * squares) / offsets.length),
    overhang: offsets.reduce((max, offset) => Math.max(max, vec.dot(offset, direction)), 0),
  };
}

function findClusterCentres(points: readonly Vector[], radius: number): Vector[] {
  const centres: Vector[] = [];
  for (let remaining = points; remaining.length > 0;) {
    const [first] = remaining;
    const isNear = (point: Vector): boolean => vec.distance(point, first) < radius;
    centres.push(vec.mean(remaining.filter(isNear)));
    remaining = remaining.filter((point) => !isNear(point));
  }
  return centres;
}
