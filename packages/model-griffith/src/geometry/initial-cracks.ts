import { InputError, vec, type Vector } from '@eigenfracture/core';
import {
  getAngle,
  findIntersection,
  splitAtPoints,
  getDirection,
  getDistanceToSegment,
  isOnSegments,
  getLeftNormal,
  getLength,
} from './segments.js';
import { getMidpoint, findNearestPoint, splitIntoSegments, type Segment } from './segments.js';
import type { GeometricSelection } from './selection.js';
import type { BodyGeometry } from './body-geometry.js';

/** A notch that opens by less than 5° is a crack: its singularity differs from a crack's in the fifth digit. */
export const MIN_NOTCH_COSINE = Math.cos((2.5 * Math.PI) / 180);
/** Rollers on a smaller fraction of their side are a bearing, not a symmetry plane. */
const MIN_LIGAMENT_FRACTION = 0.05;

/** A crack tip before any growth. */
export interface InitialTip {
  readonly position: Vector;
  /** The direction of the tip, as an angle from x. */
  readonly angle: number;
  /** The length of the straight part behind the tip. */
  readonly straightLength: number;
  /** Defined if the crack lies on a symmetry plane, where the body has one of its faces. */
  readonly symmetry?: 'declared' | 'implied';
}

/** The cracks of a body before any growth. */
export interface InitialCracks {
  /** The declared cracks, inside the body and on its symmetry planes. */
  readonly interior: readonly Segment[];
  readonly onSymmetryPlanes: readonly Segment[];
  readonly initialTips: readonly InitialTip[];
}

export function findInitialCracks(geometry: BodyGeometry): InitialCracks {
  const { surface, tolerance, slits } = geometry;
  const rollers = geometry.selections.flatMap((selection) => findRollerSegments(selection, geometry));
  const parts = clipDeclaredCracks(geometry);
  const interior = parts.filter(
    (part) => !isOnSegments([...surface, ...slits], getMidpoint(part), tolerance),
  );
  const onSymmetryPlanes = parts.filter((part) => isOnSegments(rollers, getMidpoint(part), tolerance));
  const initialTips = [
    ...findSharpTips([...slits, ...interior], geometry),
    ...findLigamentTips(rollers, onSymmetryPlanes, geometry),
  ];
  const distinct = initialTips.filter(
    ({ position }, i) =>
      initialTips.findIndex((other) => vec.distance(other.position, position) <= tolerance) === i,
  );
  if (distinct.length > 0) return { interior, onSymmetryPlanes, initialTips: distinct };
  throw new InputError(
    'The model griffith needs a crack with a tip, and this body has none: a sharp crack cannot start by itself, nor ' +
      'from a notch that is blunt or opens by more than 5°. Declare one under "cracks", mesh a slit, or use another model.',
    ['cracks'],
  );
}

/** The segments of an entry that may be a symmetry plane: zero normal displacement, and a free tangential one. */
export function findRollerSegments(
  { entry, surface }: GeometricSelection,
  { body, tolerance }: BodyGeometry,
): Segment[] {
  const axis = entry.displacement?.indexOf(0) ?? -1;
  if (axis < 0 || entry.rigid || entry.displacement?.[1 - axis] !== undefined) return [];
  if (body.analysis === 'axisymmetric' && axis === 0) return [];
  return surface.filter(([a, b]) => Math.abs(a[axis] - b[axis]) <= tolerance);
}

/**
 * Clips the declared cracks to the body. An end within half a cell of the surface snaps to it, as in the other
 * models.
 */
function clipDeclaredCracks(geometry: BodyGeometry): Segment[] {
  const { surface, slits, tolerance, locator } = geometry;
  const corners = [...surface, ...slits].flat();
  return geometry.body.cracks.flatMap(({ points }) => {
    const path = points.map((point) => vec.from(point));
    const snapToSurface = (end: Vector, previous: Vector): Vector => {
      if (locator.findCell(end) === undefined) return end;
      const { position, distance } = findNearestPoint(surface, end);
      const isAhead = vec.dot(vec.minus(position, end), vec.minus(end, previous)) > 0;
      return distance <= tolerance || (isAhead && distance < geometry.getCellSizeAt(end) / 2)
        ? position
        : end;
    };
    const last = path.length - 1;
    [path[0], path[last]] = [snapToSurface(path[0], path[1]), snapToSurface(path[last], path[last - 1])];
    return splitIntoSegments(path)
      .flatMap((segment) => {
        const intersections = surface
          .map((side) => findIntersection(segment, side))
          .filter((position) => position !== undefined);
        return splitAtPoints(segment, [...corners, ...intersections], tolerance);
      })
      .filter((part) => getLength(part) > tolerance && locator.findCell(getMidpoint(part)) !== undefined);
  });
}

/** The endpoints whose incident segments all have one direction: the tip of a crack or of a thin notch. */
function findSharpTips(cracks: readonly Segment[], { surface, tolerance }: BodyGeometry): InitialTip[] {
  const segments = [...cracks, ...surface];
  return segments.flat().flatMap((position) => {
    const incident = segments.filter((segment) => getDistanceToSegment(segment, position) <= tolerance);
    const farEnds = incident.flat().filter((end) => vec.distance(end, position) > tolerance);
    const directions = farEnds.map((end) => getDirection([end, position]));
    const tipDirection = vec.unit(vec.mean(directions));
    if (!directions.every((direction) => vec.dot(direction, tipDirection) > MIN_NOTCH_COSINE)) return [];
    // A spike of the surface has the angle of a notch, but the body is between its faces.
    const isSpike = incident.some(
      ([a, b]) => b === position && vec.dot(vec.minus(a, position), getLeftNormal(tipDirection)) < -tolerance,
    );
    const straightLength = Math.min(...farEnds.map((end) => vec.distance(end, position)));
    return isSpike ? [] : [{ position, angle: getAngle(tipDirection), straightLength }];
  });
}

/** The points at which rollers end and a collinear free surface continues. */
function findLigamentTips(
  rollers: readonly Segment[],
  declared: readonly Segment[],
  geometry: BodyGeometry,
): InitialTip[] {
  const { surface, tolerance } = geometry;
  const supports = geometry.selections.flatMap(({ entry, surface }) =>
    entry.displacement || entry.rigid ? surface : [],
  );
  const ends = [...supports, ...declared].flat();
  return rollers.flatMap((roller) => {
    const tangent = getDirection(roller);
    const isCollinear = (point: Vector): boolean =>
      vec.norm(vec.projectOntoPlane(vec.minus(point, roller[0]), tangent)) <= tolerance;
    const side = surface
      .filter((segment) => segment.every(isCollinear))
      .reduce((sum, other) => sum + getLength(other), 0);
    const breakpoints = ends.filter(isCollinear);
    return breakpoints.flatMap((position) =>
      [tangent, vec.scaled(tangent, -1)].flatMap((tipDirection): InitialTip[] => {
        const [pointAhead, pointBehind] = [10, -10].map((step) =>
          vec.plus(position, tipDirection, step * tolerance),
        );
        if (!isOnSegments([roller], pointAhead, tolerance) || isOnSegments(declared, pointAhead, tolerance))
          return [];
        const isDeclared = isOnSegments(declared, pointBehind, tolerance);
        const isFree =
          isOnSegments(surface, pointBehind, tolerance) && !isOnSegments(supports, pointBehind, tolerance);
        if (!isDeclared && !(isFree && getLength(roller) >= MIN_LIGAMENT_FRACTION * side)) return [];
        const distances = breakpoints
          .map((breakpoint) => vec.dot(vec.minus(position, breakpoint), tipDirection))
          .filter((distance) => distance > tolerance);
        return [
          {
            position,
            angle: getAngle(tipDirection),
            straightLength: Math.min(side, ...distances),
            symmetry: isDeclared ? 'declared' : 'implied',
          },
        ];
      }),
    );
  });
}
