import { getBoundingBox, getNodePoint, vec, type Mesh, type Vector } from '@eigenfracture/core';
import type { Face } from './skin.js';
import { MOST_PIXELS } from './view.js';

const { dot } = vec;

const ELEVATION = 0.5;
/** Towards the light, in the picture's axes: right, down, and towards the reader. */
const LIGHT: Vector = [-0.3, -0.7, 0.65];
/** The cosine of the least bend that is drawn as an edge of the body. */
const SHARP = 0.85;

/** A parallel projection of a solid, from above and from one side, with y upwards. */
export class Camera {
  readonly width: number;
  readonly height: number;
  /** Right, down, and towards the reader. */
  readonly axes: readonly Vector[];
  private readonly scale: number;
  private readonly centre: Vector;

  /** @param azimuth The turn about y, from looking down z. */
  constructor(mesh: Mesh, azimuth: number) {
    const [c, s] = [Math.cos(azimuth), Math.sin(azimuth)];
    const [level, rise] = [Math.cos(ELEVATION), Math.sin(ELEVATION)];
    this.axes = [
      [c, 0, -s],
      [rise * s, -level, rise * c],
      [level * s, rise, level * c],
    ];
    const box = getBoundingBox(mesh);
    const [from, to] = [vec.from(box.from), vec.from(box.to)];
    const sides = vec.minus(to, from);
    const [across, down] = this.axes.map((axis) => dot(vec.from(axis.map(Math.abs)), sides));
    this.centre = vec.lerp(from, to, 0.5);
    this.scale = Math.min(MOST_PIXELS.width / across, MOST_PIXELS.height / down);
    [this.width, this.height] = [across, down].map((length) => Math.max(1, Math.round(length * this.scale)));
  }

  place(mesh: Mesh, node: number): Vector {
    return this.project(getNodePoint(mesh, node));
  }

  /** In pixels from the left, from the top, and towards the reader. */
  project(point: Vector): Vector {
    const offset = vec.minus(point, this.centre);
    const [x, y, depth] = this.axes.map((axis) => this.scale * dot(axis, offset));
    return [this.width / 2 + x, this.height / 2 + y, depth];
  }
}

/** Outward, of unit length, in the picture's axes, which are left-handed. */
function normalOf(corners: readonly Vector[]): Vector {
  return vec.scaled(vec.unit(vec.area(corners)), -1);
}

export const MARKED = 4;

/** For each pixel, how bright the nearest face is, from 0 to 1, plus `MARKED` if it is; NaN where there is none. */
export function shade(
  camera: Camera,
  mesh: Mesh,
  faces: readonly Face[],
  isMarked?: (face: Face) => boolean,
): Float32Array {
  const { width, height } = camera;
  const pixels = new Float32Array(width * height).fill(NaN);
  const nearest = new Float32Array(width * height).fill(-Infinity);
  const owner = new Int32Array(width * height).fill(-1);
  const span = Math.hypot(width, height);
  const triangle = (a: Vector, b: Vector, c: Vector, face: number, light: number): void => {
    const det = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    const right = Math.min(width, Math.max(a[0], b[0], c[0]));
    const bottom = Math.min(height, Math.max(a[1], b[1], c[1]));
    for (let j = Math.max(0, Math.floor(Math.min(a[1], b[1], c[1]))); j < bottom; j++) {
      for (let i = Math.max(0, Math.floor(Math.min(a[0], b[0], c[0]))); i < right; i++) {
        const s = ((i + 0.5 - a[0]) * (c[1] - a[1]) - (j + 0.5 - a[1]) * (c[0] - a[0])) / det;
        const t = ((j + 0.5 - a[1]) * (b[0] - a[0]) - (i + 0.5 - a[0]) * (b[1] - a[1])) / det;
        const depth = a[2] + s * (b[2] - a[2]) + t * (c[2] - a[2]);
        if (!(s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9 && depth > nearest[j * width + i])) continue;
        nearest[j * width + i] = depth;
        owner[j * width + i] = face;
        // What is nearer is lighter, which gives a flat crack its depth.
        pixels[j * width + i] = light + (0.4 * depth) / span;
      }
    }
  };
  let drawn = 0;
  for (const face of faces) {
    const corners = face.map((node) => camera.place(mesh, node));
    const normal = normalOf(corners);
    if (!(normal[2] > 0)) continue;
    const light = 0.25 + 0.5 * Math.max(0, dot(normal, LIGHT)) + (isMarked?.(face) ? MARKED : 0);
    for (let k = 2; k < corners.length; k++) triangle(corners[0], corners[k - 1], corners[k], drawn, light);
    drawn++;
  }
  // Faces get darker rims where they are large enough to show them.
  if (coverage(pixels) > 20 * drawn) {
    for (let k = width; k < owner.length; k++)
      if (owner[k] !== owner[k - 1] || owner[k] !== owner[k - width]) pixels[k] -= 0.1;
  }
  return pixels;
}

/** The number of pixels that show a face. */
export function coverage(pixels: Float32Array): number {
  return pixels.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
}

/** SVG paths along a body's sharp edges and its silhouette: those that face the reader, and those that face away. */
export function edgePaths(camera: Camera, mesh: Mesh, skin: readonly Face[]): { near: string; far: string } {
  const paths = { near: '', far: '' };
  const normals = new Map<number, Vector>();
  const at = ([x, y]: Vector): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  for (const face of skin) {
    const corners = face.map((node) => camera.place(mesh, node));
    const normal = normalOf(corners);
    face.forEach((from, k) => {
      const to = face[(k + 1) % face.length];
      const other = normals.get(to * mesh.nodeCount + from);
      if (!other) normals.set(from * mesh.nodeCount + to, normal);
      else if (dot(normal, other) < SHARP || normal[2] > 0 !== other[2] > 0) {
        paths[normal[2] > 0 || other[2] > 0 ? 'near' : 'far'] +=
          `M${at(corners[k])}L${at(corners[(k + 1) % face.length])}`;
      }
    });
  }
  return paths;
}
