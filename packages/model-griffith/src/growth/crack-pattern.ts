import { vec, type Vector } from '@eigenfracture/core';
import type { InitialCracks, InitialTip } from '../geometry/initial-cracks.js';
import {
  getAngle,
  getDirection,
  getDistanceToSegment,
  createUnitVector,
  getLeftNormal,
  getLength,
  findNearestPoint,
} from '../geometry/segments.js';
import { splitIntoSegments, type Segment } from '../geometry/segments.js';
import type { BodyGeometry } from '../geometry/body-geometry.js';

/** The growth history of one tip. */
export interface TipPath {
  readonly initialTip: InitialTip;
  /** From the initial tip to the current one. */
  readonly path: readonly Vector[];
  /** The direction of local symmetry at the start of the last segment, as an angle from x. */
  readonly targetAngle?: number;
  /** Whether it has reached the surface or another crack. */
  readonly hasEnded?: boolean;
}

/** The geometry and the stiffness around a tip. */
export interface TipGeometry {
  readonly initialTip: InitialTip;
  readonly position: Vector;
  readonly angle: number;
  /** The distance to the nearest kink of its own crack, or to any other surface, crack or interface. */
  readonly clearance: number;
  /** The nearest point of a surface, crack or interface ahead of the tip. */
  readonly obstacle: { readonly position: Vector; readonly distance: number; readonly isInterface: boolean };
  /** The approximate length of its crack. */
  readonly length: number;
  /** E′: E in plane stress, and otherwise E / (1 − ν²). */
  readonly modulus: number;
}

export const getTipPosition = ({ path }: TipPath): Vector => path[path.length - 1];
export const getGrownLength = ({ path }: TipPath): number =>
  splitIntoSegments(path).reduce((sum, segment) => sum + getLength(segment), 0);

/** The geometry of all cracks in one state. */
export class CrackPattern {
  constructor(
    readonly geometry: BodyGeometry,
    readonly initialCracks: InitialCracks,
    readonly tipPaths: readonly TipPath[] = initialCracks.initialTips.map((initialTip) => ({
      initialTip,
      path: [initialTip.position],
    })),
  ) {}

  withTipPaths(tipPaths: readonly TipPath[]): CrackPattern {
    return new CrackPattern(this.geometry, this.initialCracks, tipPaths);
  }

  /** The cracks that have two faces. */
  get slits(): Segment[] {
    return [...this.geometry.slits, ...this.initialCracks.interior, ...this.getGrownSegments(false)];
  }

  /** The declared and grown cracks on symmetry planes, without those that the supports imply. */
  get symmetryCracks(): Segment[] {
    return [...this.initialCracks.onSymmetryPlanes, ...this.getGrownSegments(true)];
  }

  computeTipGeometry(tipPath: TipPath): TipGeometry {
    const { body, surface, interfaces, tolerance } = this.geometry;
    const { initialTip } = tipPath;
    const position = getTipPosition(tipPath);
    const last = splitIntoSegments(tipPath.path).at(-1);
    const angle = last ? getAngle(getDirection(last)) : initialTip.angle;
    const direction = createUnitVector(angle);
    const isOnOwnCrack = (segment: Segment): boolean =>
      initialTip.symmetry
        ? segment.every(
            (end) => Math.abs(vec.dot(vec.minus(end, position), getLeftNormal(direction))) <= tolerance,
          )
        : getDistanceToSegment(segment, position) <= tolerance;
    const otherTips = this.tipPaths
      .filter((other) => other !== tipPath)
      .map((other): Segment => [getTipPosition(other), getTipPosition(other)]);
    const obstacles = [
      ...[...surface, ...this.slits].filter((segment) => !isOnOwnCrack(segment)),
      ...otherTips,
    ];
    const isAhead = (segment: Segment): boolean =>
      vec.dot(getDirection([position, vec.projectOntoSegment(position, ...segment)]), direction) > 0.1;
    const [nearestSurface, nearestInterface] = [obstacles, interfaces].map((segments) =>
      findNearestPoint(segments.filter(isAhead), position),
    );
    const straightLength = initialTip.symmetry
      ? initialTip.straightLength + getGrownLength(tipPath)
      : last
        ? getLength(last)
        : initialTip.straightLength;
    const { E, nu } = body.material(this.geometry.findCell(position));
    return {
      modulus: body.analysis === 'plane-stress' ? E : E / (1 - nu ** 2),
      initialTip,
      position,
      angle,
      clearance: Math.min(straightLength, findNearestPoint([...obstacles, ...interfaces], position).distance),
      obstacle:
        nearestInterface.distance < nearestSurface.distance
          ? { ...nearestInterface, isInterface: true }
          : { ...nearestSurface, isInterface: false },
      length: Math.min(initialTip.straightLength, this.geometry.width * 4) + getGrownLength(tipPath),
    };
  }

  /** ∫ Gc dA over the declared and the grown cracks. Half of a crack on a symmetry plane is in the body. */
  computeFractureEnergy(): number {
    const sumEnergies = (segments: readonly Segment[]): number =>
      segments.reduce((sum, segment) => sum + integrateToughness(this.geometry, segment), 0);
    return (
      sumEnergies([...this.initialCracks.interior, ...this.getGrownSegments(false)]) +
      sumEnergies(this.symmetryCracks) / 2
    );
  }

  private getGrownSegments(isOnSymmetryPlane: boolean): Segment[] {
    return this.tipPaths.flatMap(({ initialTip, path }) =>
      Boolean(initialTip.symmetry) === isOnSymmetryPlane ? splitIntoSegments(path) : [],
    );
  }
}

/** Samples a segment at a quarter of the local cell size of the problem's mesh. */
export function sampleSegment(
  geometry: BodyGeometry,
  [a, b]: Segment,
): { position: Vector; length: number }[] {
  const totalLength = getLength([a, b]);
  const points = [];
  for (let arcLength = 0; arcLength < totalLength;) {
    const length = Math.min(
      totalLength - arcLength,
      geometry.getCellSizeAt(vec.lerp(a, b, arcLength / totalLength)) / 4,
    );
    points.push({ position: vec.lerp(a, b, (arcLength + length / 2) / totalLength), length });
    arcLength = Math.min(totalLength, arcLength + Math.max(length, geometry.tolerance));
  }
  return points;
}

export const getToughness = (geometry: BodyGeometry, point: Vector): number =>
  geometry.body.material(geometry.findCell(point)).Gc;

function integrateToughness(geometry: BodyGeometry, segment: Segment): number {
  return sampleSegment(geometry, segment).reduce(
    (sum, { position, length }) =>
      sum + getToughness(geometry, position) * geometry.body.depthAt(position) * length,
    0,
  );
}
