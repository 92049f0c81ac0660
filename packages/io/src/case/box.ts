import { getBoundingBox, InputError, getNodeCoordinates, type Mesh } from '@eigenfracture/core';

/** The nodes in the closed box with these opposite corners. */
export function nodesInBox(
  mesh: Mesh,
  [a, b]: readonly (readonly number[])[],
  tolerance: number,
): Int32Array {
  const { dimension, coordinates } = mesh;
  const low = a.map((x, axis) => Math.min(x, b[axis]));
  const high = a.map((x, axis) => Math.max(x, b[axis]));
  const inside: number[] = [];
  let nearest = { node: 0, gap: Infinity };
  for (let node = 0; node < mesh.nodeCount; node++) {
    let gap = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const x = coordinates[node * dimension + axis];
      gap += Math.max(low[axis] - x, x - high[axis], 0) ** 2;
    }
    if (gap <= tolerance ** 2) inside.push(node);
    else if (gap < nearest.gap) nearest = { node, gap };
  }
  if (inside.length > 0) return Int32Array.from(inside);
  const { from, to } = getBoundingBox(mesh);
  throw new InputError(
    `No node lies in this box. The nearest is at ${formatPoint(getNodeCoordinates(mesh, nearest.node))}, ` +
      `and the mesh spans ${formatPoint(from)} to ${formatPoint(to)}. Move or widen the box.`,
  );
}

/**
 * How far outside a box a node may lie: the rounding of single precision, in which Abaqus writes
 * coordinates, but always far less than a cell.
 */
export function roundingTolerance(mesh: Mesh): number {
  const { dimension, coordinates, cellStart, cellNodes } = mesh;
  const { from, to } = getBoundingBox(mesh);
  const scale = Math.max(...from.flatMap((low, axis) => [Math.abs(low), Math.abs(to[axis]), to[axis] - low]));
  let shortest = Infinity;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let i = cellStart[cell] + 1; i < cellStart[cell + 1]; i++) {
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        squared +=
          (coordinates[cellNodes[i] * dimension + axis] - coordinates[cellNodes[i - 1] * dimension + axis]) **
          2;
      }
      if (squared < shortest) shortest = squared;
    }
  }
  return Math.min(1e-7 * scale, 0.01 * Math.sqrt(shortest));
}

export function formatPoint(point: readonly number[]): string {
  return `[${point.map((x) => Number(x.toPrecision(9))).join(', ')}]`;
}

/** The extent along an axis of the box with these opposite corners. */
export function span([a, b]: readonly (readonly number[])[], axis: number, margin = 0): [number, number] {
  return [Math.min(a[axis], b[axis]) - margin, Math.max(a[axis], b[axis]) + margin];
}
