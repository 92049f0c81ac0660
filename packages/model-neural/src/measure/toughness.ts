import { getBoundingBox, vec, type Body, type Grid, type Vector } from '@eigenfracture/core';
import { facesOf, polytopeOf } from './cells.js';

/** Gc at any point, which is 0 outside the body. */
export function toughnessField(body: Body): (point: Vector) => number {
  const cellAt = body.mesh.grid ? gridLocator(body.mesh.grid) : bucketLocator(body);
  return (point) => {
    const cell = cellAt(point);
    return cell === undefined ? 0 : body.material(cell).Gc;
  };
}

/** 1 inside the body, and 0 outside. */
export function indicatorOf(body: Body): (point: Vector) => number {
  const toughness = toughnessField(body);
  return (point) => Math.sign(toughness(point));
}

type Locator = (point: Vector) => number | undefined;

function gridLocator({ from, to, cells }: Grid): Locator {
  return (point) => {
    let cell = 0;
    for (let axis = cells.length - 1; axis >= 0; axis--) {
      const index = Math.floor(((point[axis] - from[axis]) / (to[axis] - from[axis])) * cells[axis]);
      if (index < 0 || index >= cells[axis]) return undefined;
      cell = cell * cells[axis] + index;
    }
    return cell;
  };
}

/** Lists each cell in the boxes of a coarse grid that it may touch. */
function bucketLocator({ mesh }: Body): Locator {
  const { from, to } = getBoundingBox(mesh);
  const size =
    (from.reduce((box, low, axis) => box * (to[axis] - low), 1) / mesh.cellCount) ** (1 / mesh.dimension);
  const cells = from.map((low, axis) => Math.ceil((to[axis] - low) / size) + 1);
  const bucketAt = gridLocator({ from, to: from.map((low, axis) => low + size * cells[axis]), cells });
  const buckets: number[][] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { corners } = polytopeOf(mesh, cell);
    const [[i0, i1], [j0, j1], [k0, k1] = [0, 0]] = from.map((low, axis) => {
      const indices = corners.map((corner) => Math.floor((corner[axis] - low) / size));
      return [Math.min(...indices), Math.max(...indices)];
    });
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        for (let i = i0; i <= i1; i++) (buckets[i + cells[0] * (j + cells[1] * k)] ??= []).push(cell);
      }
    }
  }
  const faces = new Map<number, ReturnType<typeof facesOf>>();
  const getFaces = (cell: number): ReturnType<typeof facesOf> => facesOf(polytopeOf(mesh, cell));
  const containsPoint = (cell: number, point: Vector): boolean =>
    faces
      .getOrInsertComputed(cell, getFaces)
      .every(({ middle, normal }) => vec.dot(vec.minus(point, middle), normal) <= 0);
  return (point) => buckets[bucketAt(point) ?? -1]?.find((cell) => containsPoint(cell, point));
}
