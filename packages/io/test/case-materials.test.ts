import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createBody } from '@eigenfracture/core';
import { describe, expect, it } from 'vitest';
import { CASE, folder, read, refusal } from './case-fixture.js';
import { png } from './png-fixture.js';

/** One value of each cell. The case's own mesh has 4 × 2. */
function valuesOf(name: 'E' | 'Gc' | 'nu' | 'strength', ...overrides: string[]) {
  const { problem } = read(CASE, overrides);
  const body = createBody(problem);
  return Array.from({ length: problem.mesh.cellCount }, (_, cell) => body.material(cell)[name]);
}

it('takes an expression at the centre of each cell', () => {
  expect(valuesOf('E', 'material.E=4 * x + 40 * y')).toEqual([11, 13, 15, 17, 31, 33, 35, 37]);
  expect(valuesOf('nu', 'material.nu=1/4')[0]).toBe(0.25);
  expect(read(CASE, ['material.E="2.1D2"']).values.material).toEqual({ E: 210, nu: 0.3, Gc: 0.0027 });
});

it.each([
  ['box: [[2, 0.5], [1, 0]]', '00110000'],
  ['box: [[0.25, 0], [0.75, 1]]', '11001100'],
  ['circle: [1, 0.5, 0.5]', '01100110'],
  ['polygon: [[0, 0], [2, 0], [0, 1]]', '11101000'],
])('selects a region by %s', (shape, expected) => {
  const values = valuesOf('strength', `regions.part={${shape}, strength: 1}`);
  expect(values.map((value) => value ?? 0).join('')).toBe(expected);
});

it('in 3D, a box has three axes and a circle runs along z', () => {
  const solid = [
    'mesh.grid={from: [0, 0, 0], to: [2, 1, 2], cells: [2, 1, 2]}',
    'analysis=null',
    'boundary={}',
  ];
  expect(valuesOf('E', ...solid, 'regions.a={box: [[0, 0, 1], [1, 1, 2]], E: 1}')).toEqual([
    210, 210, 1, 210,
  ]);
  expect(valuesOf('E', ...solid, 'regions.a={circle: [0.5, 0.5, 0.2], E: z}')).toEqual([0.5, 210, 1.5, 210]);
});

it('lets a region turn the axes of an orthotropic body', () => {
  const { problem } = read(CASE, [
    'material={Gc: 1, orthotropic: {E1: 140, E2: 10, G12: 5, nu12: 0.3, angle: 30}}',
    'regions.ply={box: [[0, 0], [2, 0.5]], orthotropic: {angle: 40 * x}}',
  ]);
  const body = createBody(problem);
  expect([0, 7].map((cell) => body.material(cell).orthotropic)).toMatchObject([
    { E1: 140, angle: 10 },
    { E1: 140, angle: 30 },
  ]);
});

describe('an image', () => {
  const [width, height] = [11, 9];
  const isWhite = (i: number, j: number) => (i * i + 3 * j) % 5 < 2;
  const picture = (black: number[], white: number[]) =>
    Array.from({ length: height }, (_, j) =>
      Array.from({ length: width }, (_, i) => (isWhite(i, j) ? white : black)),
    );
  const expected = Array.from({ length: width * height }, (_, cell) =>
    isWhite(cell % width, height - 1 - Math.floor(cell / width)) ? 0.5 : 0.1,
  );
  function using(bytes: Uint8Array) {
    writeFileSync(join(folder, 'a.png'), bytes);
    return [`mesh.grid.cells=[${width}, ${height}]`, 'material.Gc={image: a.png, range: [0.1, 0.5]}'];
  }

  const forms = [
    ...[1, 2, 4, 8, 16].map((depth) => ({ depth, black: [0], white: [2 ** depth - 1] })),
    ...[1, 4, 8].map((depth) => ({
      depth,
      type: 3,
      black: [1],
      white: [0],
      chunks: { PLTE: [255, 255, 255, 0, 0, 0] },
    })),
    { type: 2, black: [0, 0, 0], white: [255, 255, 255] },
    { type: 2, black: [0, 0, 0], white: [255, 255, 255], chunks: { PLTE: [90, 90, 90] } },
    { type: 6, black: [0, 0, 0, 255], white: [255, 255, 255, 255], chunks: { PLTE: [90, 90, 90] } },
    { black: [0], white: [255], chunks: { iCCP: [65, 0, 0, 1, 2], bKGD: [0, 9], gAMA: [0, 0, 177, 143] } },
    { type: 4, black: [0, 255], white: [255, 255] },
    { type: 6, depth: 16, black: [0, 0, 0, 65535], white: [65535, 65535, 65535, 65535] },
  ];
  it.each(forms)('is read with its top row at the top: %j', ({ black, white, ...form }) => {
    for (const interlaced of [false, true]) {
      const overrides = using(png(picture(black, white), { ...form, interlaced }));
      expect(valuesOf('Gc', ...overrides)).toEqual(expected);
      expect(read(CASE, overrides).warnings).toEqual([]);
    }
  });

  it.each([
    { type: 6, black: [0, 0, 0, 255], white: [0, 0, 0, 0] },
    { type: 0, black: [0], white: [7], chunks: { tRNS: [0, 7] } },
    { type: 3, black: [1], white: [0], chunks: { PLTE: [9, 0, 0, 0, 0, 0], tRNS: [0] } },
  ])('lies on white where it is transparent: %j', ({ black, white, ...form }) => {
    const overrides = using(png(picture(black, white), form));
    expect(valuesOf('Gc', ...overrides)).toEqual(expected);
    expect(read(CASE, overrides).warnings).toEqual([expect.stringContaining('count as white')]);
  });

  it('gives greys and colours their share of the range', () => {
    expect(valuesOf('Gc', ...using(png([[[51]]])))[0]).toBeCloseTo(0.18, 12);
    const overrides = using(png(picture([0, 0, 255], [255, 0, 0]), { type: 2 }));
    expect(valuesOf('Gc', ...overrides).at(-width)).toBeCloseTo(0.1 + 0.4 * 0.299, 4);
    expect(read(CASE, overrides).warnings).toEqual([expect.stringContaining('from 0.11 to 0.30')]);
  });

  it('must cover the cells that use it, and is kept for the identity of a run', () => {
    const bytes = png([[[0], [255]]]);
    using(bytes);
    const value = '{image: a.png, box: [[1, 0], [2, 1]], range: [1, 2]}';
    expect(refusal(() => read(CASE, [`material.E=${value}`]))).toContain(
      'does not cover the cell at [0.25, 0.25]',
    );
    const region = `regions.a={box: [[1, 0], [2, 0.5]], E: ${value}}`;
    expect(valuesOf('E', region)).toEqual([210, 210, 1, 2, 210, 210, 210, 210]);
    expect([...read(CASE, [region]).images.get('a.png')!]).toEqual([...bytes]);
  });

  it.each([0, 1, -1, 2 ** 25])(
    'checks the stated size against data with %i more bytes',
    (excessByteCount) => {
      for (const form of [{}, { depth: 1, interlaced: true }]) {
        const readImage = () => read(CASE, using(png(picture([0], [1]), { ...form, excessByteCount })));
        if (excessByteCount === 0) expect(readImage().warnings).toEqual([]);
        else expect(refusal(readImage)).toContain('stated size');
      }
    },
  );

  it('is refused if it is no PNG, or damaged', () => {
    const fault = (bytes: Uint8Array) => refusal(() => read(CASE, using(bytes)));
    expect(fault(Uint8Array.of(255, 216, 255, 224))).toContain('a.png is not a PNG image');
    for (const interlaced of [false, true]) {
      const whole = png(picture([0], [1]), { depth: 1, interlaced });
      for (const length of [12, 40, whole.length - 20])
        expect(fault(whole.slice(0, length))).toContain('damaged');
    }
  });
});

it.each([
  ['material.E=200 * t', 'cannot depend on t'],
  ['material.nu=null', 'material.nu: This key is missing'],
  ['material.orthotropic={E1: 1, E2: 1, G12: 1, nu12: 0}', 'take the place of E and nu'],
  ['material.Gc={image: absent.png, range: [1, 2]}', 'There is no file absent.png'],
  ['material.Gc={image: a.png}', 'material.Gc.range: This key is missing'],
  ['regions.a={circle: [9, 9, 1], E: 1}', 'No cell has its centre in this region'],
  ['regions.a={circle: [1, 1, -1], E: 1}', 'The radius is -1'],
  ['regions.a={circle: [1, 1, 1], box: [[0, 0], [1, 1]]}', 'both a box and a circle'],
])('refuses %s', (override, message) => {
  expect(refusal(() => read(CASE, [override]))).toContain(message);
});
