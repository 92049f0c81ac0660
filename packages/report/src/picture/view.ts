import { getBoundingBox, type Mesh } from '@eigenfracture/core';

/** A rectangle in the plane of the picture, in the mesh's units. */
export interface Window {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

/** A mesh laid over a grid of pixels. */
export interface View {
  readonly mesh: Mesh;
  readonly window: Window;
  readonly width: number;
  readonly height: number;
  /** Pixels per unit of length. */
  readonly scale: number;
  /** Each node's distance in pixels from the left and from the top. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The cells that reach into the window. */
  readonly cells: Int32Array;
}

export const MOST_PIXELS = { width: 690, height: 540 };

/** The axes that run to the right and upwards. A solid is seen along its thinnest axis, or z if they tie. */
export function planeOf(mesh: Mesh): number[] {
  if (mesh.dimension === 2) return [0, 1];
  const { from, to } = getBoundingBox(mesh);
  const size = (axis: number): number => to[axis] - from[axis];
  const thinnest = [1, 0].reduce((best, axis) => (size(axis) < 0.999 * size(best) ? axis : best), 2);
  return [0, 1, 2].filter((axis) => axis !== thinnest);
}

export function wholeBody(mesh: Mesh): Window {
  const { from, to } = getBoundingBox(mesh);
  const plane = planeOf(mesh);
  return { from: plane.map((axis) => from[axis]), to: plane.map((axis) => to[axis]) };
}

export function sizeOf({ from, to }: Window): number[] {
  return to.map((end, axis) => end - from[axis]);
}

export function windowAround(centre: readonly number[], size: readonly number[]): Window {
  return {
    from: centre.map((x, axis) => x - size[axis] / 2),
    to: centre.map((x, axis) => x + size[axis] / 2),
  };
}

export function viewOf(mesh: Mesh, window: Window): View {
  const { dimension, coordinates, cellStart, cellNodes } = mesh;
  const [across, up] = planeOf(mesh);
  const size = sizeOf(window);
  const scale = Math.min(MOST_PIXELS.width / size[0], MOST_PIXELS.height / size[1]);
  const [width, height] = size.map((length) => Math.max(1, Math.round(length * scale)));
  const x = new Float64Array(mesh.nodeCount);
  const y = new Float64Array(mesh.nodeCount);
  const sides = new Uint8Array(mesh.nodeCount); // A bit for each side of the window that the node is beyond.
  for (let node = 0; node < mesh.nodeCount; node++) {
    x[node] = ((coordinates[node * dimension + across] - window.from[0]) / size[0]) * width;
    y[node] = ((window.to[1] - coordinates[node * dimension + up]) / size[1]) * height;
    sides[node] =
      (x[node] < -2 ? 1 : x[node] > width + 2 ? 2 : 0) | (y[node] < -2 ? 4 : y[node] > height + 2 ? 8 : 0);
  }
  const cells = new Int32Array(mesh.cellCount);
  let count = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let beyond = 15;
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++) beyond &= sides[cellNodes[i]];
    if (beyond === 0) cells[count++] = cell;
  }
  return { mesh, window, width, height, scale, x, y, cells: cells.subarray(0, count) };
}
