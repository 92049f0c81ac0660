import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cellMeasures, gridMesh, nodesOfCell, getNodeCoordinates } from '@eigenfracture/core';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { readMesh } from '../src/mesh/read.js';
import { plainDecimal } from '../src/mesh/source.js';
import { decodeText } from '../src/text.js';
import { ASSEMBLY, bytesOf, ENCODINGS, parse, PLATE, refusal, writeGmsh } from './mesh-fixtures.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const SAVED_AS: Record<string, (text: string) => Uint8Array> = {
  'UTF-8 with a mark': (text) => bytesOf(`\ufeff${text}`),
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => bytesOf(text.replaceAll('\n', '\r\n')),
  CR: (text) => bytesOf(text.replaceAll('\n', '\r')),
};

test.each(Object.entries(SAVED_AS))('reads text saved as %s', (_, save) => {
  for (const text of [ASSEMBLY, writeGmsh(PLATE, { version: '4.1' }).toString()]) {
    expect(decodeText(save(text))).toBe(text);
    expect(parse(save(text))).toEqual(parse(text));
  }
});

test('decodes the characters in which Windows-1252 differs from Latin-1', () => {
  expect(decodeText(Uint8Array.of(0x80, 0x93, 0xb5, 0x94, 0x96, 0x9f))).toBe('€“µ”–Ÿ');
});

test('an Abaqus deck comes back, however it is numbered, spelt and saved', async () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 3 }),
    fc.double({ min: 1e-6, max: 1e6, noNaN: true }),
    fc.uniqueArray(fc.integer({ min: 1, max: 999_999 }), { minLength: 64, maxLength: 64 }),
    fc.constantFrom('e', 'E', 'D'),
    fc.constantFrom('toLowerCase' as const, 'toUpperCase' as const),
    fc.constantFrom(...Object.values(SAVED_AS)),
    (cells, size, label, exponent, inCase, save) => {
      const grid = gridMesh({ from: cells.map(() => -size / 7), to: cells.map(() => size), cells });
      const number = (x: number) => x.toExponential().replace('e', exponent);
      const deck = [
        '** Maße\n*Node'[inCase](),
        ...label
          .slice(0, grid.nodeCount)
          .map((id, n) => [id, ...getNodeCoordinates(grid, n).map(number)].join(', ')),
        `*Element, type=${cells.length === 2 ? 'CPE4' : 'C3D8'}`[inCase](),
        ...label
          .slice(0, grid.cellCount)
          .map((id, c) => [id, ...Array.from(nodesOfCell(grid, c), (n) => label[n])].join()),
      ];
      const { mesh } = parse(save(`${deck.join('\n')}\n`));
      expect([mesh.coordinates, mesh.cellNodes]).toEqual([grid.coordinates, grid.cellNodes]);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 100 });
});

test('the short cut for decimals gives what Number gives, or declines', async () => {
  const decimal = fc.stringMatching(/^-?\d{0,9}\.?\d{0,12}$/);
  const property = fc.property(decimal, (text) => {
    const value = plainDecimal(text, 0, text.length);
    if (!/\d/.test(text)) expect(value).toBeNaN();
    else if (text.length < 16 || !Number.isNaN(value)) expect(value).toBe(Number(text));
  });
  await fc.assert(property, { seed: 5, numRuns: 3000 });
});

describe('readMesh', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pièce '));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name: string, content: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const read = (path: string) => readMesh(path, () => {});

  test('goes by content, and finds included files beside the job or beside their includer', () => {
    write('sub/both.inp', '*Include, input=nodes.inp\n*Include, input=sub/cells.inp\n');
    write('sub/nodes.inp', '*Node\n1,0,0\n2,4,0\n3,0,1\n');
    write('sub/cells.inp', '*Element, type=CPS3\n1,1,2,3\n');
    expect([...cellMeasures(read(write('job.msh', '*Include, input=sub\\both.inp\n')))]).toEqual([2]);
  });

  test('says why a file cannot be read', () => {
    expect(() => read(join(folder, 'none'))).toThrow('no such file');
    expect(() => read(folder)).toThrow('not a file');
    expect(() => read(write('a.inp', '\n*Include, input=b'))).toThrow(/a\.inp:2: cannot include/);
    expect(() => read(write('empty', ''))).toThrow('It is empty');
    expect(() => read(write('a.geo', 'Point(1) = {0, 0, 0};'))).toThrow('Gmsh geometry');
    truncateSync(write('huge', ''), 2 ** 28 + 1);
    expect(() => read(join(folder, 'huge'))).toThrow('over the limit');
  });
});

describe('damaged files', () => {
  const gmshFiles = ENCODINGS.map((encoding) => writeGmsh(PLATE, encoding));

  test('a Gmsh file is refused wherever it is cut', () => {
    for (const file of gmshFiles) {
      for (let length = 0; length < file.length - 1; length++) {
        expect(refusal(file.subarray(0, length))).toMatch(/cut off|neither a Gmsh/);
      }
    }
  });

  test('an assembly is refused wherever it is cut', () => {
    for (
      let length = ASSEMBLY.indexOf('*Assembly') + 5;
      length < ASSEMBLY.indexOf('*End Assembly');
      length++
    ) {
      expect(refusal(ASSEMBLY.slice(0, length))).toMatch(/^m:\d+: /);
    }
  });

  test('any damage ends in a valid mesh or an InputError', async () => {
    const junk = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc
        .constantFrom('', '\n', ',', '-', '0', '7', '*', '$', '"', '99999999999', '1e999', '1e308')
        .map(bytesOf),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), junk), { minLength: 1, maxLength: 3 });
    const files = fc.oneof(fc.constantFrom(...gmshFiles), fc.constant(Buffer.from(ASSEMBLY)));
    const property = fc.property(files, edits, (original, changes) => {
      const file = changes.reduce((bytes, [where, removed, added]) => {
        const at = where % bytes.length;
        return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
      }, original);
      if (refusal(file) !== 'accepted') return;
      expect(cellMeasures(parse(file).mesh).every((measure) => measure > 0 && measure < Infinity)).toBe(true);
    });
    await fc.assert(property, { seed: 7, numRuns: 1500 });
  });
});
