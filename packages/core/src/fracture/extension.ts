import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import type { Tip } from './tips.js';

/** The growth increment of one tip. */
export interface Extension {
  readonly tip: Tip;
  /** The kink angle in radians, from `tip.direction` towards `tip.normal`. */
  readonly kink: number;
  /** 0 for a stationary tip. */
  readonly length: number;
}

/** The contribution of one tip to an `ExtensionSurface`: its crack plane, kinked at the front. */
interface KinkedPlane {
  readonly tip: Tip;
  readonly kinkDirection: Vector;
  readonly kinkNormal: Vector;
  readonly bisector: Vector;
  readonly length: number;
  readonly width: number;
}

/** The surface along which a front grows: a blend of the kinked planes of its tips, with Gaussian weights. */
export class ExtensionSurface {
  private readonly planes: KinkedPlane[];
  private readonly exponents: number[] = [];

  constructor(extensions: readonly Extension[]) {
    this.planes = extensions.map(createKinkedPlane);
  }

  getSignedDistance(point: Vector): number {
    return this.blendPlanes(point, getPlaneDistance);
  }

  /** The distance from a point to the end of the extension; negative beyond the end. */
  getRemainingLength(point: Vector): number {
    return this.blendPlanes(point, getPlaneRemainingLength);
  }

  private blendPlanes(point: Vector, evaluate: (plane: KinkedPlane, offset: Vector) => number): number {
    const { planes, exponents } = this;
    let minExponent = Infinity;
    for (let k = 0; k < planes.length; k++) {
      const distance = vec.distance(point, planes[k].tip.point) / planes[k].width;
      minExponent = Math.min(minExponent, (exponents[k] = distance * distance));
    }
    let sum = 0;
    let weightSum = 0;
    for (let k = 0; k < planes.length; k++) {
      if (exponents[k] > minExponent + 9) continue;
      const weight = Math.exp(minExponent - exponents[k]);
      sum += weight * evaluate(planes[k], vec.minus(point, planes[k].tip.point));
      weightSum += weight;
    }
    return sum / weightSum;
  }
}

function createKinkedPlane({ tip, kink, length }: Extension): KinkedPlane {
  const { normal, direction, cellSize, cellLength } = tip;
  const kinkDirection = vec.plus(vec.scaled(direction, Math.cos(kink)), normal, Math.sin(kink));
  return {
    tip,
    kinkDirection,
    kinkNormal: vec.plus(vec.scaled(normal, Math.cos(kink)), direction, -Math.sin(kink)),
    bisector: vec.plus(direction, kinkDirection),
    length: length > 0 ? length : -cellSize / 2,
    width: Math.max(2 * cellSize, cellLength),
  };
}

function getPlaneDistance({ tip, kinkNormal, bisector }: KinkedPlane, offset: Vector): number {
  const isPastKink = vec.dot(offset, bisector) > -tip.normalOffset;
  return isPastKink ? vec.dot(offset, kinkNormal) - tip.normalOffset : vec.dot(offset, tip.normal);
}

function getPlaneRemainingLength({ kinkDirection, length }: KinkedPlane, offset: Vector): number {
  return length - vec.dot(offset, kinkDirection);
}
