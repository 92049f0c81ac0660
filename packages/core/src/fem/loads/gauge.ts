import type { Discretization } from '../discretization.js';
import { formatPoint } from '../../mesh/format.js';
import { interpolateField, type CellPoint } from '../elements/cell-mapping.js';
import { PointLocator } from '../elements/point-locator.js';
import { InputError } from '../../base/errors.js';
import * as vec from '../../mesh/vector.js';
import type { Gauge } from '../problem.js';
import type { GaugeResult } from '../results.js';

/** Relative to a cell's size. A point on a curved surface lies outside the straight edges that approximate it. */
const MAX_RELATIVE_DISTANCE = 0.1;
const CONTAINMENT_TOLERANCE = 1e-7;

/**
 * Locates a gauge in a body. Its opening is e · (u₂ − u₁), where e is the unit vector from its first point to its
 * second.
 */
export function createGaugeReader(
  body: Discretization,
  { name, points }: Gauge,
): (displacement: Float64Array) => GaugeResult {
  const { mesh, dofMap } = body;
  const { dimension } = mesh;
  const throwInputError = (reason: string): never => {
    throw new InputError(`The gauge "${name}" ${reason}.`, ['gauges', name]);
  };
  const isValid = (point: readonly number[]): boolean =>
    point.length === dimension && point.every(Number.isFinite);
  if (points.length !== 2 || !points.every(isValid))
    throwInputError(`needs two points with ${dimension} coordinates each`);
  const direction = vec.unit(vec.minus(vec.from(points[1]), vec.from(points[0])));
  if (vec.norm(direction) === 0)
    throwInputError('has the same point twice. Put one on each side of the crack');

  const getSupportingNodes = ({ cell, weights }: CellPoint): number[] =>
    Array.from(dofMap.getCellNodes(cell)).filter((_, a) => Math.abs(weights[a]) > MAX_RELATIVE_DISTANCE);
  const [from, to] = points.map((point) => {
    const candidates = new PointLocator(dofMap).locateAll(vec.from(point), MAX_RELATIVE_DISTANCE);
    const subject = `has the point ${formatPoint(mesh, vec.from(point))}`;
    if (candidates.length === 0)
      throwInputError(`${subject} outside the body. Move it onto the body or its surface`);
    const containing = candidates.filter(({ relativeDistance }) => relativeDistance <= CONTAINMENT_TOLERANCE);
    const nodes = getSupportingNodes(candidates[0]);
    if (containing.some(({ cell }) => !nodes.every((node) => dofMap.getCellNodes(cell).includes(node))))
      throwInputError(`${subject} on a slit, which has two faces. Move it a little to one side`);
    const intactLocation = (containing.length > 0 ? containing : [candidates[0]]).find(
      ({ cell }) => !body.crackedCells.includes(cell),
    );
    if (!intactLocation) {
      body.warn(
        `The gauge "${name}" ${subject} in a cell that a declared crack cuts, so it may see only a part of the crack's ` +
          'opening. Move the point a cell or more away from the crack.',
      );
    }
    return intactLocation ?? candidates[0];
  });

  const projectDisplacement = (location: CellPoint, u: Float64Array): number =>
    vec.dot(interpolateField(dofMap, location, u), direction);
  return (displacement) => ({
    name,
    opening: projectDisplacement(to, displacement) - projectDisplacement(from, displacement),
  });
}
