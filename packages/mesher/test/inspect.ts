import {
  cellMeasures,
  getCellCorners,
  createMesh,
  nodesOfCell,
  getNodeCoordinates,
  vec,
} from '@eigenfracture/core';
import type { Mesh } from '@eigenfracture/core';
import type { Outline, Point, Shape } from '../src/index.js';

export const box = (x0: number, y0: number, x1: number, y1: number) => ({
  polygon: [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ],
});

export const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
export const group = (mesh: Mesh, name: string) => mesh.groups.find((one) => one.name === name)!;
export const areaOf = (mesh: Mesh) => sum(cellMeasures(mesh));
export const lengthOf = (points: readonly Point[]) =>
  sum(points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1])));
export const lengthOfGroup = (mesh: Mesh, name: string) =>
  sum(
    group(mesh, name).facets!.map((facet) => lengthOf(facet.map((node) => getNodeCoordinates(mesh, node)))),
  );

/** A cell's least angle in degrees, negative if it is inverted, and the corner that has it. */
export function leastAngle(mesh: Mesh, cell: number) {
  const corners = getCellCorners(mesh, cell);
  const angles = corners.map((corner, k) => {
    const [u, v] = [1, 2].map((step) => vec.minus(corners[(k + step) % 3], corner));
    return (Math.atan2(vec.cross(u, v)[2], vec.dot(u, v)) * 180) / Math.PI;
  });
  const angle = Math.min(...angles);
  const k = angles.indexOf(angle);
  return { angle, corner: corners[k], others: [corners[(k + 1) % 3], corners[(k + 2) % 3]] };
}

export const cellsOf = (mesh: Mesh) => Array.from({ length: mesh.cellCount }, (_, cell) => cell);

/** Throws if the core would refuse the mesh from a file. */
export function revalidate(mesh: Mesh) {
  const cells = cellsOf(mesh).map((cell) => nodesOfCell(mesh, cell));
  return createMesh({ dimension: 2, coordinates: mesh.coordinates, cells });
}

export function sidesOf(points: readonly Point[], closed: boolean) {
  return points.slice(closed ? 0 : 1).map((b, i) => [points.at(closed ? i - 1 : i)!, b]);
}

export function distanceToSide([a, b]: readonly Point[], [x, y]: Point) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(a[0] + along * dx - x, a[1] + along * dy - y);
}

export function distanceTo(shape: Shape, point: Point) {
  if ('polygon' in shape)
    return Math.min(...sidesOf(shape.polygon, true).map((side) => distanceToSide(side, point)));
  return Math.abs(Math.hypot(point[0] - shape.circle[0], point[1] - shape.circle[1]) - shape.circle[2]);
}

/** The cells below 25° whose sharp corner is not one between two of the body's curves. */
export function needlesslySkinny(mesh: Mesh, { outline, holes = {}, regions = {}, slits = {} }: Outline) {
  const shapes = [outline, ...Object.values(holes), ...Object.values(regions)];
  const sides = Object.values(slits).flatMap((slit) => sidesOf(slit, false));
  const isOnCurve = (point: Point) =>
    shapes.some((shape) => distanceTo(shape, point) < 1e-5) ||
    sides.some((side) => distanceToSide(side, point) < 1e-5);
  return cellsOf(mesh)
    .map((cell) => leastAngle(mesh, cell))
    .filter(
      ({ angle, corner, others }) => angle <= 0 || (angle < 25 && ![corner, ...others].every(isOnCurve)),
    );
}
