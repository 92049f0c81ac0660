import { getBoundingBox, getCellCentre } from '@eigenfracture/core';
import { cellsWithin, type Shape } from '@eigenfracture/mesher';
import { formatPoint, span } from './box.js';
import { checkLength, type Context, type Space } from './context.js';
import { regionGroup } from './groups.js';
import type { RegionData } from './schema.js';

/** A region's shape in the xy plane, if it has one. A box reaches out by `margin`. */
export function regionShape(
  name: string,
  region: RegionData,
  margin: number,
  space: Space,
): Shape | undefined {
  const { box, circle, polygon } = region;
  const path = ['regions', name];
  const given = (['box', 'circle', 'polygon'] as const).filter((key) => region[key]);
  if (given.length > 1)
    throw space.source.error(path, `This has both a ${given[0]} and a ${given[1]}. Keep one.`);
  if (circle && circle[2] <= 0)
    throw space.source.error(
      [...path, 'circle'],
      `The radius is ${circle[2]}. Give [x, y, r], with r above 0.`,
    );
  if (!box) return circle ? { circle } : polygon && { polygon };
  box.forEach((corner, i) => checkLength(corner, [...path, 'box', i], space));
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => span(box, axis, margin));
  return {
    polygon: [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ],
  };
}

export function regionCells(
  name: string,
  region: RegionData,
  tolerance: number,
  context: Context,
): Int32Array {
  const { source, mesh } = context;
  const shape = regionShape(name, region, tolerance, context);
  if (!shape) return source.at(['regions', name], () => regionGroup(mesh, name)).cells;
  let cells = cellsWithin(mesh, shape);
  if (region.box && mesh.dimension === 3) {
    const [back, front] = span(region.box, 2, tolerance);
    const isWithinDepth = ([, , z]: readonly number[]): boolean => z >= back && z <= front;
    cells = cells.filter((cell) => isWithinDepth(getCellCentre(mesh, cell)));
  }
  if (cells.length > 0) return cells;
  const { from, to } = getBoundingBox(mesh);
  throw source.error(
    ['regions', name],
    `No cell has its centre in this region. The mesh spans ${formatPoint(from)} to ${formatPoint(to)}. ` +
      'Move or widen the region, or refine the mesh.',
  );
}
