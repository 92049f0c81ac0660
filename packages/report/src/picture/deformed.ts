import { nodesOfCell, type Mesh } from '@eigenfracture/core';
import { formatNumber, roundedDown } from '../numbers.js';
import { markup, type Markup } from '../page/markup.js';
import { colouredImage } from './colours.js';
import { shadedImage, triad } from './crack-surface.js';
import { Camera, shade } from './oblique.js';
import { outlinePath } from './outline.js';
import { colourBar, framed, TOP, WIDTH } from './picture.js';
import { rasterise, type DamageField } from './raster.js';
import { skinOf } from './skin.js';
import { sizeOf, viewOf, wholeBody } from './view.js';

/** The greatest displacement is magnified to at most this part of the body's size. */
const SHOWN = 0.1;
/** A cell is left out, so that its crack gapes, if its mean damage reaches this. */
const PARTED = 0.9;

/** The body with its displacement magnified, over its outline at rest. */
export async function deformedPicture(
  mesh: Mesh,
  title: string,
  displacement: ArrayLike<number>,
  damage: DamageField,
  label: string,
): Promise<string> {
  const { dimension, nodeCount, cellCount } = mesh;
  const sound = Int32Array.from({ length: cellCount }, (_, cell) => cell).filter(
    (cell) => !(meanDamage(mesh, damage, cell) >= PARTED),
  );
  const sizes = new Float32Array(nodeCount);
  for (const cell of sound) {
    for (const node of nodesOfCell(mesh, cell)) {
      const i = dimension * node;
      const uz = dimension === 3 ? displacement[i + 2] : 0;
      sizes[node] = Math.hypot(displacement[i], displacement[i + 1], uz);
    }
  }
  const largest = Number(sizes.reduce((a, b) => Math.max(a, b)).toPrecision(3));
  const factor = largest > 0 ? roundedDown((SHOWN * Math.max(...sizeOf(wholeBody(mesh)))) / largest) : 1;
  // A node amid broken cells may be anywhere, and stays at rest.
  const coordinates = mesh.coordinates.map((x, i) =>
    sizes[Math.floor(i / dimension)] > 0 ? x + factor * displacement[i] : x,
  );
  const moved: Mesh = { ...mesh, coordinates, grid: undefined };
  const note = `Displacements × ${formatNumber(factor)}; broken cells are left out`;
  const dashed = (path: string): Markup =>
    markup`<path d="${path}" fill="none" stroke="#596070" stroke-dasharray="5 4"/>`;

  if (dimension === 3) {
    const camera = new Camera(moved, 0.55);
    const { width, height } = camera;
    const kept = new Set(sound);
    const skin = skinOf(mesh, (cell) => kept.has(cell));
    const image = await shadedImage(shade(camera, moved, skin), width);
    const drawing = markup`<g transform="translate(${(WIDTH - width) / 2} ${TOP})"><image width="${width}" height="${height}" xlink:href="${image}"/></g>
<g transform="translate(70 ${TOP + height + 68})">${triad(camera)}</g>`;
    return framed(title, TOP + height + 124, drawing, note);
  }

  const [before, after] = [wholeBody(mesh), wholeBody(moved)];
  const window = {
    from: before.from.map((x, axis) => Math.min(x, after.from[axis])),
    to: before.to.map((x, axis) => Math.max(x, after.to[axis])),
  };
  const view = { ...viewOf(moved, window), mesh, cells: sound };
  const { width, height } = view;
  const pixels = rasterise(view, { location: 'nodes', values: sizes.map((size) => size / (largest || 1)) });
  const drawing = markup`<g transform="translate(${(WIDTH - width) / 2} ${TOP})"><image width="${width}" height="${height}" xlink:href="${await colouredImage(pixels, width, [0, 1])}"/>
<path d="${outlinePath(view)}" fill="none" stroke="#4f9bcf" stroke-width="1.5" stroke-linejoin="round"/>${dashed(outlinePath(viewOf(mesh, window)))}</g>
<g transform="translate(24 ${TOP + height + 40})">${await colourBar([0, 1], label, largest)}</g>`;
  return framed(title, TOP + height + 124, drawing, note);
}

function meanDamage(mesh: Mesh, { location, values }: DamageField, cell: number): number {
  if (location === 'cells') return values[cell];
  const nodes = nodesOfCell(mesh, cell);
  return nodes.reduce((sum, node) => sum + values[node], 0) / nodes.length;
}
