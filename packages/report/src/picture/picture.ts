import { getBoundingBox, type Mesh } from '@eigenfracture/core';
import { formatNumber, roundedDown } from '../numbers.js';
import { FONT, INK, type Figure } from '../page/figure.js';
import { markup, shortened, type Content, type Markup } from '../page/markup.js';
import {
  colouredImage,
  DECLARED,
  encodePng,
  isDeclared,
  rangeOf,
  TRANSPARENT,
  type Range,
} from './colours.js';
import { meshPath, outlinePath } from './outline.js';
import { INVALID, rasterise, type DamageField } from './raster.js';
import { damageData } from './sites.js';
import { MOST_PIXELS, planeOf, sizeOf, viewOf, wholeBody, type View, type Window } from './view.js';

const MARGIN = 8;
export const TOP = 46;
export const WIDTH = MOST_PIXELS.width + 2 * MARGIN;
const BAR_WIDTH = 300;
/** With more cells in view, their edges would hide the damage. */
const MOST_DRAWN_CELLS = { 2: 12_000, 3: 200_000 };

export interface PictureOptions {
  /** The damage before any load. What is broken in it gets a colour of its own. */
  readonly initial?: DamageField;
  /** The unit of length. */
  readonly length?: string;
}

/** For a field other than damage, which is given as a fraction of `factor`. */
interface Quantity {
  readonly label: string;
  readonly factor: number;
}

/** Draws damage on one mesh: all of it, or a close-up that also shows the cells. */
export class Painter {
  private readonly view: View;
  private readonly lines: Markup;
  private declared?: Promise<string | undefined>;

  constructor(
    mesh: Mesh,
    closeUp?: Window,
    private readonly options: PictureOptions = {},
  ) {
    const view = (this.view = viewOf(mesh, closeUp ?? wholeBody(mesh)));
    const cells = closeUp && view.cells.length <= MOST_DRAWN_CELLS[mesh.dimension];
    this.lines = markup`<g fill="none" stroke-linejoin="round">
${cells && markup`<path d="${meshPath(view)}" stroke="#808080" stroke-opacity="0.35" stroke-width="0.7"/>`}
<path d="${outlinePath(view)}" stroke="#4f9bcf" stroke-width="2"/></g>`;
  }

  data(damage: DamageField): Pick<Figure, 'data' | 'dataNote'> {
    return damageData(this.view, damage);
  }

  async svg(title: string, damage: DamageField, quantity?: Quantity): Promise<string> {
    const { mesh, width, height } = this.view;
    const pixels = rasterise(this.view, damage);
    const range = rangeOf(pixels);
    const image = await colouredImage(pixels, width, range);
    const note = pixels.includes(INVALID) ? 'green: not a number' : '0 intact, 1 broken';
    const label = quantity?.label ?? `${quantityOf(mesh)} (${note})`;
    const declared = await (this.declared ??= this.declaredImage());
    const total = TOP + height + 124;
    const drawing = markup`<svg x="${(WIDTH - width) / 2 - 1}" y="${TOP - 1}" width="${width + 2}" height="${height + 2}" viewBox="-1 -1 ${width + 2} ${height + 2}">
<image width="${width}" height="${height}" xlink:href="${image}"/>${declared && markup`<image width="${width}" height="${height}" xlink:href="${declared}"/>`}${this.lines}</svg>
<g transform="translate(${MARGIN + 16} ${TOP + height + 40})">${await colourBar(range, label, quantity?.factor)}${declared && declaredKey()}${scaleBar(this.view, this.options.length)}</g>`;
    return framed(title, total, drawing, whereabouts(this.view));
  }

  private async declaredImage(): Promise<string | undefined> {
    const { initial } = this.options;
    if (!initial || !Array.from(initial.values).some(isDeclared)) return undefined;
    const mask = new Uint8Array(rasterise(this.view, initial).map((value) => Number(isDeclared(value))));
    return mask.includes(1) ? encodePng(mask, this.view.width, [TRANSPARENT, [...DECLARED, 255]]) : undefined;
  }
}

/** A function that draws damage on this mesh as an SVG document. `initial` is the damage before any load. */
export function damagePainter(
  mesh: Mesh,
  initial?: DamageField,
): (title: string, damage: DamageField) => Promise<string> {
  const painter = new Painter(mesh, undefined, { initial });
  return (title, damage) => painter.svg(title, damage);
}

/** Stands to the right of a colour bar. */
export function declaredKey(): Content {
  return markup`<rect x="${BAR_WIDTH + 50}" width="30" height="14" fill="rgb(${DECLARED.join()})"/><text x="${BAR_WIDTH + 65}" y="37" text-anchor="middle">declared</text>`;
}

/** As in "80 × 20 mm". */
export function extentOf(mesh: Mesh, unit = ''): string {
  const { from, to } = getBoundingBox(mesh);
  return `${from.map((low, axis) => formatNumber(to[axis] - low)).join(' × ')} ${unit}`.trim();
}

/** A document of the height `total`, with the title above the drawing and a note below it. */
export function framed(title: string, total: number, drawing: Markup, note: string): string {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${WIDTH}" height="${total}" viewBox="0 0 ${WIDTH} ${total}" font-family="${FONT}" font-size="18" fill="${INK}">
<title>${title}</title><rect width="${WIDTH}" height="${total}" fill="white"/>
<text x="${MARGIN}" y="28" font-size="20" font-weight="bold">${shortened(title, 60)}</text>
${drawing}
<text x="${WIDTH / 2}" y="${total - 12}" text-anchor="middle" fill="#596070">${note}</text></svg>`.source;
}

function quantityOf(mesh: Mesh): string {
  const [across, up] = planeOf(mesh);
  return mesh.dimension === 2 ? 'Damage' : `Greatest damage along ${'xyz'[3 - across - up]}`;
}

export async function colourBar(range: Range, label: string, factor = 1): Promise<Markup> {
  const [low, high] = range;
  const ramp = Float32Array.from(
    { length: BAR_WIDTH },
    (_, i) => low + ((high - low) * (i + 0.5)) / BAR_WIDTH,
  );
  const ticks = [...(low <= -0.2 ? [low] : []), 0, 0.5, 1, ...(high >= 1.2 ? [high] : [])].map((value) => {
    const x = ((BAR_WIDTH * (value - low)) / (high - low)).toFixed(1);
    return markup`<path d="M${x} 14v5" stroke="${INK}"/><text x="${x}" y="37" text-anchor="middle">${formatNumber(value * factor, 3)}</text>`;
  });
  return markup`<text y="-9">${label}</text>
<image width="${BAR_WIDTH}" height="14" preserveAspectRatio="none" xlink:href="${await colouredImage(ramp, BAR_WIDTH, range)}"/>
<rect width="${BAR_WIDTH}" height="14" fill="none" stroke="${INK}" stroke-width="0.7"/>${ticks}`;
}

function scaleBar({ scale }: View, unit?: string): Markup {
  const length = roundedDown(220 / scale);
  const pixels = Number((length * scale).toFixed(1));
  const left = MOST_PIXELS.width - 32 - pixels;
  return markup`<path d="M${left} 0v14m0 -7h${pixels}m0 -7v14" fill="none" stroke="${INK}" stroke-width="2"/>
<text x="${left + pixels / 2}" y="-9" text-anchor="middle">${unit === undefined ? `Length ${formatNumber(length)}` : `${formatNumber(length)} ${unit}`}</text>`;
}

function whereabouts({ mesh, window }: View): string {
  const plane = planeOf(mesh);
  const parts = sizeOf(window).map((size, i) => {
    const resolution = 10 ** (Math.floor(Math.log10(size)) - 2);
    const [from, to] = [window.from[i], window.to[i]].map((end) => Math.round(end / resolution) * resolution);
    return `${'xyz'[plane[i]]} (${['across', 'up'][i]}) from ${formatNumber(from, 10)} to ${formatNumber(to, 10)}`;
  });
  return parts.join('; ');
}
