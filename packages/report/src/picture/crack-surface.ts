import { gridMesh, type Mesh } from '@eigenfracture/core';
import { INK } from '../page/figure.js';
import { markup, type Markup } from '../page/markup.js';
import { encodePng, TRANSPARENT } from './colours.js';
import { Camera, coverage, edgePaths, MARKED, shade } from './oblique.js';
import { framed, TOP, WIDTH } from './picture.js';
import type { DamageField } from './raster.js';
import { type Face, skinOf } from './skin.js';

/** A cell is drawn if the damage reaches this in it, or at one of its nodes. */
const BROKEN = 0.9;
/** No plane crack is edge-on from all of these. */
const AZIMUTHS = [0.55, -0.55, 1.05];
const SHADES = 64;
/** From dark to light: for a face, and for one that is marked. */
const TINTS = [
  [
    [70, 10, 50],
    [255, 175, 110],
  ],
  [
    [0, 60, 45],
    [110, 230, 190],
  ],
];

export function brokenFaces(mesh: Mesh, { location, values }: DamageField): Face[] {
  const { cellStart, cellNodes } = mesh;
  return skinOf(mesh, (cell) => {
    if (location === 'cells') return values[cell] >= BROKEN;
    for (let i = cellStart[cell]; i < cellStart[cell + 1]; i++)
      if (values[cellNodes[i]] >= BROKEN) return true;
    return false;
  });
}

/** Draws the broken cells of a solid, shaded, inside the edges of the body. */
export class SurfacePainter {
  private readonly camera: Camera;
  private readonly edges: { near: string; far: string };
  /** The nodes of the faces that were broken from the start. */
  private readonly declared?: ReadonlySet<number>;

  /** Takes the usual point of view, unless another shows far more of the `final` crack. */
  constructor(
    private readonly mesh: Mesh,
    final: DamageField,
    initial?: DamageField,
  ) {
    const faces = brokenFaces(mesh, final);
    const cameras = AZIMUTHS.map((azimuth) => new Camera(mesh, azimuth));
    const areas = cameras.map((camera) => coverage(shade(camera, mesh, faces)));
    this.camera = cameras[areas.findIndex((area) => area >= 0.6 * Math.max(...areas))];
    this.edges = bodyEdges(this.camera, mesh);
    if (initial) this.declared = new Set(brokenFaces(mesh, initial).flat());
  }

  async svg(title: string, damage: DamageField): Promise<string> {
    const { camera, mesh, edges, declared } = this;
    const { width, height } = camera;
    const faces = brokenFaces(mesh, damage);
    const isDeclared = (face: Face): boolean => face.every((node) => declared?.has(node));
    const image = await shadedImage(shade(camera, mesh, faces, isDeclared), width);
    const where = damage.location === 'nodes' ? ' at a node' : '';
    const note = `${faces.length > 0 ? 'Cells with' : 'No cell has'} a damage of ${BROKEN} or more${where}${declared?.size ? '; green: declared' : ''}`;
    const total = TOP + height + 124;
    const drawing = markup`<g transform="translate(${(WIDTH - width) / 2} ${TOP})" fill="none" stroke="#4f9bcf" stroke-linecap="round">
<path d="${edges.far}" stroke-opacity="0.45"/><image width="${width}" height="${height}" xlink:href="${image}"/>
<path d="${edges.near}" stroke-width="1.6"/></g>
<g transform="translate(70 ${total - 56})">${triad(camera)}</g>`;
    return framed(title, total, drawing, note);
  }
}

export function bodyEdges(camera: Camera, mesh: Mesh): { near: string; far: string } {
  const body = mesh.grid ? gridMesh({ ...mesh.grid, cells: [1, 1, 1] }) : mesh;
  return edgePaths(camera, body, skinOf(body));
}

export function triad({ axes: [right, down] }: Camera): Markup[] {
  return [...'xyz'].map((name, axis) => {
    const [end, label] = [38, 52].map((length) =>
      [right, down].map((unit) => (length * unit[axis]).toFixed(1)),
    );
    return markup`<path d="M0 0L${end.join(' ')}" stroke="${INK}" stroke-width="1.5"/><text x="${label[0]}" y="${label[1]}" dy="5" text-anchor="middle">${name}</text>`;
  });
}

/** A PNG, as a data URI, that is clear where there is no face. */
export function shadedImage(pixels: Float32Array, width: number): Promise<string> {
  const shades = TINTS.flatMap(([dark, light]) =>
    Array.from({ length: SHADES }, (_, level) => [
      ...dark.map((part, i) => Math.round(part + ((light[i] - part) * level) / (SHADES - 1))),
      255,
    ]),
  );
  const data = new Uint8Array(pixels.length);
  for (let i = 0; i < data.length; i++) {
    const tint = Number(pixels[i] > MARKED / 2);
    const level = Math.max(1, Math.min(SHADES, Math.ceil(SHADES * (pixels[i] - tint * MARKED))));
    data[i] = Number.isNaN(pixels[i]) ? 0 : tint * SHADES + level;
  }
  return encodePng(data, width, [TRANSPARENT, ...shades]);
}
