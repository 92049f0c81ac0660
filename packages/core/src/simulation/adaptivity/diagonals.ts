import { getNodePoint } from '../../mesh/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import * as vec from '../../mesh/vector.js';
import type { Vector } from '../../mesh/vector.js';
import type { Damage } from '../../fem/results.js';
import type { Bisection } from '../../mesh/refinement/bisection.js';
import { PointTree } from '../../mesh/point-tree.js';

/** Damage from which a node is on a crack. */
const CRACK_DAMAGE = 0.95;
/** The allowed difference in the lengths and midpoints of a rectangle's diagonals, relative to their length. */
const RECTANGLE_TOLERANCE = 0.01;
/** tan 22.5°: half the angle between a square's diagonal and its side. */
const TAN_HALF_DIAGONAL = Math.SQRT2 - 1;

/**
 * Reduces the mesh bias of a smeared crack on a bisected grid. The crack's core is a band of broken triangles, and a
 * wider band has more energy. Bisection gives alternating diagonals, which admit a narrow band along a side or a
 * diagonal, but not at a small angle to a side. So a new rectangle that a crack would enter at less than half the
 * diagonal's angle gets the diagonal with the same sign of slope. Flipping at all angles would favour 45°.
 * @param damage On `mesh`. Cell damage is ignored, as its energy does not depend on the band's width.
 * @param maxEdge The longest edge of a fine cell.
 * @returns Whether a diagonal was flipped.
 */
export function alignDiagonals(
  bisection: Bisection,
  mesh: Mesh,
  { location, values }: Damage,
  maxEdge: number,
  isNew: (cell: number) => boolean,
): boolean {
  if (mesh.dimension === 3 || location === 'cells') return false;
  const crackPoints: Vector[] = [];
  for (let node = 0; node < values.length; node++)
    if (values[node] >= CRACK_DAMAGE) crackPoints.push(getNodePoint(mesh, node));
  if (crackPoints.length === 0) return false;
  const crackTree = new PointTree(crackPoints);
  const initialCount = bisection.flippedCells.length;
  for (const { cells, corners } of bisection.findFlippablePairs(maxEdge, isNew)) {
    const [a, b, c, d] = corners;
    const [current, flipped, centre] = [vec.minus(b, a), vec.minus(d, c), vec.mean([a, b])];
    const length = vec.norm(flipped);
    const skew = Math.abs(length - vec.norm(current)) + vec.distance(centre, vec.mean([c, d]));
    if (skew > RECTANGLE_TOLERANCE * length || length > maxEdge) continue;
    const direction = vec.minus(centre, crackTree.findNearest(centre));
    const [currentSine, flippedSine] = [current, flipped].map((diagonal) =>
      Math.abs(vec.cross(direction, diagonal)[2]),
    );
    if (flippedSine < (1 - 1e-6) * currentSine && flippedSine > TAN_HALF_DIAGONAL * currentSine)
      bisection.flippedCells.push(...cells);
  }
  return bisection.flippedCells.length > initialCount;
}
