import { getNodePoint } from '../mesh/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import * as vec from '../mesh/vector.js';
import type { Vector } from '../mesh/vector.js';
import type { SharpCrack } from './sharp-crack.js';
import type { SolutionCache } from './solution-cache.js';
import type { Tip } from './tips.js';

/** By dimension: the radii, in cells, between which the weight function q decreases from 1 to 0. */
const WEIGHT_RADII = { 2: [3, 8], 3: [2, 6] };

/**
 * The virtual crack extension q e, where q is the weight function and e the propagation direction. q is 0 at the nodes
 * that are closer to an opposing tip, and at nodes with a concentrated force.
 */
export class VirtualExtension {
  /** The tip frame, row by row: the propagation direction, the crack normal and the front tangent. */
  readonly axes = new Float64Array(9);
  /** The radii between which q decreases from 1 to 0. */
  readonly innerRadius: number;
  readonly outerRadius: number;
  private readonly mesh: Mesh;
  private readonly origin = new Float64Array(3);
  /** Scales the tangential distance, so that the domain is elongated along the front as the cells are. */
  private readonly tangentScale: number;
  private readonly opposingTips: Vector[] = [];

  /** @param clearance The minimum radius within which q = 1. */
  constructor(
    crack: SharpCrack,
    tip: Tip,
    clearance: number,
    private readonly solution: SolutionCache,
  ) {
    const { point, direction, normal, cellSize, cellLength } = tip;
    const { dimension } = (this.mesh = crack.body.mesh);
    this.axes.set([...direction, ...normal, ...vec.cross(direction, normal)]);
    this.origin.set(point);
    const extraRadius = Math.max(clearance - WEIGHT_RADII[dimension][0] * cellSize, 0);
    this.innerRadius = WEIGHT_RADII[dimension][0] * cellSize + extraRadius;
    this.outerRadius = WEIGHT_RADII[dimension][1] * cellSize + extraRadius;
    this.tangentScale = Math.min(cellSize / cellLength, 1);
    for (const other of crack.fronts.flat()) {
      const isOpposing =
        dimension === 2 || other.crack !== tip.crack || vec.dot(other.direction, direction) < -0.5;
      if (other !== tip && isOpposing && vec.distance(other.point, point) < 4 * this.outerRadius)
        this.opposingTips.push(other.point);
    }
  }

  /** The coordinate of a point along one axis of the tip frame. */
  getCoordinate(axis: number, point: Vector): number {
    const { axes, origin } = this;
    const k = 3 * axis;
    return (
      (point[0] - origin[0]) * axes[k] +
      (point[1] - origin[1]) * axes[k + 1] +
      (point[2] - origin[2]) * axes[k + 2]
    );
  }

  /** The distance from the crack front. */
  getRadius(point: Vector): number {
    const x = this.getCoordinate(0, point);
    const y = this.getCoordinate(1, point);
    return Math.sqrt(x * x + y * y);
  }

  /** The weight function q at a node. */
  getWeight(node: number): number {
    const { axes, origin, opposingTips, innerRadius, outerRadius } = this;
    const { dimension, coordinates } = this.mesh;
    const x = coordinates[dimension * node] - origin[0];
    const y = coordinates[dimension * node + 1] - origin[1];
    const z = dimension === 3 ? coordinates[3 * node + 2] - origin[2] : 0;
    const localX = x * axes[0] + y * axes[1] + z * axes[2];
    const localY = x * axes[3] + y * axes[4] + z * axes[5];
    const localZ = (x * axes[6] + y * axes[7] + z * axes[8]) * this.tangentScale;
    const distance = Math.sqrt(localX * localX + localY * localY + localZ * localZ);
    if (distance >= outerRadius) return 0;
    let weight = smoothStep((outerRadius - distance) / (outerRadius - innerRadius));
    if (opposingTips.length > 0) {
      const point = getNodePoint(this.mesh, node);
      let nearest = Infinity;
      for (const other of opposingTips) nearest = Math.min(nearest, vec.distance(other, point));
      weight *= smoothStep((4 * nearest) / (nearest + distance) - 2);
    }
    return weight < 1 && this.solution.hasPointForce(node) ? 0 : weight;
  }
}

function smoothStep(x: number): number {
  return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x);
}
