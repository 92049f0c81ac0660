import { ComputationError, vec } from '@eigenfracture/core';
import {
  findIntersection,
  formatPoint,
  createUnitVector,
  getLength,
  splitIntoSegments,
} from '../geometry/segments.js';
import type { BodyGeometry } from '../geometry/body-geometry.js';
import {
  computeKinkedIntensity,
  findLocalSymmetryAngle,
  MAX_KINK_ANGLE,
  type StressIntensity,
} from './kink.js';
import {
  sampleSegment,
  getTipPosition,
  getToughness,
  type CrackPattern,
  type TipPath,
} from './crack-pattern.js';
import { MIN_RELATIVE_CELL_SIZE, type CrackState, type Tip } from './crack-state.js';

const DEGREE = Math.PI / 180;
/** A segment's length: as a fraction of the crack's length, and of the distance to an obstacle. */
const CRACK_LENGTH_FRACTION = 0.06;
const OBSTACLE_DISTANCE_FRACTION = 0.2;
/** The approximate maximum angle between consecutive segments. */
const MAX_TURN_ANGLE = 3 * DEGREE;
/** A ligament shorter than this fraction of the crack's length breaks in one segment. */
const BREAKTHROUGH_FRACTION = 0.015;
/**
 * A tip's relative deficit in K / Kc against the most critical tip, up to which it grows fully, and from which it
 * stops.
 */
const [FULL_GROWTH_DEFICIT, NO_GROWTH_DEFICIT] = [0.005, 0.025];
/** The accuracy of K_II / K_I. A smaller value does not deflect a straight crack, whose path may be unstable. */
const MODE_MIXITY_TOLERANCE = 0.003;
/** A crack leaves the direction of local symmetry if another direction has this multiple of its G / Gc. */
const DEFLECTION_RATIO = 1.2;

/** A tip's growth direction, and √(G / Gc) in that direction. */
export interface GrowthCandidate {
  readonly angle: number;
  readonly criticalityRatio: number;
  readonly isDeflected?: boolean;
}

/** For each tip. Empty if there is no equilibrium at t. */
export function findGrowthCandidates(state: CrackState, t: number): GrowthCandidate[] {
  const intensities = state.solveAt(t)?.intensities ?? [];
  return intensities.map((K, k) => findGrowthCandidate(state.pattern.geometry, state.tips[k], K));
}

function findGrowthCandidate(geometry: BodyGeometry, tip: Tip, K: StressIntensity): GrowthCandidate {
  const getCriticalityRatio = (kinkAngle: number, Gc: number): number => {
    const { KI, KII } = computeKinkedIntensity(K, kinkAngle);
    return KI > 0 ? Math.sqrt((KI ** 2 + KII ** 2) / (tip.modulus * Gc)) : 0;
  };
  const { initialTip } = tip;
  const staysStraight =
    Math.abs(K.KII) < MODE_MIXITY_TOLERANCE * K.KI && Math.abs(Math.sin(tip.angle - initialTip.angle)) < 1e-9;
  const symmetryAngle = staysStraight ? 0 : findLocalSymmetryAngle(K);
  const getToughnessAt = (kinkAngle: number, distance: number): number =>
    getToughness(geometry, vec.plus(tip.position, createUnitVector(tip.angle + kinkAngle), distance));
  const toughnessAhead = getToughnessAt(symmetryAngle, tip.clearance / 20);
  const undeflected = {
    angle: tip.angle + symmetryAngle,
    criticalityRatio: getCriticalityRatio(symmetryAngle, toughnessAhead),
  };
  if (initialTip.symmetry) return undeflected;

  const getMaxToughness = (kinkAngle: number): number =>
    getMaxToughnessAhead(geometry, tip, tip.angle + kinkAngle, getNominalLength(tip));
  const toughnessBehind = getToughnessAt(0, -tip.clearance / 20);
  if (getMaxToughness(symmetryAngle) < DEFLECTION_RATIO * Math.min(toughnessAhead, toughnessBehind))
    return undeflected;
  let best = {
    ...undeflected,
    criticalityRatio:
      Math.sqrt(DEFLECTION_RATIO) * getCriticalityRatio(symmetryAngle, getMaxToughness(symmetryAngle)),
    isDeflected: false,
  };
  for (let kinkAngle = -MAX_KINK_ANGLE; kinkAngle <= MAX_KINK_ANGLE; kinkAngle += DEGREE) {
    const criticalityRatio = getCriticalityRatio(kinkAngle, getMaxToughness(kinkAngle));
    if (criticalityRatio > best.criticalityRatio)
      best = { angle: tip.angle + kinkAngle, criticalityRatio, isDeflected: true };
  }
  return best.isDeflected ? best : undeflected;
}

const getNominalLength = ({ length, obstacle }: Tip): number =>
  Math.min(CRACK_LENGTH_FRACTION * length, OBSTACLE_DISTANCE_FRACTION * obstacle.distance);

/** The maximum Gc along a segment from a tip, extended by 10 %. */
function getMaxToughnessAhead(
  geometry: BodyGeometry,
  { position }: Tip,
  angle: number,
  length: number,
): number {
  const end = vec.plus(position, createUnitVector(angle), 1.1 * length);
  return sampleSegment(geometry, [position, end]).reduce(
    (maximum, point) => Math.max(maximum, getToughness(geometry, point.position)),
    getToughness(geometry, end),
  );
}

/**
 * Adds a segment at the most critical tip, and at the tips within `NO_GROWTH_DEFICIT` of it.
 * @param lengthGain Lengthens the segments of a straight, unstable crack by this fraction of its length.
 */
export function extendPattern(
  { pattern, tips, refinement }: CrackState,
  candidates: readonly GrowthCandidate[],
  lengthGain: number,
): CrackPattern {
  const maxRatio = Math.max(...candidates.map(({ criticalityRatio }) => criticalityRatio));
  const tipPaths = [...pattern.tipPaths];
  tips.forEach((tip, k) => {
    const growthFraction = Math.min(
      1,
      (NO_GROWTH_DEFICIT - (1 - candidates[k].criticalityRatio / maxRatio)) /
        (NO_GROWTH_DEFICIT - FULL_GROWTH_DEFICIT),
    );
    if (!(growthFraction >= 0.25)) return;
    const lengthFraction = growthFraction / refinement;
    tipPaths[tip.pathIndex] = extendTipPath(pattern, tip, candidates[k], lengthFraction, lengthGain);
  });
  const junctions = tipPaths.filter(({ hasEnded }) => hasEnded).map(getTipPosition);
  const isJoined = (tipPath: TipPath): boolean =>
    junctions.some(
      (junction) => vec.distance(junction, getTipPosition(tipPath)) <= pattern.geometry.tolerance,
    );
  return pattern.withTipPaths(
    tipPaths.map((tipPath) => (isJoined(tipPath) ? { ...tipPath, hasEnded: true } : tipPath)),
  );
}

function extendTipPath(
  pattern: CrackPattern,
  tip: Tip,
  { angle, isDeflected }: GrowthCandidate,
  growthFraction: number,
  lengthGain: number,
): TipPath {
  const { geometry } = pattern;
  const { initialTip, path, targetAngle } = pattern.tipPaths[tip.pathIndex];
  const { obstacle } = tip;
  const minLength = 300 * MIN_RELATIVE_CELL_SIZE * geometry.extent;
  if (obstacle.distance <= Math.max(BREAKTHROUGH_FRACTION * tip.length, 4 * minLength)) {
    if (!obstacle.isInterface) return { initialTip, path: [...path, obstacle.position], hasEnded: true };
    throw new ComputationError(
      `The crack has reached another elastic material or a support, at ${formatPoint(obstacle.position)}. A sharp crack's G is ` +
        'zero or infinite there, so the model griffith cannot continue. Use another model.',
    );
  }

  // A deflected path curves again near an obstacle, where long chords would be inaccurate.
  const gain =
    Math.abs(Math.sin(angle - initialTip.angle)) < MAX_TURN_ANGLE
      ? lengthGain
      : Math.min(lengthGain, OBSTACLE_DISTANCE_FRACTION / 2);
  let length =
    growthFraction *
    Math.min(
      (CRACK_LENGTH_FRACTION + lengthGain) * tip.length,
      (OBSTACLE_DISTANCE_FRACTION + gain) * obstacle.distance,
    );
  const lastSegment = splitIntoSegments(path).at(-1);
  let curvature = 0;
  if (lastSegment && targetAngle !== undefined && !isDeflected) {
    curvature = Math.asin(Math.sin(angle - targetAngle)) / getLength(lastSegment);
    const curvatureLimit = Math.max(
      getLength(lastSegment) / 2,
      (growthFraction * MAX_TURN_ANGLE) / Math.abs(curvature),
      (growthFraction * getNominalLength(tip)) / 4,
    );
    length = Math.min(length, curvatureLimit, 2 * getLength(lastSegment));
  } else if (!lastSegment && Math.abs(angle - tip.angle) > MAX_TURN_ANGLE) length /= 4;
  length = Math.max(minLength, length);

  // A chord is parallel to the path's tangent at its midpoint.
  let chordAngle = Math.max(-MAX_TURN_ANGLE, Math.min(MAX_TURN_ANGLE, (curvature * length) / 2));
  const nominalLength = Math.max(minLength, Math.min(length, getNominalLength(tip)));
  if (
    getMaxToughnessAhead(geometry, tip, angle + chordAngle, length) >
    DEFLECTION_RATIO * getMaxToughnessAhead(geometry, tip, angle, nominalLength)
  )
    [length, chordAngle] = [nominalLength, 0];
  const end = vec.plus(
    tip.position,
    createUnitVector(initialTip.symmetry ? initialTip.angle : angle + chordAngle),
    length,
  );
  const intersection = [...geometry.surface, ...pattern.slits]
    .map((segment) => findIntersection([tip.position, end], segment))
    .find((position) => position && vec.distance(position, tip.position) > geometry.tolerance);
  if (intersection && !initialTip.symmetry)
    return { initialTip, path: [...path, intersection], hasEnded: true };
  return { initialTip, path: [...path, end], targetAngle: isDeflected ? undefined : angle };
}
