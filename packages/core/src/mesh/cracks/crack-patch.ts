import { InputError } from '../../base/errors.js';
import { getEnclosingBox, type BoxTree } from '../box-tree.js';
import { DisjointSets } from '../disjoint-sets.js';
import type { Mesh } from '../mesh.js';
import * as vec from '../vector.js';
import type { Vector } from '../vector.js';
import type { Crack } from './crack.js';

/** Normals are oriented along this generic direction, which acts as an infinitesimal perturbation of every crack. */
export const REFERENCE_NORMAL: Vector = [0.0731, 0.9, 0.4297];
/** The maximum distance of a planar polygon's corners from its plane, relative to its size. */
const PLANARITY_TOLERANCE = 1e-4;

/** A planar part of a declared crack: a segment in 2D, a polygon in 3D. Lengths below `tolerance` count as zero. */
export class CrackPatch {
  readonly normal: Vector;
  readonly isPlanar: boolean;
  readonly box: readonly number[];
  /** For each corner, whether another patch shares it. */
  readonly isSharedCorner: boolean[];
  private readonly xAxis: Vector;
  private readonly yAxis: Vector;
  private readonly outline: readonly Vector[];
  /** The position uncertainty of the outline, from the tolerance and the warp. */
  private readonly margin: number;

  constructor(
    readonly crack: number,
    readonly corners: readonly Vector[],
    private readonly tolerance: number,
  ) {
    const offsets = corners.map((corner) => vec.minus(corner, corners[0]));
    const size = offsets.reduce((max, offset) => Math.max(max, vec.norm(offset)), 0);
    const area = vec.area(corners);
    if (corners.length > 2 && !(2 * vec.norm(area) > tolerance * size)) throw createNonPlanarError(crack);
    this.normal = vec.unit(vec.scaled(area, vec.dot(area, REFERENCE_NORMAL) > 0 ? 1 : -1));
    const warp = vec.getExtentAlong(corners, this.normal);
    this.isPlanar = offsets.every((r) => Math.abs(vec.dot(r, this.normal)) <= PLANARITY_TOLERANCE * size);
    this.margin = 2 * (tolerance + (this.isPlanar ? warp : 0));
    this.box = getEnclosingBox(corners, this.margin);
    this.isSharedCorner = corners.map(() => false);
    this.xAxis = vec.unit(offsets[1]);
    this.yAxis = vec.cross(this.normal, this.xAxis);
    this.outline = corners.map((corner) => this.toLocal(corner));
  }

  getSignedDistance({ dimension, coordinates }: Mesh, node: number): number {
    const { normal, corners } = this;
    let distance = 0;
    for (let i = 0; i < dimension; i++)
      distance += (coordinates[node * dimension + i] - corners[0][i]) * normal[i];
    return Math.abs(distance) > this.tolerance ? distance : 0;
  }

  /** Whether the patch contains a point of its line or plane, within `margin`, so adjacent patches leave no gap. */
  containsPoint(point: Vector): boolean {
    return isInPolygon(this.outline, this.toLocal(point), this.margin);
  }

  /**
   * Whether the patch covers a cell, given the points where its line or plane intersects the segments between the
   * cell's nodes. The centre of that section is tested, which rounds a tip to the nearest cell boundary. At a junction
   * in 2D, any overlap counts.
   */
  coversCell(intersections: readonly Vector[]): boolean {
    const { outline, tolerance, isSharedCorner } = this;
    if (outline.length > 2) return isInPolygon(outline, this.toLocal(vec.mean(intersections)), tolerance);
    const positions = intersections.map((point) => this.toLocal(point)[0]);
    const [low, high, length] = [Math.min(...positions), Math.max(...positions), outline[1][0]];
    const middle = (low + high) / 2;
    const minOverlap = high - low > tolerance ? tolerance : -tolerance;
    return (
      (isSharedCorner[0] ? high > minOverlap : middle >= -tolerance) &&
      (isSharedCorner[1] ? length - low > minOverlap : middle <= length + tolerance)
    );
  }

  private toLocal(point: Vector): Vector {
    const offset = vec.minus(point, this.corners[0]);
    return [vec.dot(offset, this.xAxis), vec.dot(offset, this.yAxis), 0];
  }
}

export function createNonPlanarError(crack: number): InputError {
  const message = 'A crack in 3D must be a planar polygon, with its corners in order.';
  return new InputError(message, ['cracks', crack]);
}

export function createPatches(cracks: readonly Crack[], dimension: number, tolerance: number): CrackPatch[] {
  return cracks.flatMap(({ points }, crack) => {
    const createError = (message: string): InputError => new InputError(message, ['cracks', crack]);
    if (!points.every((point) => point.length === dimension && point.every(Number.isFinite)))
      throw createError(`Each point of a crack needs ${dimension} finite coordinates.`);
    const distinct = points
      .map(vec.from)
      .filter((point, i, all) => i === 0 || vec.distance(point, all[i - 1]) > tolerance);
    if (distinct.length < dimension)
      throw createError(`A crack needs at least ${dimension} different points.`);
    if (dimension === 3) return [new CrackPatch(crack, distinct, tolerance)];
    return distinct.slice(1).map((to, i) => new CrackPatch(crack, [distinct[i], to], tolerance));
  });
}

/** Sets `isSharedCorner` of each patch, and returns the connected components of the cracks. */
export function connectPatches(patches: CrackPatch[], tree: BoxTree, tolerance: number): DisjointSets {
  const components = new DisjointSets(patches[patches.length - 1].crack + 1);
  for (const patch of patches) {
    patch.corners.forEach((corner, i) => {
      for (const other of tree.findIntersecting(getEnclosingBox([corner])).map((index) => patches[index])) {
        if (other === patch || other.corners.every((x) => vec.distance(x, corner) > tolerance)) continue;
        patch.isSharedCorner[i] = true;
        components.union(patch.crack, other.crack);
      }
    });
  }
  return components;
}

/** Point-in-polygon test in the xy plane by the even-odd rule. Points within `tolerance` of an edge are inside. */
function isInPolygon(corners: readonly Vector[], [x, y]: Vector, tolerance: number): boolean {
  let inside = false;
  for (let i = 0; i < corners.length; i++) {
    const from = corners[i];
    const to = corners[(i + 1) % corners.length];
    const [ex, ey, dx, dy] = [to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]];
    const fraction = Math.max(0, Math.min(1, (dx * ex + dy * ey) / (ex * ex + ey * ey)));
    if ((dx - fraction * ex) ** 2 + (dy - fraction * ey) ** 2 <= tolerance ** 2) return true;
    if (from[1] > y !== to[1] > y && dx < (ex * dy) / ey) inside = !inside;
  }
  return inside;
}
