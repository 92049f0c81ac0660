import { extent } from '../numbers.js';
import { dataUri } from '../page/markup.js';
import { INVALID, OUTSIDE } from './raster.js';

/** Damage and its colour. From 0 to 1 it darkens steadily, so it reads in grey; beyond, the hue changes. */
const STOPS = [
  [-1, 8, 70, 140],
  [-0.25, 110, 170, 220],
  [0, 238, 236, 230],
  [0.25, 250, 200, 120],
  [0.5, 230, 115, 65],
  [0.75, 150, 40, 90],
  [1, 25, 12, 55],
  [2, 0, 170, 150],
];
const LEVELS = 254;

/** The colour of what was broken from the start. */
export const DECLARED = [0, 158, 115];

export const TRANSPARENT = [255, 255, 255, 0];

/** Of the damage before any load. A phase field's halo around a declared crack does not count. */
export const isDeclared = (damage: number): boolean => damage >= 0.9;

export type Range = readonly [low: number, high: number];

/** 0 to 1, widened in tenths to hold the values, as far as there are colours. */
export function rangeOf(pixels: Float32Array): Range {
  const [low, high] = extent(pixels);
  const within = (value: number, least: number, most: number): number =>
    Math.min(most, Math.max(least, value));
  return [within(Math.floor(10 * low + 0.05) / 10, -1, 0), within(Math.ceil(10 * high - 0.05) / 10, 1, 2)];
}

function colourOf(damage: number): number[] {
  const next = STOPS.findIndex(([at], i) => i > 0 && (at >= damage || i === STOPS.length - 1));
  const [[from, ...first], [to, ...second]] = [STOPS[next - 1], STOPS[next]];
  return first.map((part, i) => Math.round(part + ((second[i] - part) * (damage - from)) / (to - from)));
}

/** The colours of the levels, and then white for outside the body and green for what is not a number. */
export function paletteOf([low, high]: Range): number[][] {
  const step = (high - low) / (LEVELS - 1);
  const levels = Array.from({ length: LEVELS }, (_, level) => colourOf(low + level * step));
  return [...levels, [255, 255, 255], [120, 220, 60]];
}

/** Each value's place in the palette. */
export function levelsOf(pixels: Float32Array, [low, high]: Range): Uint8Array {
  const step = (high - low) / (LEVELS - 1);
  const levels = new Uint8Array(pixels.length);
  for (let i = 0; i < levels.length; i++) {
    const level = Math.max(0, Math.min(LEVELS - 1, Math.round((pixels[i] - low) / step)));
    levels[i] = pixels[i] === OUTSIDE ? LEVELS : pixels[i] === INVALID ? LEVELS + 1 : level;
  }
  return levels;
}

/** A PNG, as a data URI, from each pixel's index into `palette`. */
export async function encodePng(data: Uint8Array, width: number, palette: number[][]): Promise<string> {
  const { encode } = await import('fast-png');
  const image = { width, height: data.length / width, data, channels: 1, palette };
  return dataUri('image/png', encode(image, { zlib: { level: 6 } }));
}

export function colouredImage(pixels: Float32Array, width: number, range: Range): Promise<string> {
  return encodePng(levelsOf(pixels, range), width, paletteOf(range));
}
