import { vec } from '@eigenfracture/core';
import type { Curve } from './arrangement.js';
import { distance, type Point } from './shapes.js';
import type { SizeField } from './size.js';

/** An end gets no edge within this many sizes of another curve, where it would force small cells. */
const CLEARANCE = 1.5;

/**
 * One edge across each free end of the cracks. The band of cells that a crack cuts then ends at its tip. Elsewhere it
 * would end half a cell or so away, by chance.
 */
export function edgesAcrossEnds(
  cracks: readonly (readonly Point[])[],
  curves: readonly Curve[],
  field: Pick<SizeField, 'at'>,
  isInside: (point: Point) => boolean,
): Point[][] {
  const ends = cracks.flatMap((points) => [points, points.toReversed()]);
  return ends.flatMap(([tip, ...rest], k) => {
    const behind = rest.find((point) => distance(point, tip) > 0);
    if (!behind || !isInside(tip)) return [];
    const size = field.at(tip[0], tip[1]);
    const isCrowded =
      curves.some((curve) => distanceTo(curve, tip) < CLEARANCE * size) ||
      ends.some(([other], j) => j !== k && distance(other, tip) < CLEARANCE * size);
    if (isCrowded) return [];
    const [dx, dy] = [0, 1].map((axis) => ((tip[axis] - behind[axis]) * size) / (2 * distance(tip, behind)));
    return [[-1, 1].map((side) => [tip[0] - side * dy, tip[1] + side * dx])];
  });
}

function distanceTo(curve: Curve, point: Point): number {
  if ('circle' in curve) return Math.abs(distance(curve.circle, point) - curve.circle[2]);
  const corners = ('polygon' in curve ? [...curve.polygon, curve.polygon[0]] : curve.polyline).map(vec.from);
  const at = vec.from(point);
  return corners
    .slice(1)
    .reduce((minimum, b, i) => Math.min(minimum, vec.getDistanceToSegment(at, corners[i], b)), Infinity);
}
