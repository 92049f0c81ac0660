import { fileName, FONT, INK } from '../page/figure.js';
import { markup, shortened, type Content } from '../page/markup.js';
import { crackBox } from '../picture/close-up.js';
import { DECLARED, isDeclared, levelsOf, paletteOf, rangeOf, type Range } from '../picture/colours.js';
import { colourBar, declaredKey } from '../picture/picture.js';
import { INVALID } from '../picture/raster.js';
import { planeOf, sizeOf, wholeBody } from '../picture/view.js';
import type { Run } from '../run/run.js';
import type { ZoomDescription } from './description.js';
import { surfaceOf, type Surface } from './surface.js';

/** Keeps the figure to a few megabytes, and a redraw to a tenth of a second. */
const MOST_POLYGONS = 200_000;
/** Positions are whole multiples of the body's size over this. */
const RESOLUTION = 2 ** 28;
const PANE = { left: 110, top: 36, width: 940, height: 520 };
const [WIDTH, HEIGHT] = [PANE.left + PANE.width + 30, PANE.top + PANE.height + 110];

/** A picture to zoom and pan, which follows the slider. It shows the runs that are on the first one's mesh. */
export async function meshZoom(all: readonly Run[]): Promise<Content> {
  const runs = all.filter(({ mesh, cracks }) => mesh === all[0].mesh && cracks.length > 0);
  if (runs.length === 0) return undefined;
  const [{ mesh, cracks }] = runs;
  const crack = crackBox(mesh, cracks[cracks.length - 1].damage);
  const middle = crack.from.map((low, axis) => (low + crack.to[axis]) / 2);
  const surface = surfaceOf(mesh, MOST_POLYGONS, middle);
  const plane = planeOf(mesh);
  const body = wholeBody(mesh);
  const unit = Math.max(...sizeOf(body)) / RESOLUTION;
  const positions = new Int32Array(2 * surface.nodes.length).map((_, i) =>
    Math.round(
      (mesh.coordinates[mesh.dimension * surface.nodes[i >> 1] + plane[i & 1]] - body.from[i & 1]) / unit,
    ),
  );
  const frames = runs.map((run) => run.cracks.map(({ damage }) => valuesOn(surface, damage)));
  const range: Range = rangeOf(Float32Array.from(frames.flat().flatMap(rangeOf)));
  const axes = plane.map((axis) => 'xyz'[axis]);
  const description: ZoomDescription = {
    pane: PANE,
    origin: body.from,
    unit,
    axes,
    range,
    palette: paletteOf(range),
    declared: DECLARED,
    polygons: surface.cells.length,
    vertices: surface.nodes.length,
    runs: runs.map(({ model, cracks }) => ({
      model: shortened(model, 60),
      file: fileName('zoom', model),
      onNodes: cracks[0].damage.location === 'nodes',
      indices: cracks.map(({ index }) => index),
    })),
  };
  const payload = await packed([
    differences(surface.corners, 4),
    differences(positions, 2),
    ...runs.flatMap(({ initialDamage }, i) => [
      ...frames[i].map((values) => levelsOf(values, range)),
      initialDamage
        ? Uint8Array.from(valuesOn(surface, initialDamage), (value) => Number(isDeclared(value)))
        : new Uint8Array(frames[i][0].length),
    ]),
  ]);
  const { left, top, width, height } = PANE;
  const quantity = mesh.dimension === 2 ? 'Damage' : 'Damage on the surface';
  return markup`<figure class="zoom" data-description="${JSON.stringify(description)}" data-payload="${payload}" hidden>
<div class="tools"><button data-zoom="2">Zoom in</button><button data-zoom="0.5">Zoom out</button><button data-zoom="0">Whole body</button>
<select aria-label="Model"${runs.length === 1 && ' hidden'}>${runs.map(({ model }) => markup`<option>${model}</option>`)}</select></div>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="${FONT}" font-size="14" fill="${INK}">
<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/><text class="heading" x="${left}" y="24" font-size="16" font-weight="bold"></text>
<svg class="pane" x="${left}" y="${top}" width="${width}" height="${height}"><image width="${width}" height="${height}"/>
<path class="cells" fill="none" stroke="#808080" stroke-opacity="0.6" stroke-width="0.7"/><path class="outline" fill="none" stroke="#4f9bcf" stroke-width="2"/></svg>
<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="${INK}"/><g class="ticks" transform="translate(${left} ${top})"></g>
<text x="${left + width / 2}" y="${top + height + 42}" text-anchor="middle">${axes[0]}</text><text x="8" y="${top + height / 2}">${axes[1]}</text>
<g transform="translate(${left} ${top + height + 64})">${await colourBar(range, `${quantity} (0 intact, 1 broken)`)}${runs.some(({ initialDamage }) => initialDamage && Array.from(initialDamage.values).some(isDeclared)) && declaredKey()}</g></svg>
<figcaption>Drag to move. Double-click, pinch a touchpad, or scroll with Ctrl held to zoom; the cells show once they are large enough.
${!surface.isWhole && 'The mesh is large, so only the part around the middle of the crack is here.'}
<span class="save">Save <a href="data:," data-save="svg">SVG</a> <a href="data:," data-save="csv">CSV (damage to 0.01)</a></span></figcaption></figure>\n`;
}

function valuesOn(
  { nodes, cells }: Surface,
  { location, values }: Run['cracks'][number]['damage'],
): Float32Array {
  const sites = location === 'nodes' ? nodes : cells;
  return new Float32Array(sites.length).map((_, i) =>
    Number.isFinite(values[sites[i]]) ? values[sites[i]] : INVALID,
  );
}

/** Each number less the one `stride` before it, which compresses far better. */
function differences(values: Int32Array, stride: number): Int32Array {
  return values.map((value, i) => value - (i < stride ? 0 : values[i - stride]));
}

/** Deflated, in base 64. */
async function packed(arrays: ArrayBufferView[]): Promise<string> {
  const stream = new Blob(arrays as BlobPart[]).stream().pipeThrough(new CompressionStream('deflate'));
  return (await new Response(stream).bytes()).toBase64();
}
