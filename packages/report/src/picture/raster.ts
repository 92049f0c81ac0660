import type { RecordedCrack } from '../run/run.js';
import { areaOf, facesOf } from './faces.js';
import type { View } from './view.js';

export type DamageField = RecordedCrack['damage'];

/** A pixel that no cell covers, and one whose damage is not a number. */
export const OUTSIDE = -Infinity;
export const INVALID = Infinity;

/** A cell narrower than this many pixels could slip between their centres, and is drawn this wide. */
const THIN = 2;

interface Corner {
  x: number;
  y: number;
  value: number;
}

/**
 * The greatest damage in each pixel, row by row from the top. Along a line of sight through a solid,
 * a linear field is greatest on a face, so drawing every face projects the maximum.
 */
export function rasterise(view: View, { location, values }: DamageField): Float32Array {
  const { mesh, x, y } = view;
  const canvas = new Canvas(view.width, view.height);
  const corners = Array.from({ length: 8 }, () => ({ x: 0, y: 0, value: 0 }));
  for (const cell of view.cells) {
    const start = mesh.cellStart[cell];
    const count = mesh.cellStart[cell + 1] - start;
    let [left, right, top, bottom, maxValue] = [Infinity, -Infinity, Infinity, -Infinity, -Infinity];
    for (let a = 0; a < count; a++) {
      const node = mesh.cellNodes[start + a];
      const corner = corners[a];
      corner.x = x[node];
      corner.y = y[node];
      corner.value = values[location === 'nodes' ? node : cell];
      left = Math.min(left, corner.x);
      right = Math.max(right, corner.x);
      top = Math.min(top, corner.y);
      bottom = Math.max(bottom, corner.y);
      maxValue = Math.max(maxValue, corner.value);
    }
    const reach = Math.max(right - left, bottom - top);
    if (reach < THIN) {
      for (let a = 0; a < count; a++) canvas.dot(corners[a].x, corners[a].y, corners[a].value);
      continue;
    }
    if (mesh.dimension === 3 && canvas.hides(left, right, top, bottom, maxValue)) continue;
    const faces = facesOf(mesh, cell);
    const thin = faces.every((face) => Math.abs(areaOf(view, cell, face)) < (face.length / 4) * THIN * reach);
    for (const face of faces) {
      const polygon = face.map((a) => corners[a]);
      canvas.polygon(polygon);
      if (thin) polygon.forEach((corner, a) => canvas.line(corner, polygon[(a + 1) % polygon.length]));
    }
  }
  return canvas.pixels;
}

/** Drawing only ever raises a pixel. */
class Canvas {
  readonly pixels: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.pixels = new Float32Array(width * height).fill(OUTSIDE);
  }

  /** Whether a cell with these bounds would raise no pixel by half a level of colour, as with most cells inside a solid. */
  hides(left: number, right: number, top: number, bottom: number, maxValue: number): boolean {
    right = Math.min(this.width, right + 1);
    bottom = Math.min(this.height, bottom + 1);
    for (let j = Math.max(0, Math.round(top) - 1); j < bottom; j++) {
      for (let i = Math.max(0, Math.round(left) - 1); i < right; i++) {
        if (!(this.pixels[j * this.width + i] >= maxValue - 1 / 512)) return false;
      }
    }
    return true;
  }

  /** The four pixels nearest to a point. */
  dot(x: number, y: number, value: number): void {
    const i = Math.round(x);
    const j = Math.round(y);
    this.raise(i - 1, j - 1, value);
    this.raise(i, j - 1, value);
    this.raise(i - 1, j, value);
    this.raise(i, j, value);
  }

  line(a: Corner, b: Corner): void {
    const count = Math.ceil(Math.max(Math.abs(b.x - a.x), Math.abs(b.y - a.y), 1));
    for (let k = 0; k <= count; k++) {
      const s = k / count;
      this.dot(a.x + s * (b.x - a.x), a.y + s * (b.y - a.y), a.value + s * (b.value - a.value));
    }
  }

  /** A quadrilateral is four triangles about its centre, which favours neither diagonal. */
  polygon([a, b, c, d]: Corner[]): void {
    if (!d) return this.triangle(a, b, c);
    const centre = {
      x: (a.x + b.x + c.x + d.x) / 4,
      y: (a.y + b.y + c.y + d.y) / 4,
      value: (a.value + b.value + c.value + d.value) / 4,
    };
    this.triangle(a, b, centre);
    this.triangle(b, c, centre);
    this.triangle(c, d, centre);
    this.triangle(d, a, centre);
  }

  private triangle(a: Corner, b: Corner, c: Corner): void {
    const det = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (Math.abs(det) < 1e-9) return;
    const left = Math.max(0, Math.floor(Math.min(a.x, b.x, c.x)));
    const right = Math.min(this.width, Math.max(a.x, b.x, c.x));
    const bottom = Math.min(this.height, Math.max(a.y, b.y, c.y));
    // The gradients of the shares s of b and t of c.
    const sx = (c.y - a.y) / det;
    const sy = (a.x - c.x) / det;
    const tx = (a.y - b.y) / det;
    const ty = (b.x - a.x) / det;
    const { x, y, value } = a;
    const toB = b.value - value;
    const toC = c.value - value;
    for (let j = Math.max(0, Math.floor(Math.min(a.y, b.y, c.y))); j < bottom; j++) {
      const dy = j + 0.5 - y;
      for (let i = left, hasEntered = false; i < right; i++) {
        const s = (i + 0.5 - x) * sx + dy * sy;
        const t = (i + 0.5 - x) * tx + dy * ty;
        if (s < -1e-9 || t < -1e-9 || s + t > 1 + 1e-9) {
          if (hasEntered) break;
          continue;
        }
        hasEntered = true;
        this.raise(i, j, value + s * toB + t * toC);
      }
    }
  }

  private raise(i: number, j: number, value: number): void {
    if (i < 0 || j < 0 || i >= this.width || j >= this.height) return;
    const pixel = j * this.width + i;
    if (!Number.isFinite(value)) this.pixels[pixel] = INVALID;
    else if (value > this.pixels[pixel]) this.pixels[pixel] = value;
  }
}
