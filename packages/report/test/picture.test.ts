import { createMesh, gridMesh } from '@eigenfracture/core';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { startOfCrack } from '../src/picture/close-up.js';
import { outlinePath } from '../src/picture/outline.js';
import { Painter } from '../src/picture/picture.js';
import { OUTSIDE, rasterise } from '../src/picture/raster.js';
import { viewOf, wholeBody, type View } from '../src/picture/view.js';
import { field } from './samples.js';

const whole = (mesh: View['mesh']) => viewOf(mesh, wholeBody(mesh));

function outlineLength(view: View) {
  let length = 0;
  let pen = [0, 0];
  for (const [, command, x, y] of outlinePath(view).matchAll(/([ML])(\S+) ([^ML]+)/g)) {
    if (command === 'L') length += Math.hypot(+x - pen[0], +y - pen[1]);
    pen = [+x, +y];
  }
  return length / view.scale;
}

/** A 2 × 2 square of both shapes, slit from the left to its centre. */
const slit = createMesh({
  dimension: 2,
  coordinates: [0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 2, 1, 2, 2, 2, 0, 1],
  cells: [
    [0, 1, 4, 3],
    [1, 2, 5],
    [1, 5, 4],
    [9, 4, 7, 6],
    [4, 5, 8, 7],
  ],
});
const tetrahedron = createMesh({
  dimension: 3,
  coordinates: [0, 0, 0, 3, 0, 0, 0, 4, 0, 0, 0, 1],
  cells: [[0, 1, 2, 3]],
});

/** The greatest difference from a function of the position in the picture, with y upwards. */
function worstError(view: View, pixels: Float32Array, exact: (x: number, y: number) => number) {
  const { width, height, scale } = view;
  return pixels.reduce((worst, value, i) => {
    const [x, y] = [(i % width) + 0.5, height - Math.floor(i / width) - 0.5];
    return value === OUTSIDE ? worst : Math.max(worst, Math.abs(value - exact(x / scale, y / scale)));
  }, 0);
}

describe('rasterise', () => {
  it('reproduces a linear field on triangles and quadrilaterals, without gaps', () => {
    const linear = (x: number, y: number) => 0.1 * x + 0.4 * y;
    const pixels = rasterise(whole(slit), field(slit, 'nodes', linear));
    expect(pixels.includes(OUTSIDE)).toBe(false);
    expect(worstError(whole(slit), pixels, linear)).toBeLessThan(1e-6);
  });

  it('leaves no gap in small triangles whose first corner lies between the others', () => {
    const count = 271;
    const squares = Array.from({ length: count }, (_, k) => k);
    const mesh = createMesh({
      dimension: 2,
      coordinates: [...squares, count].flatMap((k) => [k, 0, k, 1, k + 0.5, 0.5]),
      cells: squares.flatMap((k) =>
        [0, 3, 4, 1].map((a, side, ring) => [2, a, ring[(side + 1) % 4]].map((node) => 3 * k + node)),
      ),
    });
    const view = whole(mesh);
    const pixels = rasterise(
      view,
      field(mesh, 'cells', () => 1),
    );
    expect(view.scale).toBeLessThan(4);
    expect(pixels.subarray(view.width, -view.width).includes(OUTSIDE)).toBe(false);
  });

  it.each([
    ['tiny', 2000],
    ['long and thin', 5],
  ])('keeps a band of %s cells unbroken and narrow', (_, across) => {
    const mesh = gridMesh({ from: [0, 0], to: [1, 0.05], cells: [across, 100] });
    const view = whole(mesh);
    const pixels = rasterise(
      view,
      field(mesh, 'cells', (_, y) => +(Math.floor(y / 0.0005) === 37)),
    );
    const widths = new Array(view.width).fill(0);
    pixels.forEach((value, i) => (widths[i % view.width] += value));
    expect(Math.min(...widths)).toBeGreaterThanOrEqual(2);
    expect(Math.max(...widths)).toBeLessThanOrEqual(3);
  });

  it('projects the greatest damage inside a solid along its thinnest axis', () => {
    const mesh = gridMesh({ from: [0, 0, 0], to: [3, 0.4, 1], cells: [6, 4, 2] });
    const damage = field(mesh, 'nodes', (x, y, z) => (1 - 5 * Math.abs(y - 0.2)) * (x / 6 + z / 2));
    const view = whole(mesh);
    expect(view.width / view.height).toBe(3);
    expect(worstError(view, rasterise(view, damage), (x, z) => x / 6 + z / 2)).toBeLessThan(1 / 500);
  });

  it('covers the shadow of a tetrahedron and no more', () => {
    const view = whole(tetrahedron);
    const pixels = rasterise(
      view,
      field(tetrahedron, 'nodes', (_x, _y, z) => z),
    );
    expect(pixels.filter((value) => value !== OUTSIDE).length / pixels.length).toBeCloseTo(0.5, 2);
    expect(worstError(view, pixels, (x, y) => 1 - x / 3 - y / 4)).toBeLessThan(1e-6);
  });
});

it('outlines the body and both faces of a slit, and the silhouette of a solid', () => {
  expect(outlineLength(whole(slit))).toBeCloseTo(10, 2);
  expect(outlineLength(whole(tetrahedron))).toBeCloseTo(12, 2);
  expect(outlineLength(whole(gridMesh({ from: [0, 0, 0], to: [3, 1, 0.5], cells: [6, 4, 3] })))).toBeCloseTo(
    8,
    2,
  );
});

it('looks closely at where a crack grows, not at the declared one', () => {
  const mesh = gridMesh({ from: [0, 0], to: [4, 1], cells: [400, 100] });
  const upTo = (tip: number) => field(mesh, 'cells', (x, y) => +(x < tip && y > 0.5 && y < 0.51));
  const { from, to } = startOfCrack(mesh, [upTo(2), upTo(2), upTo(2.02), upTo(4)])!;
  expect((from[0] + to[0]) / 2).toBeCloseTo(2, 1);
  expect(to[0] - from[0]).toBeCloseTo(0.5);
  expect(startOfCrack(mesh, [upTo(2), upTo(2)])).toBeUndefined();
});

describe('Painter', () => {
  it('shows broken as dark and damage below 0 as blue, with a scale bar of the right length', async () => {
    const svg = await new Painter(slit).svg(
      '',
      field(slit, 'cells', (_, y) => (y > 1 ? 1 : -0.3)),
    );
    const { data, palette, width } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)![1], 'base64'));
    const [top, bottom] = [palette![data[0]], palette![data.at(-1)!]];
    expect(Math.max(...top)).toBeLessThan(60);
    expect(bottom[2] - bottom[0]).toBeGreaterThan(80);
    expect(svg).toContain('>−0.3<');
    expect(Number(/-7h([\d.]+)/.exec(svg)![1]) / Number(/Length ([\d.]+)/.exec(svg)![1])).toBe(width / 2);
  });

  it('says when damage is not a number', async () => {
    expect(
      await new Painter(slit).svg(
        '',
        field(slit, 'cells', () => NaN),
      ),
    ).toContain('not a number');
  });

  it('says which part of a large field it offers as data', () => {
    const mesh = gridMesh({ from: [0, 0], to: [1, 1], cells: [100, 100] });
    const { data, dataNote } = new Painter(mesh).data(field(mesh, 'cells', (x) => (x < 0.01 ? 1 : 0.05)));
    expect(dataNote).toBe('|damage| ≥ 0.1');
    expect(data?.rows).toHaveLength(100);
    expect(data?.rows[1]).toEqual([0.005, 0.015, 1]);
  });
});
